import { newHole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { lazy } from "../lazy.ts";
import type { Shell } from "../shell/interpreter.ts";
import { answers, type Outcome } from "../shell/outcome.ts";
import type { Caller, TaskRunner } from "./caller.ts";
import { unwrap } from "./command.ts";
import { runScriptCommand, sourceFile } from "./scripts.ts";

const make = lazy(() => import("../tasks/make.ts"));
const just = lazy(() => import("../tasks/just.ts"));
const task = lazy(() => import("../tasks/taskfile.ts"));
const packages = lazy(() => import("../tasks/package_managers.ts"));

function taskRunnerFor(name: string): TaskRunner | undefined {
  if (name === "make" || name === "gmake") return make().runMake;
  if (name === "just") return just().runJust;
  if (name === "task") return task().runTask;
  const runsPackageScripts = /^(?:npm|yarn|pnpm|bun|deno|node|run-[sp]|npm-run-all2?)$/.test(name);
  return runsPackageScripts ? packages().runPackageManager : undefined;
}

/** The work of `followCall`, which is loaded once a script has a command that may be a call. */
export function follow(shell: Shell, words: readonly Word[], span: Span): Outcome | undefined {
  const command = unwrap(words);
  if (!command) return undefined;
  const { name, args, environment } = command;
  if (name === "source" || name === ".") return sourceFile(shell, args, span);

  const { machine } = shell;
  const { failureHandled, printsOnly, guard } = shell.manner;
  const caller: Caller = { machine, span, failureHandled, printsOnly, guard };
  const isFollowed = machine.child(() => {
    machine.state = { ...machine.state, variables: shell.environment(), options: {} };
    for (const [variable, value] of environment) machine.assign(variable, value);
    const runScript = (): boolean => runScriptCommand(caller, command);
    // These two take a script's path where the others take a task's name.
    if (name === "node" || name === "deno") {
      const runsTask = args.some(({ text }) => text === "task" || text.startsWith("--run"));
      if (!runsTask) return runScript();
    }
    return taskRunnerFor(name)?.(caller, args, name) || runScript();
  });
  if (!isFollowed) return undefined;
  // Its answer may depend on anything, such as the job's event.
  if (shell.context.isTesting) machine.doubt([...words, Word.unknown(newHole(name), span)]);
  return answers(machine.state);
}
