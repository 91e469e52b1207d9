import { readTheDocsCheckout } from "../../ci/checkouts/others.ts";
import { jobEvent } from "../../ci/events.ts";
import { clonedBranchAt } from "../../git/clone/names.ts";
import { checkOut } from "../checkout.ts";
import { SH, type YamlSystem } from "./system.ts";

const PHASES = [
  "post_checkout",
  "pre_system_dependencies",
  "post_system_dependencies",
  "pre_create_environment",
  "create_environment",
  "post_create_environment",
  "pre_install",
  "install",
  "post_install",
  "pre_build",
  ...["html", "htmlzip", "pdf", "epub"].map((format) => `build.${format}`),
  "post_build",
];

export const READ_THE_DOCS: YamlSystem = {
  path: /(?:^|\/)\.?readthedocs\.ya?ml$/i,
  jobs: ["build"],
  steps: [...PHASES.map((phase) => `jobs.${phase}`), "commands"],
  scripts: [],
  runner: SH,
  events: () => [jobEvent("readthedocs", "push", "unknown")],
  start(machine, { job: { node: { keySpan: span } } }) {
    const cure = () => ({ advice: "run `git fetch --unshallow` in `post_checkout`" });
    checkOut(machine, { span, cure, narrowTo: clonedBranchAt(span) }, () => readTheDocsCheckout(span));
  },
};
