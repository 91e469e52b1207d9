import { addOptions, append } from "../advice/edits.ts";
import type { View } from "../git/clone/lookup.ts";
import { BRANCHES, branchOnHead, refIn } from "../git/clone/table.ts";
import { after } from "../git/syntax/ref_name.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Word } from "../text/word.ts";
import { findInTables, isConfigKnown } from "./support/needs.ts";
import type { Rule } from "./support/rule.ts";

/** Under any of these, git finds a destination without an upstream, or gives each new branch one. */
const SAVING_SETTINGS = ["push.autosetupremote", "remote.pushdefault", "branch.autosetupmerge"];

/** The current branch and, where a push is refused for it, the other name that it follows. */
function strandedBranch(transfer: Transfer, view: View): { branch: Word; upstream?: Word } | undefined {
  const { table, config } = view;
  const branch = branchOnHead(table);
  const origin = refIn(table, BRANCHES, branch)?.origin;
  if (!branch || (origin !== "made" && origin !== "fetch") || !isConfigKnown(transfer, view)) return undefined;
  const merge = config.get(`branch.${branch.key}.merge`)?.value;
  if (!merge) return branch.known || !branch.hole || origin === "made" && !branch.hole.role ? { branch } : undefined;
  const upstream = after("refs/heads/", merge);
  const differs = upstream?.known && branch.text !== upstream.text && !branch.hole;
  return transfer.command === "push" && differs && !config.get("push.default") ? { branch, upstream } : undefined;
}

function mayDoWithout({ command, repo: { config }, remote }: Transfer): boolean {
  const isDefaultRemote = remote.kind === "name" && remote.key === "origin";
  if (!isDefaultRemote || config.get("branch.autosetupmerge")) return true;
  const mode = config.get("push.default")?.value?.text ?? "simple";
  return command === "push" && (!/^(?:simple|upstream)$/.test(mode) || config.get(...SAVING_SETTINGS) !== undefined);
}

export const noUpstream: Rule = {
  name: "no-upstream",
  level: "error",
  summary: "A plain push or pull runs on a new branch that follows no branch of the remote.",
  explanation:
    `\`git push\` and \`git pull\` with no branch named go by the current branch's upstream: the branch of the remote that it follows. A branch made with \`git checkout -b\` has none, so both fail. A branch that was started from \`origin/main\` follows main, and a plain push refuses that too, because the names differ.

On a developer's machine \`push.autoSetupRemote\` or \`push.default\` often hides this, so the script fails only in CI. The rule speaks only there, on hosted runners, where the config is known.`,
  fixes:
    "Unsafe: it adds `--set-upstream origin HEAD` to a push, which then creates the branch on the remote. A forced push gets no fix.",
  ignorable:
    "When the runner's image or a step that the linter can't read sets `push.default` or `push.autoSetupRemote`.",
  proofs: [{
    given: "A job has checked out main.",
    inJob: true,
    bad: {
      script: "git checkout -b update\ngit commit --allow-empty -m update\ngit push",
      error: "has no upstream branch",
    },
    good: {
      script: "git checkout -b update\ngit commit --allow-empty -m update\ngit push --set-upstream origin HEAD",
      remote: { "refs/heads/update": "created" },
    },
  }],

  *check(transfer) {
    const { command, invocation, usesCurrentBranch, open, remote, args } = transfer;
    if (!usesCurrentBranch || open || invocation?.failureHandled || mayDoWithout(transfer)) return;
    const often = findInTables(transfer, (view) => strandedBranch(transfer, view));
    if (!often) return;
    const { branch, upstream } = often.found;
    const named = [...remote.word ? [] : ["origin"], command === "push" ? "HEAD" : "BRANCH"];
    const follow = command === "push" && !args.on("set-upstream") ? [addOptions("--set-upstream")] : [];
    yield {
      level: often.always ? "error" : "warning",
      outcome: often.always ? "fails" : "may-fail",
      at: transfer,
      related: [[branch, "the branch is made here"]],
      message: `this fails${often.always ? "" : often.when}: ${branch} ${
        upstream
          ? `follows ${upstream}, and a plain push refuses an upstream of another name`
          : `has no upstream, so git can't tell where to ${command}${command === "pull" ? " from" : " it"}`
      }`,
      help: command === "push" ? "name the remote and the branch" : "name the branch to pull",
      cure: { edits: [...follow, append(...named)], fix: command === "push" ? "unsafe" : undefined },
    };
  },
};
