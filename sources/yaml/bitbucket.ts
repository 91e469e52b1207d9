import { jobEvent, unsureEvents } from "../../ci/events.ts";
import { newRepo } from "../../git/clone/repo_state.ts";
import { attachedOnBranches, freshCheckout } from "../checkout.ts";
import { innermost, type Job, SH_ERREXIT, type YamlSystem } from "./system.ts";
import type { Yaml } from "./tree.ts";

/** Every `step` below a value, however it is grouped. */
function* bitbucketSteps(scopes: readonly Yaml[]): Iterable<Job> {
  const node = scopes.at(-1)!;
  if (node.get("script")) yield { node, scopes };
  else for (const child of node.children) yield* bitbucketSteps([...scopes, child]);
}

export const BITBUCKET: YamlSystem = {
  path: /(?:^|\/)bitbucket-pipelines\.ya?ml$/i,
  jobs(document) {
    const [used, defined] = ["pipelines", "definitions"].map((key) =>
      document.get(key) ? [...bitbucketSteps([document, document.get(key)!])] : []
    );
    const isUsed = ({ node }: Job): boolean => used!.some((job) => job.node.get("script") === node.get("script"));
    return [...used!, ...defined!.filter((job) => !isUsed(job))];
  },
  steps: ["script", "after-script"],
  scripts: [],
  oneShell: true,
  runner: SH_ERREXIT,
  checkout: (job) => {
    const { node, scopes } = job;
    if (innermost(scopes, "clone.enabled") === "false") return newRepo("unknown");
    return freshCheckout(node.span, {
      head: attachedOnBranches(node.span),
      shallow: innermost(scopes, "clone.depth") !== "full",
    }, BITBUCKET.events!(job));
  },
  events({ scopes: [document, section, kind, pattern] }) {
    const name = section === document!.get("pipelines") ? section?.keyOf(kind) : "custom";
    if (name === "custom") return unsureEvents("bitbucket");
    const branch = name === "branches" ? kind?.keyOf(pattern) : undefined;
    return [
      jobEvent("bitbucket", "push", name === "tags" ? "tag" : "branch", /[*{]/.test(branch ?? "") ? undefined : branch),
    ];
  },
};
