import { type OptionTable, optionTable } from "./option_table.ts";

// The three transfer commands list every option of git 2.55, so that anything else can be called unknown.
const SHARED = "h/help v/verbose q/quiet progress 4/ipv4 6/ipv6";
const FETCH_AND_PULL = `${SHARED} all a/append upload-pack= f/force t/tags p/prune dry-run k/keep depth= shallow-since=
  shallow-exclude= deepen= unshallow! update-shallow refmap=! o/server-option= negotiation-restrict|negotiation-tip=
  negotiation-include= show-forced-updates set-upstream recurse-submodules? n/`;

export const TRANSFER_OPTIONS: Readonly<Record<"push" | "fetch" | "pull", OptionTable>> = {
  push: optionTable(`${SHARED} repo= all|branches mirror d/delete tags n/dry-run porcelain f/force force-with-lease?
    force-if-includes recurse-submodules= thin receive-pack= exec= u/set-upstream prune verify follow-tags signed?
    atomic o/push-option=`),
  fetch: optionTable(`${FETCH_AND_PULL} atomic m/multiple j/jobs= prefetch P/prune-tags porcelain write-fetch-head
    u/update-head-ok refetch! submodule-prefix= recurse-submodules-default= negotiate-only filter= auto-maintenance
    auto-gc write-commit-graph stdin`),
  pull: optionTable(`${FETCH_AND_PULL} r/rebase? stat summary compact-summary log? signoff? squash commit edit cleanup=
    ff ff-only! verify verify-signatures autostash s/strategy= X/strategy-option= S/gpg-sign?
    allow-unrelated-histories j/jobs=`),
};
