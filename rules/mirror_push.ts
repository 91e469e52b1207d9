import { dropFlag } from "../advice/edits.ts";
import { subjectOf } from "../advice/spelling.ts";
import { situationsOf } from "../git/clone/situations.ts";
import { holdsAllBranches } from "../git/clone/tracking.ts";
import { isOwnRemote } from "../git/transfer/intent.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Rule } from "./support/rule.ts";

/** A job that only ever builds one branch sends that to another repository, so each run leaves what the last one did. */
function copiesOneBranch(push: Transfer): boolean {
  const built = new Set(push.events.filter(({ name }) => name !== "workflow_dispatch").map(({ branch }) => branch));
  const [branch] = built;
  const isWhole = situationsOf(push).every(({ table }) => table.shallow === false);
  return built.size === 1 && branch?.includes("*") === false && isWhole && !isOwnRemote(push);
}

export const mirrorPush: Rule = {
  name: "mirror-push",
  level: "error",
  summary: "A mirror push from an ordinary clone deletes the branches that the clone lacks.",
  explanation:
    `\`--mirror\`, and any push to a remote with \`mirror = true\`, makes the remote an exact copy of the local refs. An ordinary clone has only the branches that were checked out in it, and a CI checkout at most one. All others are deleted, and the clone's tracking refs are published as well.

It is an error from a CI checkout or to origin, and a warning elsewhere. It is a note where little is at stake, or the repository may well be a bare one:

- a remote that is named as a mirror, outside CI
- a job that only ever copies one branch to another repository
- a library or an action, or a script that is given both the repository and the remote
- a script that enters some folder, prunes and pushes, which is how a mirror is updated

From a bare repository it is the right way to copy, except with \`--tags\`: git 2.55 then mirrors the tags alone and deletes every branch, where git 2.39 refuses.`,
  ignorable: "When the remote is a private backup of this one clone.",
  proofs: [{
    given: "Origin has a branch named shared that you never checked out.",
    setup: "commit; git remote set-head origin --delete",
    bad: {
      script: "git push --mirror origin",
      remote: {
        "refs/heads/main": "advanced",
        "refs/heads/shared": "deleted",
        "refs/remotes/origin/main": "created",
        "refs/remotes/origin/shared": "created",
        "refs/remotes/origin/topic": "created",
      },
    },
    good: { script: "git push --all origin", remote: { "refs/heads/main": "advanced" } },
  }],

  *check(push) {
    const { mirror, repo, remote, args } = push;
    if (!mirror || push.dryRun) return;
    const tags = args.on("tags");
    if (tags) {
      return yield {
        level: "error",
        outcome: "harms",
        at: tags,
        related: [[mirror, "it is made a mirror here"]],
        message:
          `this deletes every branch on ${remote.label}: it is a mirror, and --tags leaves only the tags to mirror (older gits refuse)`,
        help: "a mirror push includes the tags already, so drop --tags",
        cure: { edits: dropFlag(args.words, tags) },
      };
    }
    if (repo.kind === "replica") return;
    const flag = args.on("mirror");
    const isSure = !holdsAllBranches(repo) &&
      (repo.kind === "checkout" || (repo.kind === "working" && remote.isOrigin));
    const holder = repo.kind === "checkout" ? "this CI checkout" : "this repository";
    const instead = flag ? "push the branches without deleting any" : "remove the setting";
    // A general tool, which gets both ends from its user, may well be given a bare repository.
    const isGeneral = repo.kind === "unknown" && remote.word?.hole !== undefined && !remote.url?.known;
    // To update a mirror that was cloned earlier, one prunes and then pushes.
    const isUpdate = repo.kind === "unknown" && push.script.some((one) => one.direction === "fetch" && one.prune);
    const isNamedMirror = !isSure && remote.kind === "name" && /mirror/i.test(remote.key) && flag !== undefined;
    const isOnRequest = flag?.word.conditional || push.invocation?.onRequest;
    const mayBeMeant = isOnRequest || isGeneral || isUpdate || isNamedMirror || copiesOneBranch(push);
    yield {
      level: mayBeMeant ? "note" : isSure ? "error" : "warning",
      mayBeFeature: !isSure,
      outcome: "harms",
      at: mirror,
      message: `${
        subjectOf(push)
      } deletes every branch on ${remote.label} that ${holder} doesn't have as a local branch, and overwrites the others`,
      help: `mirror from a \`git clone --mirror\`, or ${instead}`,
      cure: flag && { edits: dropFlag(args.words, flag, "--all") },
    };
  },
};
