import { subsectionOf } from "../../git/clone/config.ts";
import { newRepo } from "../../git/clone/repo_state.ts";
import { replayGit } from "../../git/commands/replay.ts";
import type { ConfigEntry } from "../../git/syntax/config_syntax.ts";
import type { Invocation } from "../../git/transfer/transfer.ts";
import { asWord } from "../../text/value.ts";
import type { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import { detachSubmodules, inEachSubmodule } from "../submodules.ts";
import { splitWords } from "./split.ts";

/** One `fetch --all` is as many transfers as there are remotes, and each is put to every rule. */
const STEPS_PER_TRANSFER = 10;

/** Runs a script in a new POSIX shell. */
export type RunShell = (machine: Machine, script: Word) => void;

export type Manner = Omit<Invocation, "site" | "job" | "unfinished">;

/** Replays the words after `git`. Git itself starts a shell for `submodule foreach` and for `!` aliases. */
export function runGit(machine: Machine, words: readonly Word[], manner: Manner, runShell: RunShell): void {
  const { reading, script, site, job, unfinished } = machine;
  const failureHandled = manner.failureHandled || machine.isFailureTolerated;
  const onRequest = manner.onRequest || machine.isOnRequest;
  const invocation = { ...manner, site: site!, job, unfinished, failureHandled, onRequest };
  const later: (() => void)[] = [];
  machine.world = replayGit(machine.world, words, invocation, {
    script,
    transfer(transfer) {
      reading.spend(STEPS_PER_TRANSFER, transfer.span.file);
      if (transfer.invocation) script.push(transfer);
      reading.transfers.push(transfer);
    },
    command: (command) => machine.record(command),
    setting(entry) {
      reading.settings.push(entry);
      later.push(() => readGitAlias(machine, entry, runShell));
    },
    inSubmodules: (command) =>
      later.push(() => inEachSubmodule(machine, () => runShell(machine, asWord(command, site!.span)))),
    submodulesDetached: (span) => later.push(() => detachSubmodules(machine, span)),
  });
  for (const work of later) work();
}

/** Judges the command of an `alias.NAME` setting. Any other setting is skipped. */
export function readGitAlias(outer: Machine, { key, value, line }: ConfigEntry, runShell: RunShell): void {
  const isAlias = /^alias\.[^.]+$/.test(key) || (subsectionOf("alias", key) !== undefined && key.endsWith(".command"));
  if (!isAlias || !value) return;
  const machine = outer.forAlias(newRepo("working"));
  machine.at(line, () => {
    if (value.text.startsWith("!")) return runShell(machine, value.slice(1));
    runGit(machine, splitWords(value), { dialect: "sh" }, runShell);
  }, true);
}
