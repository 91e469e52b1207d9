import { append } from "../advice/edits.ts";
import { spellWord } from "../advice/spelling.ts";
import { sureCommit } from "../git/clone/history.ts";
import { findTag } from "../git/clone/repo_state.ts";
import { howOften, situationsOf } from "../git/clone/situations.ts";
import { type Ref, refsIn, TAGS } from "../git/clone/table.ts";
import { isOwnRemote } from "../git/transfer/intent.ts";
import { pushesOf } from "../git/transfer/script_pushes.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Rule, Verdict } from "./support/rule.ts";

/** The tags that the script has made so far, and that none of its pushes names. */
function unnamedTags(push: Transfer): Ref[] {
  const made = refsIn(situationsOf(push)[0]!.table, TAGS).filter(({ origin, name }) =>
    // A release tool may have made this one, and then it pushes it too.
    origin === "made" && name.hole?.id !== "new-tag"
  );
  if (made.length === 0) return [];
  const { everyTag, sources } = pushesOf(push);
  return everyTag ? [] : made.filter(({ name }) => !sources.has(name.key));
}

function lightweightTag(push: Transfer): Verdict | undefined {
  const follow = push.args.on("follow-tags");
  const tag = follow && unnamedTags(push).findLast(({ lightweight, presence }) => lightweight && presence === "sure");
  if (!tag) return undefined;
  const name = spellWord(tag.name);
  return {
    level: "warning",
    at: follow,
    related: [[tag.name, "made without -a or -m"]],
    message: `this leaves the tag ${tag.name} behind: --follow-tags sends only annotated tags`,
    help: `make it an annotated tag: \`git tag -a ${name} -m ${name}\``,
  };
}

/** Signs that something we don't follow sends the tag, or that the reader is told to send it. */
const TAG_IS_DEALT_WITH =
  /push[^;&\n]*tag|tag[^;&\n]*push|follow.?tags|refs\/tags|release create|goreleaser|-release@|tags: *true/i;
const DELETES_TAG = /tag +(?:-d|--delete)/;

/** The script tags what it is about to push, and then pushes only the branch. */
function tagNeverPushed(push: Transfer): Verdict | undefined {
  const { anyTag, followsTags, sendsUnknown } = pushesOf(push);
  if (anyTag || followsTags || sendsUnknown || !isOwnRemote(push)) return undefined;
  const tag = unnamedTags(push).at(-1);
  if (tag?.name.span.file !== push.span.file) return undefined;
  // The functions of a library each start afresh, so a later push may never meet the tag.
  const last = push.script.findLast(({ direction, repo }) => direction === "push" && findTag(repo, tag.name));
  const { text } = push.span.file;
  const isDealtWith = TAG_IS_DEALT_WITH.test(text.replace(/^\s*(?:#|\/\/).*/gm, "")) ||
    DELETES_TAG.test(text.slice(tag.name.span.end));
  if (last?.span !== push.span || isDealtWith) return undefined;
  return {
    level: "warning",
    at: push,
    related: [[tag.name, "the tag is made here"]],
    message: `this pushes only the branch, and no push of the script sends the tag ${tag.name}`,
    help: "name the tag in the push too",
    cure: {
      edits: [
        append(...push.remote.word ? [] : [push.remote.label], ...push.usesCurrentBranch ? ["HEAD"] : [], tag.name),
      ],
    },
  };
}

/** A commit of built files is meant for a tag alone. */
const ADDS_IGNORED_FILES = /\bgit add\b[^\n;&]{0,200} (?:-[A-Za-z]?f|--force)\b/;

function branchLeftBehind(push: Transfer): Verdict | undefined {
  const { args, remote } = push;
  const tags = args.on("tags");
  const commit = tags && sureCommit(situationsOf(push)[0]!.table.history);
  // Where HEAD is on no branch, there is no branch to leave behind.
  if (!commit || howOften(push, ({ head }) => head.kind === "detached") || pushesOf(push).anyBranch) return undefined;
  if (ADDS_IGNORED_FILES.test(commit.file.text.slice(0, commit.start))) return undefined;
  return {
    level: "warning",
    at: tags,
    related: [[{ span: commit }, "this commit reaches no branch there"]],
    message: `this pushes only tags, so the branch on ${remote.label} doesn't get the new commit`,
    help: "push the branch too",
    cure: { edits: [append(...remote.word ? [] : [remote.label], "HEAD")] },
  };
}

export const incompletePush: Rule = {
  name: "incomplete-push",
  level: "warning",
  summary: "A release script's push leaves its tag or its commit behind.",
  explanation:
    `A push of a branch sends no tag, so a script that tags has to push the tag as well. \`--follow-tags\` sends only annotated tags, so a tag made without \`-a\` or \`-m\` stays behind. \`git push --tags\` sends only tags, so the release commit is reachable from its tag while the remote's branch never moves. All three exit 0.`,
  ignorable:
    "When the tag is only for local use, or another script pushes it. Or when the commit is meant to be on no branch, as for built files that only a tag should carry.",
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
    if (push.direction !== "push" || push.open || push.dryRun) return;
    const verdict = lightweightTag(push) ?? branchLeftBehind(push) ?? tagNeverPushed(push);
    if (verdict) yield verdict;
  },
};
