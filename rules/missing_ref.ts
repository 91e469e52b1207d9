import { isSurelyBranch, type View } from "../git/clone/lookup.ts";
import { isClonedBranch } from "../git/clone/names.ts";
import { type Command, earlierCommands, type Need } from "../git/clone/need.ts";
import { shortfallOf } from "../git/clone/shortfall.ts";
import { fetchedBranch } from "../git/transfer/fetch.ts";
import { isOwnAddress } from "../git/transfer/remote.ts";
import { isProtected } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Word } from "../text/word.ts";
import { type Absence, absenceOf, notCheckedOut, type RefWant, spoiledName } from "./support/absences.ts";
import { missingAnnotation, missingTags } from "./support/absent_tags.ts";
import { consequence, counts, findInTables, levelOf } from "./support/needs.ts";
import type { Context, Rule, Verdict } from "./support/rule.ts";
import { staleAfterFetch } from "./support/stale_refs.ts";

function names({ words }: Command, name: Word): boolean {
  return words.some((word) => word.key.split(/[+:]/).includes(name.key));
}

/** A bare word may be a path. It is a ref if it has a branch's name, or the job treats it as one elsewhere. */
function isMeantAsRef({ name, mayBePath }: RefWant, command: Command, { policy }: Context): boolean {
  if (!mayBePath || /^(?:refs|tags|origin|upstream)\/|^FETCH_HEAD$/.test(name.text) || name.hole?.kind === "tag") {
    return true;
  }
  const isUsualFolder = /^(?:source|default|dev|next|stable|production|release\/.*)$/.test(name.text);
  if (!isUsualFolder && (isSurelyBranch(name) || isProtected(name, policy))) return true;
  return command.invocation.job.commands.some((one) => /^git (?:fetch|pull|push)$/.test(one.name) && names(one, name));
}

function makes(command: Command, name: Word): boolean {
  const creates = command.name === "git tag" || command.words.some(({ text }) => /^-[bBcC]$/.test(text));
  return creates && command.needs.every(({ want }) => want.kind !== "tags") && names(command, name);
}

/** Programs that we don't follow make branches and tags to push, so a push's source is missing only with more evidence. */
function missingSource(want: RefWant, view: View, command: Command, { commands }: Context): Absence | undefined {
  const absence = absenceOf(want, view, command);
  const { name } = want;
  const { job } = command.invocation;
  const lacksAll = absence ?? (name.hole && absenceOf({ ...want, name: asShortName(name) }, view, command));
  const maker = lacksAll && view.event && commands.find((one) => one.invocation.job !== job && makes(one, name));
  if (maker) {
    return {
      reason: `${name} was made by another job, and this one starts from a checkout of its own`,
      related: [[maker, "made here"]],
      help: "push it in the job that makes it",
    };
  }
  if (name.hole) return notCheckedOut(want, view);
  const { head } = view.table;
  // On no branch at all, that is for detached-head to say.
  if (head.kind !== "attached" || !isSurelyBranch(name)) return undefined;
  // In a repository that holds only a site, gh-pages may be the default branch.
  return isClonedBranch(head.branch) && !isOwnAddress(view.config.get("remote.origin.url")?.value)
    ? undefined
    : absence;
}

/** A value that is made into a branch or tag somewhere is no commit id. */
function asShortName(name: Word): Word {
  return name.with(({ hole }) => ({ hole: { ...hole!, kind: "short-name" } }));
}

function absenceFor({ want }: Need, view: View, command: Command, context: Context): Absence | undefined {
  if (want.kind === "tag" || want.kind === "tags") {
    return shortfallOf(want, view) ? undefined : missingTags(want, view, command);
  }
  if (want.kind === "annotation") return missingAnnotation(want, view);
  if (want.kind !== "ref") return undefined;
  if (want.isPushed) return missingSource(want, view, command, context);
  const absence = spoiledName(want, view) ?? absenceOf(want, view, command);
  return absence && isMeantAsRef(want, command, context) ? absence : undefined;
}

function runsForTagsToo({ events }: Command): boolean {
  const mayBuildTag = events.some(({ builds, rarely }) => builds === "tag" || rarely?.builds === "tag");
  return mayBuildTag && events.some(({ builds }) => builds !== "tag");
}

function needVerdict(need: Need, command: Command, context: Context): Verdict | undefined {
  const often = findInTables(
    command,
    (view) => counts(need, command, view.event) && absenceFor(need, view, command, context),
  );
  // A job that also runs for tags asks about the tags on a commit to tell those runs from the others.
  if (!often || (need.want.kind === "tag" && need.want.onIt && need.isSilent && runsForTagsToo(command))) {
    return undefined;
  }
  const { reason, otherwise = need.otherwise, isDoubtful, ...advice } = often.found;
  const level = isDoubtful ? "warning" : levelOf(need, command, often);
  const message = `${consequence({ ...need, otherwise }, command, often)}: ${reason}`;
  return { level, at: need, message, outcome: level === "error" ? "fails" : undefined, ...advice };
}

/** A fetch that stops the script when a branch is missing, although the next command is ready for just that. */
function* forestallsFallback(fetch: Transfer): Iterable<Verdict> {
  const { invocation } = fetch;
  if (fetch.command !== "fetch" || !invocation?.failureStops || invocation.failureHandled || invocation.guard) return;
  const [, attempt, fallback] = invocation.job.commands.slice(earlierCommands({ invocation }).length);
  const isSwitch = (command: Command | undefined): command is Command =>
    /^git (?:checkout|switch)$/.test(command?.name ?? "");
  if (!isSwitch(attempt) || !attempt.invocation.failureHandled || !isSwitch(fallback)) return;
  for (const refspec of fetch.refspecs.filter(({ configured }) => !configured)) {
    const branch = fetchedBranch(refspec);
    const isCreated = fallback.words.some(({ text }) => /^(?:-[bBcC]|--orphan)$/.test(text));
    // A fallback that starts from what was fetched is there for a missing local branch.
    const startsFromFetched = fallback.words.some(({ text }) =>
      text === "FETCH_HEAD" || text.startsWith(`${fetch.remote.label}/`)
    );
    if (!branch || !isCreated || startsFromFetched || !names(attempt, branch) || !names(fallback, branch)) continue;
    yield {
      level: "warning",
      at: refspec,
      related: [[fallback, "this never runs"]],
      message: `this stops the script if ${fetch.remote.label} has no ${branch}, before the next line can create it`,
      help: "let the fetch fail, by adding `|| true`",
    };
  }
}

const ONE_COMMIT = 'git clone --quiet --depth 1 "file://$URL" ci\ncd ci';

export const missingRef: Rule = {
  name: "missing-ref",
  level: "error",
  summary: "A command names a branch or tag that the clone doesn't have.",
  explanation:
    `A CI checkout or a shallow clone usually fetches one branch and no tags. \`git diff origin/main\` and \`git checkout gh-pages\` then fail, and \`git tag --list\` prints nothing. Even a full checkout has only one local branch, so \`git diff main\` fails where \`git diff origin/main\` works.

The rule also knows a ref that a fetch left in \`FETCH_HEAD\` alone, a tag that one job makes and another pushes, the message of a tag that the checkout stored without it, \`main\` after a \`git init\` that didn't name it, and a name built from a CI variable that is empty or cut short.

It speaks about a clone whose making it saw: a CI checkout, \`git clone\` or \`git init\`. In any other clone it reports only what the script itself shows, such as \`git fetch origin main\` followed by \`git rebase main\`, which never looks at what was fetched. It is quiet where the script expects the failure, where a word may be a path, and after code that it can't read, which may have fetched.`,
  fixes: "Unsafe: it makes the checkout fetch everything, or writes `origin/` before a branch that isn't local.",
  ignorable:
    "When the ref comes from a step that the linter can't read. Naming that command under `fetches-history` in the settings says so once.",
  hides: ["shallow-history", "fork-branch"],
  proofs: [{
    given: "`$URL` is a repository with a branch named topic.",
    bad: { script: `${ONE_COMMIT}\ngit diff origin/topic`, error: "unknown revision" },
    good: {
      script: `${ONE_COMMIT}\ngit fetch origin +refs/heads/topic:refs/remotes/origin/topic\ngit diff origin/topic`,
    },
  }, {
    given: "It also has a branch named develop.",
    setup: "git push origin topic:develop",
    bad: {
      script: 'git clone --quiet --branch topic "$URL" ci\ncd ci\ngit diff develop...HEAD',
      error: "unknown revision",
    },
    good: { script: 'git clone --quiet --branch topic "$URL" ci\ncd ci\ngit diff origin/develop...HEAD' },
  }],

  check: (transfer) => [...forestallsFallback(transfer), ...staleAfterFetch(transfer)],

  *checkCommand(command, context) {
    const verdict = command.needs.map((need) => needVerdict(need, command, context)).find((one) => one);
    if (verdict) yield verdict;
  },
};
