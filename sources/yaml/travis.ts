import { jobEvent, unsureEvents } from "../../ci/events.ts";
import { freshCheckout } from "../checkout.ts";
import { SH, type YamlSystem } from "./system.ts";
import { Yaml } from "./tree.ts";

const TRAVIS_PHASES = [
  "before_install",
  "install",
  "before_script",
  "script",
  "after_success",
  "after_failure",
  "before_deploy",
  "deploy",
  "after_deploy",
  "after_script",
];

export const TRAVIS: YamlSystem = {
  path: /(?:^|\/)\.travis\.ya?ml$/i,
  jobs(document) {
    const included = ["jobs", "matrix"].flatMap((key) => document.get(`${key}.include`)?.items ?? []);
    const merged = included.map((job) =>
      new Yaml(job.span, { entries: new Map([...document.entries, ...job.entries]) })
    );
    return [document, ...merged].map((node) => ({ node, scopes: [document, node] }));
  },
  steps: TRAVIS_PHASES,
  scripts: ["script"],
  variables: ["env.global"],
  expandsVariables: true,
  oneShell: true,
  runner: SH,
  checkout: ({ node }) =>
    freshCheckout(node.span, {
      head: { kind: "detached" },
      shallow: node.get("git.depth")?.text !== "false",
      singleBranch: node.get("git.depth")?.text !== "false",
    }),
  events: ({ node }) =>
    ["if", "stages", "deploy", "branches"].some((key) => node.get(key))
      ? unsureEvents("travis")
      : [jobEvent("travis", "push", "branch")],
};
