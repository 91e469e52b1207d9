// `git fetch origin main` leaves the local main as it was. That holds in any clone, also one that we never saw made.
import { isSurelyBranch } from "../../git/clone/lookup.ts";
import { type Command, earlierCommands } from "../../git/clone/need.ts";
import { type Situation, situationsOf } from "../../git/clone/situations.ts";
import { BRANCHES, isComplete, rowOf, TAGS } from "../../git/clone/table.ts";
import { shortName } from "../../git/syntax/ref_name.ts";
import { readRange } from "../../git/syntax/revision.ts";
import { isAddress } from "../../git/transfer/remote.ts";
import type { Transfer } from "../../git/transfer/transfer.ts";
import type { Word } from "../../text/word.ts";
import type { Verdict } from "./rule.ts";

/** These take the branch's commits, and not those of its tracking ref. */
const TAKES_COMMITS = /^git (?:merge|rebase|reset|merge-base|diff|symbolic-ref)$/;
const ONLY_LOOKS = /^git (?:describe|status|config|tag|log|add)$/;

function sidesOf(word: Word): Word[] {
  const range = readRange(word);
  return range ? [range.from.name, range.to.name] : [word];
}

/** Whether a command may see what a fetch of this name brought: by a tracking ref, FETCH_HEAD, or its upstream. */
function seesFetched({ name: verb, words }: Command, name: Word): boolean {
  return verb === "git pull" ||
    words.some(({ key }) =>
      /FETCH_HEAD|@\{/.test(key) || key.replaceAll(`heads/${name.key}`, "").includes(`/${name.key}`)
    );
}

/** The word of the next command that takes the local ref of a name. */
function localUse(next: Command, name: Word, fetch: Transfer): Word | undefined {
  // From a named remote's tracking ref, a checkout makes the branch.
  const takesIt = TAKES_COMMITS.test(next.name) || (isAddress(fetch.remote) && next.name === "git checkout");
  if (!takesIt || next.invocation.failureHandled || next.words.some(({ text }) => /^-[bB]$/.test(text))) {
    return undefined;
  }
  return next.words.flatMap(sidesOf).find((word) => shortName(word).key === name.key);
}

/** The namespace of a name that surely is a ref. A version is a tag only where no tracking ref could stand for it. */
function spaceOf(name: Word, { remote }: Transfer): string | undefined {
  if (isSurelyBranch(name)) return BRANCHES;
  return isAddress(remote) && /^v?\d+(?:\.\d+)+$/.test(name.text) ? TAGS : undefined;
}

/** With these options a fetch serves the local refs too, and so it does in a copy of a repository. */
function servesLocalRefs({ args, repo }: Transfer): boolean {
  return args.on("unshallow", "depth", "deepen", "tags", "refmap") !== undefined ||
    (repo.kind !== "working" && repo.kind !== "checkout");
}

/** A fetch with no destination, after which the script goes on with the local ref and never with what was fetched. */
export function* staleAfterFetch(fetch: Transfer): Iterable<Verdict> {
  const { invocation } = fetch;
  const [refspec, more] = fetch.refspecs.filter(({ configured }) => !configured);
  if (fetch.verb !== "fetch" || !invocation || !refspec || more || refspec.destination || fetch.open) return;
  const name = shortName(refspec.source);
  const space = spaceOf(name, fetch);
  // Where we know whether the clone has the ref, the finding stands at the command that lacks it.
  const isKnown = ({ table }: Situation): boolean =>
    isComplete(table, space!) || rowOf(table, space!, name) !== undefined;
  if (!space || servesLocalRefs(fetch) || situationsOf(fetch).some(isKnown)) return;
  const later = invocation.job.commands.slice(earlierCommands({ invocation }).length + 1);
  const next = later.find((command) => !ONLY_LOOKS.test(command.name));
  const use = next?.span.file === fetch.span.file && localUse(next, name, fetch);
  if (!use || later.some((command) => seesFetched(command, name))) return;
  yield {
    level: "warning",
    at: refspec,
    related: [[use, `this takes the local ${name}`]],
    message:
      `this fetch neither creates nor updates the local ${name}, so the next command finds it missing or out of date`,
    help: `fetch it as ${space}${name}:${space}${name}, or use FETCH_HEAD right after the fetch`,
  };
}
