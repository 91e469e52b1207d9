import { ambiguousDestination } from "./ambiguous_destination.ts";
import { backwardsRefspec } from "./backwards_refspec.ts";
import { detachedHead } from "./detached_head.ts";
import { divergentPull } from "./divergent_pull.ts";
import { emptySource } from "./empty_source.ts";
import { fetchIntoBranch } from "./fetch_into_branch.ts";
import { forkBranch } from "./fork_branch.ts";
import { incompletePush } from "./incomplete_push.ts";
import { ineffectiveLease } from "./ineffective_lease.ts";
import { invalidConfig } from "./invalid_config.ts";
import { invalidOptions } from "./invalid_options.ts";
import { invalidRefspec } from "./invalid_refspec.ts";
import { matchingPush } from "./matching_push.ts";
import { mirrorPush } from "./mirror_push.ts";
import { misplacedRemote } from "./misplaced_remote.ts";
import { missingRef } from "./missing_ref.ts";
import { misspelledNamespace } from "./misspelled_namespace.ts";
import { noUpstream } from "./no_upstream.ts";
import { octopusPull } from "./octopus_pull.ts";
import { overlappingDestinations } from "./overlapping_destinations.ts";
import { protectedDelete } from "./protected_delete.ts";
import { pruneShortSource } from "./prune_short_source.ts";
import { readOnlyRef } from "./read_only_ref.ts";
import { rejectedUpdate } from "./rejected_update.ts";
import { remotePrefixedRef } from "./remote_prefixed_ref.ts";
import { shallowHistory } from "./shallow_history.ts";
import type { Rule } from "./support/rule.ts";
import { unguardedForce } from "./unguarded_force.ts";
import { unquotedWildcard } from "./unquoted_wildcard.ts";
import { untrackedBranch } from "./untracked_branch.ts";
import { unusedSuppression } from "./unused_suppression.ts";
import { wildcardPrune } from "./wildcard_prune.ts";

/** Every rule, in the order of the manual. */
export const RULES: readonly Rule[] = [
  backwardsRefspec,
  unguardedForce,
  wildcardPrune,
  ambiguousDestination,
  invalidRefspec,
  invalidOptions,
  misplacedRemote,
  overlappingDestinations,
  invalidConfig,
  emptySource,
  ineffectiveLease,
  mirrorPush,
  matchingPush,
  fetchIntoBranch,
  pruneShortSource,
  protectedDelete,
  detachedHead,
  remotePrefixedRef,
  misspelledNamespace,
  readOnlyRef,
  untrackedBranch,
  missingRef,
  shallowHistory,
  rejectedUpdate,
  noUpstream,
  divergentPull,
  forkBranch,
  octopusPull,
  unquotedWildcard,
  incompletePush,
  unusedSuppression,
];

export const RULE_NAMES: readonly string[] = RULES.map((rule) => rule.name);
