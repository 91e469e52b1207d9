import { booleanOf } from "../clone/config.ts";
import { currentBranch } from "../clone/repo_state.ts";
import type { Transfer } from "./transfer.ts";

/** Whether a pull rebases, by its flags or else by the config. */
export function rebases({ command, args, repo, upstreams }: Transfer): boolean {
  if (command !== "pull") return false;
  const section = upstreams[0]?.key.replace(/\.merge$/, "") ?? `branch.${currentBranch(repo)?.key}`;
  const flag = args.last("rebase");
  const choice = flag ?? repo.config.get(`${section}.rebase`, "pull.rebase");
  return choice !== undefined && !flag?.negated && booleanOf(choice.value) !== false;
}

/** Whether a pull refuses to do anything but fast-forward. */
export function onlyFastForwards({ args, repo }: Transfer): boolean {
  if (args.on("ff-only")) return true;
  return !args.last("ff") && !args.last("rebase") && repo.config.get("pull.ff")?.value?.text === "only";
}
