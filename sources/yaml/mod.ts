import { Word } from "../../text/word.ts";
import { mayRunGitInProgram } from "../program/filters.ts";
import type { Reader, Reading } from "../reading.ts";
import { AZURE } from "./azure.ts";
import { BITBUCKET } from "./bitbucket.ts";
import { CIRCLECI } from "./circleci.ts";
import { GITHUB } from "./github.ts";
import { GITLAB } from "./gitlab.ts";
import { type RunForeign, runJobs } from "./jobs.ts";
import { READ_THE_DOCS } from "./read_the_docs.ts";
import type { YamlSystem } from "./system.ts";
import { TASKFILE } from "./taskfile.ts";
import { TRAVIS } from "./travis.ts";
import { parseYaml } from "./tree.ts";

const SYSTEMS: readonly YamlSystem[] = [GITHUB, CIRCLECI, TRAVIS, BITBUCKET, READ_THE_DOCS, TASKFILE, AZURE, GITLAB];

export const readYaml: Reader = async (file, reading) => {
  const { documents, error } = parseYaml(file, reading);
  const named = SYSTEMS.find((system) => system.path?.test(file.path));
  let isKnown = named !== undefined;
  for (const document of documents) {
    const system = named ?? SYSTEMS.find((one) => one.shape?.(document));
    if (!system) continue;
    isKnown = true;
    // Loading a parser is asynchronous and a replay is not, so a first replay finds out which ones are needed.
    const wanted = new Set<string>();
    const rehearsal = reading.scratch();
    try {
      runJobs(document, system, rehearsal, (_, language, script) => {
        const isProgram = language === "javascript" || language === "python";
        if (isProgram ? mayRunGitInProgram(script.text, reading.around.wrappers) : language !== "other") {
          wanted.add(language);
        }
      });
    } finally {
      if (wanted.size === 0) reading.absorb(rehearsal);
    }
    if (wanted.size > 0) runJobs(document, system, reading, await foreignRunner(wanted, reading));
  }
  const looksLikeCi = /^[ \t]*(?:-[ \t]+(?:run|bash|pwsh)|(?:-[ \t]+)?script):/m.test(file.text) &&
    !/\{\{-|\{%/.test(file.text);
  if (error && (isKnown || looksLikeCi)) reading.syntaxError("YAML", Word.at(file), error.offset, error.reason);
};

async function foreignRunner(wanted: ReadonlySet<string>, reading: Reading): Promise<RunForeign> {
  const { runProgram, runWindowsScript } = await import("../program/mod.ts");
  const javascript = wanted.has("javascript") ? (await import("../program/javascript.ts")).parseJavaScript : undefined;
  const python = wanted.has("python") ? (await import("../program/python.ts")).parsePython : undefined;
  return (machine, language, script) => {
    if (language === "powershell" || language === "batch") return runWindowsScript(machine, language, script);
    const parse = language === "javascript" ? javascript : language === "python" ? python : undefined;
    if (parse) runProgram(machine, parse(script, reading));
  };
}
