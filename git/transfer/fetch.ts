import { Word } from "../../text/word.ts";
import { currentBranch } from "../clone/repo_state.ts";
import { branchName, isCommitId, isHead } from "../syntax/ref_name.ts";
import { type Cause, impliedRefspec, type Refspec, splitRefspec } from "../syntax/refspec.ts";
import type { Operands } from "./operands.ts";
import { configuredRefspecs, namedRemote, type Remote, resolveRemote, unknownRemote } from "./remote.ts";
import { type Draft, isOpen, spellOutTags, type Transfer } from "./transfer.ts";

/** Works out what a fetch or pull stores where: one transfer for each remote that it reaches. */
export function resolveFetches(draft: Draft, operands: Operands): Transfer[] {
  const { args, repo, invocation } = draft;
  const hidden = operands.hidden || Boolean(invocation?.unordered);
  if (args.on("all") && !operands.remote) return fetchFromEvery(draft, hidden);
  if (args.on("multiple") && operands.remote) return fetchFromEachOperand(draft, hidden);
  const remote = !operands.remote && hidden ? unknownRemote("a remote") : resolveRemote(operands.remote, repo, "fetch");
  return [resolveFetch(draft, remote, operands)];
}

export function fetchFromEachOperand(draft: Draft, hidden: boolean): Transfer[] {
  const { args, repo } = draft;
  return args.operands.map((word) => resolveFetch(draft, resolveRemote(word, repo, "fetch"), { refs: [], hidden }));
}

export function fetchFromEvery(draft: Draft, hidden: boolean): Transfer[] {
  const { config } = draft.repo;
  return [...new Set(["origin", ...config.remotes])].map((name) => ({
    ...resolveFetch(draft, namedRemote(name, config, "fetch"), { refs: [], hidden }),
    everyRemote: true,
  }));
}

export function resolveFetch(draft: Draft, remote: Remote, operands: Operands): Transfer {
  const { args, repo, command } = draft;
  const open = isOpen(draft, operands);
  const enabled = (flag: string, key: string): Cause | undefined =>
    args.last(flag) ? args.on(flag) : repo.config.on(`remote.${remote.key}.${key}`, `fetch.${key}`);
  const prune = enabled("prune", "prune");
  const pruneTags = prune && enabled("prune-tags", "prunetags");
  const named = spellOutTags(operands.refs, (name) => Word.join(["refs/tags/", name, ":refs/tags/", name], name.span))
    .map((word) => splitRefspec(word));
  const refspecs = named.length > 0 ? named : [
    ...configuredRefspecs(repo.config, remote.key, "fetch"),
    ...pruneTags ? [impliedRefspec("refs/tags/*:refs/tags/*", pruneTags)] : [],
  ];
  const usesCurrentBranch = command === "pull" && named.length === 0;
  return {
    ...draft,
    direction: "fetch",
    verb: command,
    misplaced: operands.misplaced,
    remote,
    refspecs,
    usesCurrentBranch,
    open,
    dryRun: Boolean(args.certain("dry-run")),
    force: args.on("force"),
    leases: [],
    prune,
    upstreams: usesCurrentBranch ? repo.config.all(`branch.${currentBranch(repo)?.key}.merge`) : [],
  };
}

/** The branch that a fetch refspec names, where it names one branch. */
export function fetchedBranch({ source, wildcard, negative }: Refspec): Word | undefined {
  return wildcard || negative || source.text === "" || isHead(source) || isCommitId(source)
    ? undefined
    : branchName(source);
}
