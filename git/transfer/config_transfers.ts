import { subsectionOf } from "../clone/config.ts";
import type { ConfigEntry } from "../syntax/config_syntax.ts";
import { resolveFetch } from "./fetch.ts";
import { TRANSFER_OPTIONS } from "../syntax/transfer_options.ts";
import { Arguments } from "../syntax/options.ts";
import { resolvePush } from "./push.ts";
import { namedRemote, resolveRemote } from "./remote.ts";
import type { RepoState } from "../clone/repo_state.ts";
import type { Draft, Transfer } from "./transfer.ts";

const NO_OPERANDS = { refs: [], hidden: false };

/** What a plain `git fetch`, `push` or `pull` does in a repository, wherever one of these entries has a say in it. */
export function configTransfers(repo: RepoState, entries: readonly ConfigEntry[]): Transfer[] {
  const { config } = repo;
  const transfers = new Map<string, Transfer>();
  const add = (command: Transfer["command"], name: string, entry: ConfigEntry): void => {
    if (transfers.has(`${command} ${name}`)) return;
    const args = new Arguments([], TRANSFER_OPTIONS[command]);
    const own = config.all(`remote.${name}.${command}`)[0];
    const span = own && entries.includes(own) ? own.line : entry.line;
    const transfer = plainTransfer({ command, span, args, repo, events: [], script: [] }, name);
    if (transfer) transfers.set(`${command} ${name}`, transfer);
  };
  const everyRemote = config.remotes.length > 0 ? config.remotes : ["origin"];
  for (const entry of entries) {
    const remote = subsectionOf("remote", entry.key);
    const branch = subsectionOf("branch", entry.key);
    if (remote !== undefined && /\.(?:fetch|prune|prunetags)$/.test(entry.key)) add("fetch", remote, entry);
    if (remote !== undefined && /\.(?:push|mirror)$/.test(entry.key)) add("push", remote, entry);
    if (branch !== undefined && entry.key.endsWith(".merge")) add("pull", branch, entry);
    if (/^fetch\.prune(?:tags)?$/.test(entry.key)) everyRemote.forEach((name) => add("fetch", name, entry));
    if (entry.key === "push.default") everyRemote.forEach((name) => add("push", name, entry));
  }
  return [...transfers.values()];
}

/** `name` is a remote's, or for a pull the branch's. */
function plainTransfer(draft: Draft, name: string): Transfer | undefined {
  const { repo, command } = draft;
  if (command === "push") return resolvePush(draft, NO_OPERANDS, namedRemote(name, repo.config, command));
  if (command === "fetch") return resolveFetch(draft, namedRemote(name, repo.config, command), NO_OPERANDS);
  const remote = resolveRemote(repo.config.get(`branch.${name}.remote`)?.value, repo, "fetch");
  // The remote's refspecs are judged once, in its own fetch.
  const pull = { ...resolveFetch(draft, remote, NO_OPERANDS), refspecs: [], prune: undefined };
  return { ...pull, upstreams: repo.config.all(`branch.${name}.merge`) };
}
