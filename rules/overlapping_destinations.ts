import { drop, setDestination } from "../advice/edits.ts";
import type { Command } from "../git/clone/need.ts";
import { findBranch } from "../git/clone/repo_state.ts";
import { refsIn, TAGS } from "../git/clone/table.ts";
import { isHead, isShortName, shortName } from "../git/syntax/ref_name.ts";
import { mapThrough, type Refspec } from "../git/syntax/refspec.ts";
import { branchOf } from "../git/transfer/leases.ts";
import { configuredRefspecs } from "../git/transfer/remote.ts";
import { targetOf } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { Word } from "../text/word.ts";
import { strippedTag } from "./support/absent_tags.ts";
import { findInTables } from "./support/needs.ts";
import type { Rule, Verdict } from "./support/rule.ts";

/** The keys under which a push refspec takes a ref on the remote. Two refspecs that share one collide. */
function pushKeys(push: Transfer, refspec: Refspec): string[] {
  const { source, destination, word } = refspec;
  // An unquoted variable may hold no word at all.
  if (word.hole && word.splits) return [];
  const target = targetOf(refspec, push.repo);
  const name = branchOf(push, target) ?? target.name;
  const isKindUnknown = !destination && name.hole?.kind === "any" && !findBranch(push.repo, source);
  const asWritten = destination && isShortName(destination) ? [`short ${destination.key}`] : [];
  return [`${isKindUnknown ? "unknown" : target.kind} ${name.key}`, ...asWritten];
}

function fetchKeys(fetch: Transfer, { source, destination }: Refspec): string[] {
  const ref = source.text.startsWith("refs/") ? source : Word.join(["refs/heads/", shortName(source)], source.span);
  const isLeftOut = fetch.refspecs.some((one) =>
    one.negative && one.source.text.startsWith("refs/") && mapThrough(one, ref)
  );
  if (!destination?.text || isLeftOut) return [];
  const prefix = /^(?:heads|tags|remotes)\//.test(destination.text)
    ? "refs/"
    : isShortName(destination)
    ? "refs/heads/"
    : "";
  return [prefix + destination.key];
}

function sourceKey({ source }: Refspec): string {
  return isHead(source) ? "" : shortName(source).key;
}

function collision(transfer: Transfer, earlier: Refspec, refspec: Refspec): Verdict {
  const { command, direction } = transfer;
  const empty = direction === "push" ? "a deletion" : "HEAD";
  const [first, second] = [earlier, refspec].map(({ source }) => source.text === "" ? empty : `${source}`);
  const destination = refspec.destination ?? earlier.destination ?? (isHead(refspec.source) ? earlier : refspec).source;
  const isRepeated = first === second || (!earlier.destination && !refspec.destination);
  const reason = isRepeated
    ? `it names ${destination} twice`
    : `both ${first} and ${second} would go to ${destination}`;
  return {
    level: "error",
    outcome: "fails",
    at: refspec,
    related: [[earlier, "the same destination"]],
    message: `git refuses this ${command}: ${reason}`,
    ...isRepeated
      ? { help: "name it once", cure: { edits: [drop(refspec.word)] } }
      : { help: "keep one of the two, or give each a destination of its own" },
  };
}

function* withinTransfer(transfer: Transfer): Iterable<Verdict> {
  const isPush = transfer.direction === "push";
  const taken = new Map<string, Refspec>();
  for (const refspec of transfer.refspecs) {
    const { wildcard, negative, matching, isExtra, word } = refspec;
    if (wildcard || negative || matching || isExtra || word.conditional || word.text === "") continue;
    const keys = (isPush ? pushKeys : fetchKeys)(transfer, refspec);
    const earlier = keys.map((key) => taken.get(key)).find((one) => one);
    if (!earlier) { for (const key of keys) taken.set(key, refspec); }
    // A fetch takes the same ref twice without complaint. A push doesn't.
    else if (isPush || sourceKey(earlier) !== sourceKey(refspec)) yield collision(transfer, earlier, refspec);
  }
}

function* betweenRemotes(fetch: Transfer): Iterable<Verdict> {
  const { remote, repo: { config } } = fetch;
  const earlier = config.remotes.slice(0, Math.max(0, config.remotes.indexOf(remote.key)));
  for (const refspec of fetch.refspecs) {
    const { destination } = refspec;
    if (!refspec.configured || !refspec.wildcard || !destination?.text.startsWith("refs/remotes/")) continue;
    const sharing = (name: string): Refspec | undefined =>
      configuredRefspecs(config, name, "fetch").find((one) => one.destination?.key === destination.key);
    const other = earlier.find(sharing);
    if (other === undefined) continue;
    yield {
      level: "warning",
      at: refspec,
      related: [[sharing(other), `${other} stores its branches here`]],
      message:
        `fetching ${remote.label} overwrites the tracking refs of ${other}, since both are stored in ${destination}`,
      help: "give each remote a folder of its own",
      cure: { edits: [setDestination(refspec, `refs/remotes/${remote.label}/*`)] },
    };
  }
}

/** A shallow checkout that writes the built tag from its commit id, while git follows the same tag from the remote. */
function* inCheckout({ brings, events, span }: Command): Iterable<Verdict> {
  const often = brings && findInTables(
    { repo: brings, events },
    (view) => strippedTag(view) && refsIn(view.table, TAGS).some((tag) => tag.nearOnly) && view.table.shallow,
  );
  if (!often) return;
  yield {
    level: often.always ? "error" : "warning",
    at: { span },
    message:
      `this fails${often.when} with "Cannot fetch both": before v6.0.2, \`fetch-tags\` makes a shallow checkout ` +
      "fetch the tag being built twice",
    help: "use v6.0.2 or later, or set `fetch-depth: 0`, which brings every tag",
  };
}

export const overlappingDestinations: Rule = {
  name: "overlapping-destinations",
  level: "error",
  summary: "Two sources go to one destination.",
  explanation:
    `A ref holds one commit, so git refuses a command that sends two different sources to it. A push can't even name one destination twice, as \`HEAD main\` does while main is checked out. Two remotes that fetch into the same tracking refs are not refused, which is worse: \`origin/main\` then means whichever remote was fetched last. That usually comes from copying a \`[remote]\` section, and is a warning.

Before v6.0.2, actions/checkout makes this mistake itself when it builds a tag with \`fetch-tags: true\` and a limited depth.`,
  ignorable: "When two remotes are two addresses of one repository.",
  proofs: [{
    given: "Origin has no branch named review.",
    bad: { script: "git push origin main:refs/heads/review topic:refs/heads/review", error: "more than one src" },
    good: {
      script: "git push origin main:refs/heads/review topic:refs/heads/review-2",
      remote: { "refs/heads/review": "created", "refs/heads/review-2": "created" },
    },
  }],

  *check(transfer) {
    yield* withinTransfer(transfer);
    if (transfer.command === "fetch" && !transfer.invocation) yield* betweenRemotes(transfer);
  },

  checkCommand: inCheckout,
};
