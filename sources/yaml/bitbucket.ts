import { bitbucketCheckout } from "../../ci/checkouts/others.ts";
import { jobEvent, onBranches, unsureEvents } from "../../ci/events.ts";
import type { JobEvent } from "../../git/clone/events.ts";
import { checkOut } from "../checkout.ts";
import { depthCure } from "./settings.ts";
import { innermost, type Job, SH_ERREXIT, type YamlSystem } from "./system.ts";
import type { Yaml } from "./tree.ts";

/** Every `step` below a value, however it is grouped. */
function* bitbucketSteps(scopes: readonly Yaml[]): Iterable<Job> {
  const node = scopes.at(-1)!;
  if (node.get("script")) yield { node, scopes, name: node.get("name")?.text };
  else for (const child of node.children) yield* bitbucketSteps([...scopes, child]);
}

function events({ scopes: [document, section, kind, pattern] }: Job): JobEvent[] {
  const branch = jobEvent("bitbucket", "push", "branch");
  switch (section === document!.get("pipelines") && section?.keyOf(kind)) {
    case "default":
      return [{ ...branch, notBranches: [...section!.get("branches")?.entries.keys() ?? []] }];
    case "branches": {
      const filter = kind!.keyOf(pattern) ?? "*";
      return onBranches(branch, /^\{([^{}]*)\}$/.exec(filter)?.[1]?.split(/,\s*/) ?? [filter]);
    }
    case "tags":
      return [jobEvent("bitbucket", "push", "tag")];
    case "pull-requests":
      return [jobEvent("bitbucket", "pull_request", "pull-request")];
    default:
      return unsureEvents("bitbucket");
  }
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
  ownShell: ["after-script"],
  runner: SH_ERREXIT,
  events,
  toleratesFailure: (node) => node.get("on-fail.strategy")?.text === "ignore",
  publishes: ({ scopes }) => scopes.some((scope) => scope.get("deployment")),
  start(machine, { job: { node, scopes } }) {
    if (innermost(scopes, "clone.enabled") === "false") return;
    const setting = scopes.map((scope) => scope.get("clone.depth")).findLast((one) => one);
    const cure = depthCure({ map: node, path: ["clone", "depth"], all: "full", where: "under the step's `clone`" });
    checkOut(
      machine,
      { span: setting?.span ?? node.keySpan, cure },
      (event) => bitbucketCheckout(setting?.text, event),
    );
  },
};
