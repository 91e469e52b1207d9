import { jobEvent, unsureEvents } from "../../ci/events.ts";
import type { JobEvent } from "../../git/clone/events.ts";
import { newRepo } from "../../git/clone/repo_state.ts";
import { newHole } from "../../text/hole.ts";
import { Word } from "../../text/word.ts";
import { attachedOnBranches, freshCheckout } from "../checkout.ts";
import { type Job, POWERSHELL, SH_STRICT, type YamlSystem } from "./system.ts";

/** The events that the workflows' filters give a CircleCI job. */
function circleEvents({ node, scopes: [document, group] }: Job): JobEvent[] {
  const name = group?.keyOf(node) ?? "";
  if (group !== document!.get("jobs")) return [jobEvent("circleci", "push", "unknown")];
  const uses = document!.select("workflows.*.jobs.*").map((trail) => trail.at(-1)!).filter((use) =>
    use.text === name || use.entries.has(name)
  );
  const events = uses.flatMap((use) => {
    const filters = use.entries.get(name)?.get("filters");
    if (filters?.text) return unsureEvents("circleci");
    const branches = filters?.texts("branches.only").map((one) => one.startsWith("/") ? undefined : one) ?? [];
    const ignoresAll = (kind: string): boolean =>
      filters?.texts(`${kind}.ignore`).some((one) => /^\/\^?\.[*+]\$?\/$/.test(one)) === true;
    return [
      ...ignoresAll("branches")
        ? []
        : (branches.length > 0 ? branches : [undefined]).map((one) => jobEvent("circleci", "push", "branch", one)),
      ...filters?.get("tags") && !ignoresAll("tags") ? [jobEvent("circleci", "push", "tag")] : [],
    ];
  });
  return events.length > 0 ? events : [jobEvent("circleci", "push", "branch")];
}

export const CIRCLECI: YamlSystem = {
  path: /(?:^|\/)\.circleci\/.*\.ya?ml$/i,
  jobs: ["jobs.*", "commands.*"],
  steps: ["steps"],
  scripts: ["run", "run.command", "deploy.command"],
  nested: (step) => ["when.steps", "unless.steps"].flatMap((path) => step.get(path) ?? []),
  variables: ["environment", "run.environment"],
  folder: ["run.working_directory"],
  runner(step, { node }, path) {
    if (path === "") return { language: "other" };
    return /pwsh|powershell/.test(step.get("run.shell")?.text ?? node.get("shell")?.text ?? "")
      ? POWERSHELL
      : SH_STRICT;
  },
  checkout: () => newRepo("unknown"),
  events: circleEvents,
  interpolate: (text) =>
    text.replace(/\\<<|<<\s*[#^/]?\s*(?:parameters|pipeline|matrix)\.[\w.-]+\s*>>/g, ([whole], span) => {
      if (whole === "\\<<" || /^<<\s*[#^/]/.test(whole)) return whole === "\\<<" ? "<<" : "";
      return Word.unknown(newHole(whole, { id: whole, kind: whole.includes("git.revision") ? "commit" : "any" }), span);
    }),
  act(step, machine, { scopes: [document] }) {
    const name = step.text ?? [...step.entries.keys()][0] ?? "";
    if (name === "checkout") {
      const path = step.get("checkout.path")?.word;
      if (path) machine.changeFolder(path);
      const shallow = step.get("checkout.method")?.text === "shallow";
      machine.repo = freshCheckout(step.span, { head: attachedOnBranches(step.span), shallow }, machine.world.events);
    } else if (/checkout|git/.test(name) || document!.get("commands")?.entries.has(name)) machine.forgetHead();
  },
};
