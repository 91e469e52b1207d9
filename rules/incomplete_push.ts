import { spellEdited } from "../advice/spelling.ts";
import { sureCommit } from "../git/clone/history.ts";
import { tableOn } from "../git/clone/repo_state.ts";
import { howOften } from "../git/clone/situations.ts";
import { type Ref, refsIn, TAGS } from "../git/clone/table.ts";
import { pushesOf } from "../git/transfer/script_pushes.ts";
import type { Rule } from "./support/rule.ts";

export const incompletePush: Rule = {
  name: "incomplete-push",
  level: "warning",
  summary: "A release script's push leaves its tag or its commit behind.",
  explanation:
    `\`--follow-tags\` sends only annotated tags, so a tag made without \`-a\` or \`-m\` stays behind. \`git push --tags\` sends only tags, so the release commit is reachable from its tag while the remote's branch never moves. Both exit 0.`,
  ignorable: "When the commit is meant to be on no branch, as for built files that only a tag should carry.",
  proofs: [{
    given: "main has a commit to release.",
    setup: "commit",
    bad: { script: "git tag v1.1.0\ngit push --follow-tags", remote: { "refs/heads/main": "advanced" } },
    good: {
      script: "git tag -a v1.1.0 -m v1.1.0\ngit push --follow-tags",
      remote: { "refs/heads/main": "advanced", "refs/tags/v1.1.0": "created" },
    },
  }, {
    given: "The version number has just been raised.",
    setup: "echo 1.1.0 > version; git add version",
    bad: { script: "git commit -m v1.1.0\ngit tag v1.1.0\ngit push --tags", remote: { "refs/tags/v1.1.0": "created" } },
    good: {
      script: "git commit -m v1.1.0\ngit tag v1.1.0\ngit push --tags origin HEAD",
      remote: { "refs/heads/main": "advanced", "refs/tags/v1.1.0": "created" },
    },
  }],

  *check(push) {
    const { args, repo, remote } = push;
    if (push.direction !== "push" || push.open || push.dryRun) return;
    const table = tableOn(repo, push.events[0]);
    const commit = sureCommit(table.history);
    const follow = args.on("follow-tags");
    const isLeftBehind = ({ name, lightweight, presence, origin }: Ref): boolean =>
      lightweight === true && origin === "made" && presence === "sure" && !pushesOf(push).everyTag &&
      !pushesOf(push).sources.has(name.key);
    const left = follow && refsIn(table, TAGS).findLast(isLeftBehind);
    if (left) {
      yield {
        level: "warning",
        at: follow,
        related: [[left.name, "made without -a or -m"]],
        message: `this leaves the tag ${left.name} behind: --follow-tags sends only annotated tags`,
        help: `annotate it: \`git tag -a ${left.name} -m ${left.name}\``,
      };
    }
    const tags = args.on("tags");
    // Where HEAD is on no branch, there is no branch to leave behind.
    if (!tags || !commit || howOften(push, ({ head }) => head.kind === "detached")) return;
    if (pushesOf(push).anyBranch) return;
    yield {
      level: "warning",
      at: tags,
      related: [[{ span: commit }, "this commit reaches no branch there"]],
      message: `this pushes only tags, so the branch on ${remote.label} doesn't get the new commit`,
      help: `push the branch too: ${spellEdited(push, undefined, remote.word ? "" : remote.label, "HEAD")}`,
    };
  },
};
