import { JENKINS_CHECKOUT, jenkinsGitStep } from "../../ci/checkouts/others.ts";
import { jobEvent, usually } from "../../ci/events.ts";
import { newRepo } from "../../git/clone/repo_state.ts";
import { joinWorlds } from "../../git/clone/world.ts";
import type { SourceFile, Span } from "../../text/source.ts";
import { asList, asWord } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { checkOut } from "../checkout.ts";
import { Machine } from "../machine.ts";
import type { Reading } from "../reading.ts";
import { runShell } from "../shell/mod.ts";
import type { Call } from "./calls.ts";
import { applyWhen, collectTest } from "./jenkins_conditions.ts";

/** A Jenkinsfile starts in Jenkins's checkout; a shared library runs wherever its caller is. */
export function machineForGroovy(file: SourceFile, reading: Reading): Machine {
  const isPipeline = /jenkinsfile[^/]*$/i.test(file.path) || /^pipeline\s*\{/m.test(file.text);
  if (!isPipeline) return new Machine(reading, newRepo("unknown"), [jobEvent("jenkins", "push", "unknown")]);
  const rarer = [
    ...file.text.includes("CHANGE_") || /changeRequest|PR-/.test(file.text)
      ? [jobEvent("jenkins", "change", "pull-request")]
      : [],
    ...file.text.includes("TAG_NAME") || /buildingTag|\btag[ (]+(?:["']|pattern)/.test(file.text)
      ? [jobEvent("jenkins", "push", "tag")]
      : [],
  ];
  const machine = new Machine(reading, newRepo("unknown"), [usually(jobEvent("jenkins", "push", "branch"), ...rarer)]);
  const start = Math.max(0, file.text.search(/^pipeline\b/m));
  const span = { file, start, end: start + /^.*/.exec(file.text.slice(start, start + 200))![0].length };
  checkOutScm(machine, span);
  return machine;
}

function checkOutScm(machine: Machine, span: Span): void {
  if (/localBranch/i.test(span.file.text)) machine.forgetHead();
  else checkOut(machine, { span }, () => JENKINS_CHECKOUT);
}

/** `checkout scm`, or the `git` step. A checkout with settings of its own may be anything. */
function runCheckout(machine: Machine, { path, fields, span }: Call, first: Word | undefined): void {
  const isInJob = machine.world.events[0]?.system === "jenkins";
  const namesUrl = fields.has("url") || /^(?:https?:|ssh:|git@)/.test(first?.text ?? "");
  if (isInJob && path[0] === "git" && namesUrl) {
    const branch = asWord(fields.get("branch") ?? Word.literal("master", span), span);
    checkOut(machine, { span, isOther: true }, () => jenkinsGitStep(branch));
  } else if (isInJob && first?.hole?.id === ".scm") checkOutScm(machine, span);
  else machine.forgetHead();
}

/** Runs a block whose failure doesn't end the build. */
function tolerating(machine: Machine, body: () => void): void {
  const wasTolerated = machine.isFailureTolerated;
  machine.isFailureTolerated = true;
  body();
  machine.isFailureTolerated = wasTolerated;
}

/** A stage's `when` holds for that stage alone, and later stages can't tell whether it ran. */
function runStage(machine: Machine, body: () => void): void {
  const before = machine.world;
  body();
  const after = machine.world;
  if (after.events === before.events) return;
  machine.world = { ...joinWorlds(before, after), folder: after.folder, events: before.events };
}

/** Runs a script in PowerShell or cmd. */
export type RunWindowsScript = (language: "powershell" | "batch", script: Word) => void;

/** Follows one step of a Jenkins pipeline. `body` runs its closure. Returns whether it was a step that we know. */
export function runJenkinsStep(machine: Machine, call: Call, body: () => void, runWindows: RunWindowsScript): boolean {
  const { path, values, fields, span } = call;
  const step = path.at(-1);
  const first = values[0] ?? fields.get("script") ?? fields.get("path");
  const given = first && asWord(first, span);
  if (collectTest(machine, call, body)) return true;
  switch (step) {
    case "sh": {
      const options = { errexit: !given?.text.trimStart().startsWith("#!") };
      if (given) runShell(machine, given.trim(), { options, printsOnly: !fields.has("returnStdout") });
      return true;
    }
    case "catchError":
    case "warnError":
      tolerating(machine, () => machine.maybe(body));
      return true;
    case "stage":
      runStage(machine, body);
      return true;
    case "bat":
    case "powershell":
    case "pwsh":
      if (given) runWindows(step === "bat" ? "batch" : "powershell", given);
      return true;
    case "dir":
    case "ws":
      machine.pushFolder(given);
      body();
      machine.popFolder();
      return true;
    case "withEnv":
      machine.child(() => {
        for (const setting of asList(first ?? [])) {
          const equals = setting.text.indexOf("=");
          if (equals > 0) machine.assign(setting.text.slice(0, equals), setting.slice(equals + 1));
        }
        body();
      });
      return true;
    case "when":
      applyWhen(machine, body);
      return true;
    case "git":
    case "checkout":
      if (path.length > 1 || (step === "git" && /^(?:push|fetch|pull)\b/.test(given?.text ?? ""))) return false;
      runCheckout(machine, call, given);
      return true;
    default:
      return false;
  }
}
