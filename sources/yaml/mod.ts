import { Word } from "../../text/word.ts";
import { parseOnce } from "../parse_cache.ts";
import type { Reader, Reading } from "../reading.ts";
import { readTaskfile, TASKFILE_PATH } from "../tasks/taskfile.ts";
import { AZURE } from "./azure.ts";
import { BITBUCKET } from "./bitbucket.ts";
import { CIRCLECI } from "./circleci.ts";
import { GITHUB } from "./github.ts";
import { GITLAB } from "./gitlab.ts";
import { runJobs } from "./jobs.ts";
import { readOtherHost } from "./other_hosts.ts";
import { READ_THE_DOCS } from "./read_the_docs.ts";
import type { YamlSystem } from "./system.ts";
import { TRAVIS } from "./travis.ts";
import { parseYaml, type Yaml } from "./tree.ts";

const SYSTEMS: readonly YamlSystem[] = [GITHUB, CIRCLECI, TRAVIS, BITBUCKET, READ_THE_DOCS, AZURE, GITLAB];
/** Files of other systems, whose shape may resemble one of those. */
const OTHER_SYSTEM =
  /(?:^|[/.])(?:appveyor|cirrus|drone|woodpecker|buildkite|cloudbuild|codemagic|semaphore)\b[^/]*(?:\/[^/]*)?$/i;

export const readYaml: Reader = (file, reading) => {
  const { documents, error } = parseOnce(file, reading, parseYaml);
  const named = SYSTEMS.find((system) => system.path?.test(file.path));
  const isTaskfile = !named && TASKFILE_PATH.test(file.path);
  let isKnown = isTaskfile || named !== undefined;
  for (const document of documents) {
    const system = named ?? (OTHER_SYSTEM.test(file.path) ? undefined : SYSTEMS.find((one) => one.shape?.(document)));
    isKnown ||= system !== undefined;
    if (isTaskfile) readTaskfile(file, document, reading);
    else if (system) runJobs(document, system, reading);
    else readOtherHost(document, reading);
    setAsideProse(document, reading, new Set());
  }
  const looksLikeCi = /^[ \t]*(?:-[ \t]+(?:run|bash|pwsh)|(?:-[ \t]+)?script):/m.test(file.text) &&
    !/\{\{-|\{%/.test(file.text);
  if (!error || !(isKnown || looksLikeCi)) return;
  // In a job, any git command can need what the checkout lacks. A template is not meant to parse yet.
  const matters = named !== undefined && /\bgit +[a-z-]/.test(file.text) && !/(?<!\$)\{\{|\{%|<%/.test(file.text);
  reading.syntaxError("YAML", Word.at(file), error.offset, error.reason, matters);
};

/** Keys whose text is for people or for another program, whatever commands it quotes. */
const PROSE =
  /^(?:(?:display|run-)?name|with|description|summary|label|placeholder|usage)$|(?:body|message|msg|title|text|comment|prompt|help|notes?|instructions)$/i;

function setAsideProse(node: Yaml, reading: Reading, seen: Set<Yaml>): void {
  if (seen.has(node) || node.children.length === 0) return;
  seen.add(node);
  for (const [key, value] of node.entries) {
    if (PROSE.test(key) && (value.text !== undefined || /^(?:with|body)$/.test(key))) reading.setAside(value.span);
  }
  for (const child of node.children) setAsideProse(child, reading, seen);
}
