import { Word } from "../../text/word.ts";
import type { Operands } from "./operands.ts";
import { after, branchName, isCommitId, isHead, missingPrefix } from "../syntax/ref_name.ts";
import { type Cause, certainFault, impliedRefspec, mapThrough, type Refspec, splitRefspec } from "../syntax/refspec.ts";
import { configuredRefspecs, isAddress, namedRemote, type Remote, resolveRemote, unknownRemote } from "./remote.ts";
import { currentBranch } from "../clone/repo_state.ts";
import { type Draft, isOpen, spellOutTags, type Transfer } from "./transfer.ts";

/** Works out what a fetch or pull stores where: one transfer for each remote that it reaches. */
export function resolveFetches(draft: Draft, operands: Operands): Transfer[] {
  const { args, repo, invocation } = draft;
  const hidden = operands.hidden || Boolean(invocation?.unordered);
  const reachesAll = args.last("all") ? args.on("all") : !hidden && repo.config.on("fetch.all");
  if (reachesAll && !operands.remote) return fetchFromEvery(draft, hidden);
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
  const isSkipped = (name: string): boolean =>
    config.on(`remote.${name}.skipfetchall`, `remote.${name}.skipdefaultupdate`) !== undefined;
  return [...new Set(["origin", ...config.remotes])].filter((name) => !isSkipped(name)).map((name) => ({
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
  const wanted = named.length > 0 ? [...named, ...throughRefmap(named, args)] : [
    ...configuredRefspecs(repo.config, remote.key, "fetch"),
    ...pruneTags ? [impliedRefspec("refs/tags/*:refs/tags/*", pruneTags)] : [],
  ];
  const prefetch = args.on("prefetch");
  const refspecs = prefetch ? wanted.flatMap((refspec) => prefetched(refspec, prefetch)) : wanted;
  // A pull from an address merges the HEAD that it finds there.
  const usesCurrentBranch = command === "pull" && named.length === 0 && !(remote.word && isAddress(remote));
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

/** The refspecs of `--refmap`. An empty one only switches off those of the config. */
export function refmapOf(args: Draft["args"]): Refspec[] {
  return args.flags.flatMap((flag) => flag.name === "refmap" && flag.value?.text ? splitRefspec(flag.value, flag) : []);
}

function throughRefmap(named: readonly Refspec[], args: Draft["args"]): Refspec[] {
  return refmapOf(args).filter((map) => map.destination?.text).flatMap((map) =>
    named.flatMap((refspec) => {
      const { source } = refspec;
      const isRef = source.text !== "" && !refspec.negative && !isHead(source) && !isCommitId(source);
      const ref = source.text.startsWith("refs/") ? source : Word.join([missingPrefix(source), source], source.span);
      const destination = isRef ? mapThrough(map, ref) : undefined;
      return destination
        ? { ...refspec, destination, plus: map.plus, mappedBy: map, written: false, isExtra: true }
        : [];
    })
  );
}

/** `--prefetch` moves every destination below `refs/prefetch/`, and skips a valid refspec that has none. */
function prefetched(refspec: Refspec, flag: Cause): Refspec[] {
  const { destination, source, negative, word } = refspec;
  const isSkipped = !negative && (!destination || source.text.startsWith("refs/tags/"));
  if (isSkipped && !certainFault(word, "fetch") && word.text !== "tag") return [];
  if (!destination) return [refspec];
  const moved = Word.join(["refs/prefetch/", after("refs/", destination) ?? destination], destination.span);
  return [{ ...refspec, destination: moved, mappedBy: flag }];
}

/** The branch that a fetch refspec names, where it names one branch. */
export function fetchedBranch({ source, wildcard, negative }: Refspec): Word | undefined {
  return wildcard || negative || source.text === "" || isHead(source) || isCommitId(source)
    ? undefined
    : branchName(source);
}
