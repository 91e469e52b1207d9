import { Word } from "../../text/word.ts";
import type { Operands } from "./operands.ts";
import type { Arguments, Flag } from "../syntax/options.ts";
import { branchName, isHead, looksLikeRelease } from "../syntax/ref_name.ts";
import { type Cause, impliedRefspec, mapThrough, type Refspec, splitRefspec } from "../syntax/refspec.ts";
import { configuredRefspecs, type Remote, resolveRemote, unknownRemote } from "./remote.ts";
import { currentBranch, findBranch, findTag } from "../clone/repo_state.ts";
import { type Draft, isOpen, spellOutTags, type Transfer } from "./transfer.ts";

/** Works out what a push sends where, from its arguments and the config. */
export function resolvePush(draft: Draft, operands: Operands, configured?: Remote): Transfer {
  const { args, repo } = draft;
  const remoteWord = operands.remote ?? args.on("repo")?.value;
  const open = isOpen(draft, operands);
  const remote = configured ??
    (!remoteWord && open ? unknownRemote("the remote") : resolveRemote(remoteWord, repo, "push"));
  const mirror = args.on("mirror") ?? repo.config.on(`remote.${remote.key}.mirror`);
  const named = [...namedRefspecs(draft, operands, remote), ...flagRefspecs(draft)];
  const refspecs = named.length > 0 || mirror || args.on("delete") || open ? named : defaultRefspecs(draft, remote);
  return {
    ...draft,
    direction: "push",
    verb: "push",
    misplaced: operands.misplaced,
    remote,
    refspecs,
    usesCurrentBranch: refspecs.length === 0 && !mirror && !args.on("delete"),
    open,
    dryRun: Boolean(args.certain("dry-run")),
    force: forceFlag(args),
    leases: args.flags.slice(args.flags.findLastIndex((flag) => isLease(flag) && flag.negated) + 1).filter(isLease),
    prune: args.on("prune"),
    mirror,
    upstreams: [],
  };
}

/** `--mirror` stands for mirror and force together, so `--no-mirror` undoes an earlier `--force`. */
function forceFlag(args: Arguments): Flag | undefined {
  const last = args.flags.findLast(({ name, negated }) => name === "force" || (name === "mirror" && negated));
  return last?.negated ? undefined : last;
}

function isLease(flag: Flag): boolean {
  return flag.name === "force-with-lease";
}

function namedRefspecs(draft: Draft, operands: Operands, remote: Remote): Refspec[] {
  return spellOutTags(operands.refs, (name) => Word.join(["refs/tags/", name], name.span)).map((word) => {
    const refspec = splitRefspec(word);
    if (refspec.destination) return refspec;
    if (draft.args.certain("delete")) {
      return { ...refspec, plus: false, negative: false, source: word.slice(0, 0), destination: word };
    }
    return refspec.plus || refspec.negative || refspec.wildcard ? refspec : mappedByConfig(refspec, draft, remote);
  });
}

/** A branch named with no destination goes where `remote.R.push`, or its upstream, says. */
function mappedByConfig(refspec: Refspec, { repo }: Draft, remote: Remote): Refspec {
  const branch = isHead(refspec.source) ? undefined : branchName(refspec.source);
  if (!branch) return refspec;
  const isTag = !findBranch(repo, branch) && (findTag(repo, branch) !== undefined || looksLikeRelease(branch));
  const ref = Word.join([isTag ? "refs/tags/" : "refs/heads/", branch], branch.span);
  for (const rule of configuredRefspecs(repo.config, remote.key, "push")) {
    // Git compares full names here, so a short source in the config maps nothing.
    const destination = rule.destination && rule.source.text.startsWith("refs/") ? mapThrough(rule, ref) : undefined;
    if (destination) return { ...refspec, destination, plus: rule.plus, mappedBy: rule };
  }
  const upstream = isTag ? undefined : upstreamDestination(repo.config, branch);
  return upstream ? { ...refspec, destination: upstream.value, mappedBy: upstream } : refspec;
}

function upstreamDestination(config: Draft["repo"]["config"], branch: Word): (Cause & { value?: Word }) | undefined {
  const followsUpstream = /^(?:upstream|tracking)$/.test(config.get("push.default")?.value?.text ?? "");
  return followsUpstream ? config.get(`branch.${branch.key}.merge`) : undefined;
}

function flagRefspecs({ args }: Draft): Refspec[] {
  const all = args.on("all");
  const tags = args.on("tags");
  return [...all ? [impliedRefspec("refs/heads/*", all)] : [], ...tags ? [impliedRefspec("refs/tags/*", tags)] : []];
}

function defaultRefspecs({ repo, events }: Draft, remote: Remote): readonly Refspec[] {
  const configured = configuredRefspecs(repo.config, remote.key, "push");
  if (configured.length > 0) return configured;
  const mode = repo.config.get("push.default");
  if (mode?.value?.text === "matching") return [impliedRefspec(":", mode)];
  const branch = currentBranch(repo, events);
  const upstream = branch && upstreamDestination(repo.config, branch);
  return upstream?.value ? [{ ...impliedRefspec("HEAD", upstream), destination: upstream.value }] : [];
}
