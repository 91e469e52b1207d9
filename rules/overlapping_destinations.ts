import { isShortName, shortName } from "../git/syntax/ref_name.ts";
import type { Refspec } from "../git/syntax/refspec.ts";
import { configuredRefspecs } from "../git/transfer/remote.ts";
import { withDestination } from "../advice/spelling.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Rule, Verdict } from "./support/rule.ts";

function* withinTransfer(transfer: Transfer): Iterable<Verdict> {
  const taken = new Map<string, Refspec>();
  for (const refspec of transfer.refspecs) {
    const destination = refspec.destination ?? (transfer.direction === "push" ? refspec.source : undefined);
    if (!destination?.text || refspec.wildcard || refspec.negative || refspec.word.conditional) continue;
    const key = isShortName(destination) ? `refs/heads/${destination.key}` : destination.key;
    const earlier = taken.get(key);
    taken.set(key, earlier ?? refspec);
    if (!earlier || shortName(earlier.source).key === shortName(refspec.source).key) continue;
    const [first, second] = [earlier, refspec].map(({ source }) => source.text === "" ? "a deletion" : source);
    yield {
      level: "error",
      at: refspec,
      related: [[earlier, "the same destination"]],
      message: `git refuses this ${transfer.command}: both ${first} and ${second} would go to ${destination}`,
      help: `keep one of them, or give this one a destination of its own: ${
        withDestination(transfer, refspec, `${destination}-2`)
      }`,
    };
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
      help: `give each remote a folder of its own: ${
        withDestination(fetch, refspec, `refs/remotes/${remote.label}/*`)
      }`,
    };
  }
}

export const overlappingDestinations: Rule = {
  name: "overlapping-destinations",
  level: "error",
  summary: "Two sources go to one destination.",
  explanation:
    `A ref holds one commit, so git refuses a command that sends two different sources to it. Two remotes that fetch into the same tracking refs are not refused, which is worse: \`origin/main\` then means whichever remote was fetched last. That usually comes from copying a \`[remote]\` section, and is a warning.`,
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
};
