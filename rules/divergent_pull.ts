import { addOptions } from "../advice/edits.ts";
import { earlierCommands } from "../git/clone/need.ts";
import { branchOnHead } from "../git/clone/table.ts";
import { findInTables, isConfigKnown } from "./support/needs.ts";
import type { Rule } from "./support/rule.ts";

export const divergentPull: Rule = {
  name: "divergent-pull",
  level: "warning",
  summary: "A job commits and then pulls, without saying whether to merge or rebase.",
  explanation:
    `When both sides have new commits, \`git pull\` stops with "Need to specify how to reconcile divergent branches", unless a flag or a setting says to merge, rebase or only fast-forward. A job that commits and then pulls therefore passes while nobody else pushes, and fails exactly when the pull is needed.

The rule speaks only on hosted CI runners, where the config is known.`,
  fixes:
    "Unsafe: it adds `--no-rebase`, so the pull then merges. To keep the history straight, write `--rebase` yourself.",
  ignorable: "When the runner's image or a step that the linter can't read sets `pull.rebase` or `pull.ff`.",
  proofs: [{
    given: "A job has checked out main, and a colleague has pushed to it since.",
    setup: "colleague_pushes main",
    inJob: true,
    bad: { script: "git commit --allow-empty -m update\ngit pull && git push", error: "divergent branches" },
    good: {
      script: "git commit --allow-empty -m update\ngit pull --rebase && git push",
      remote: { "refs/heads/main": "advanced" },
    },
  }],

  *check(pull) {
    const { args, verb, invocation } = pull;
    const hasChosen = args.last("rebase") ?? args.last("ff") ?? args.last("ff-only");
    const mayHoldFlags = args.hasUnknownFlag || invocation?.unordered || (pull.open && pull.usesCurrentBranch);
    if (verb !== "pull" || hasChosen || mayHoldFlags || invocation?.failureHandled) return;
    // Once its commit is pushed, the job has nothing that the remote lacks.
    const last = invocation &&
      earlierCommands({ invocation }).findLast(({ name }) => /^git (?:commit|push)$/.test(name));
    if (last?.name === "git push" && !last.invocation.failureHandled && last.words.length === 0) return;
    const often = findInTables(pull, (view) => {
      const { table, config } = view;
      const isSet = config.get(
        "pull.rebase",
        "pull.ff",
        "branch.autosetuprebase",
        `branch.${branchOnHead(table)?.key}.rebase`,
      );
      return isConfigKnown(pull, view) && !isSet && !table.history.orphaned && table.history.commit;
    });
    if (!often) return;
    yield {
      level: "warning",
      at: pull,
      related: [[{ span: often.found }, "the job's own commit"]],
      message: `this fails whenever ${pull.remote.label} has new commits too: nothing says whether to merge or rebase`,
      help: "choose --no-rebase to merge, or --rebase",
      cure: { edits: [addOptions("--no-rebase")], fix: "unsafe" },
    };
  },
};
