import type { ToolRun } from "../../ci/tools/tool.ts";
import { asWord } from "../../text/value.ts";
import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import { joinPaths, treePathOf } from "../calls/paths.ts";
import type { Machine } from "../machine.ts";
import type { Inputs } from "./mod.ts";
import { settingsFiles } from "./project.ts";

interface Step {
  readonly span: Span;
  readonly version?: string;
  readonly input?: Inputs;
}

/** What the rows of the tables may ask about a command or step that runs in the machine's current folder. */
export function toolRun(machine: Machine, step: Step, args: readonly Word[] = []): ToolRun {
  const { span, version, input = () => undefined } = step;
  const { files } = machine.reading.around;
  const callers = [span, ...machine.calls.active.map((call) => call.span)].map(({ file }) => file.text);

  const variable = (name: string): Word | undefined => {
    const value = machine.state.variables.get(name) ?? machine.state.handedOn.get(name);
    return value && asWord(value, span);
  };
  const pathFrom = (folder: string | undefined, path: Word | undefined): string | undefined => {
    if (!path || path.known === undefined) return path && treePathOf(machine, path);
    if (folder === treePathOf(machine, ".")) return treePathOf(machine, path);
    return folder === undefined ? undefined : joinPaths(folder, path.text);
  };
  const runIn = (folder: string | undefined, args: readonly Word[]): ToolRun => ({
    args,
    span,
    version,
    callers,
    input,
    variable,
    files(pattern) {
      if (folder === undefined) return undefined;
      return files ? settingsFiles(files, pattern.startsWith("/") ? "" : folder, pattern) : [];
    },
    within: (path) => runIn(pathFrom(folder, path), args),
    withArgs: (others) => runIn(folder, others),
  });
  return runIn(treePathOf(machine, "."), args);
}
