import type { Reading } from "../reading.ts";
import { isIncluded, withIncludes } from "./gitlab_includes.ts";
import type { Job } from "./system.ts";
import type { Yaml } from "./tree.ts";

export const STEPS = ["before_script", "script", "after_script"];
const NOT_A_JOB =
  /^(?:default|include|stages|variables|workflow|spec|image|services|cache|before_script|after_script)$/;
const MOST_ANCESTORS = 50;

function withoutExtends(node: Yaml): Yaml {
  return node.keeping((key) => key !== "extends");
}

/** A job with all that it extends. The names of those are added to `used`. */
function withAncestors(job: Yaml, document: Yaml, used: Set<string>): Pick<Job, "node" | "isPartial"> {
  const pending = job.texts("extends");
  let node = withoutExtends(job);
  let isPartial = false;
  for (let count = 0, name; (name = pending.pop()); count++) {
    const parent = count < MOST_ANCESTORS ? document.entries.get(name) : undefined;
    isPartial ||= !parent;
    if (!parent) continue;
    used.add(name);
    node = node.over(withoutExtends(parent));
    pending.push(...parent.texts("extends"));
  }
  return { node, isPartial };
}

/** Whether an alias or a `!reference` brings a hidden job's scripts into another. */
function isReferredTo(name: string, { span: { file: { text }, start } }: Yaml): boolean {
  const anchor = /^[^\n]*?&([\w.-]+)/.exec(text.slice(start, start + 200))?.[1];
  return text.includes(`[${name},`) || (anchor !== undefined && text.includes(`*${anchor}`));
}

/** What `inherit: default` or `inherit: variables` leaves of the file's own: all, nothing, or the names in a list. */
function inherited(values: Yaml, job: Yaml, kind: "default" | "variables"): Yaml {
  const choice = job.get(`inherit.${kind}`);
  if (!choice || choice.text === "true") return values;
  return values.keeping((name) => choice.items.some((item) => item.text === name));
}

/** The document as one job sees it. */
function documentFor(job: Yaml, document: Yaml): Yaml {
  const variables = document.get("variables");
  if (!variables || !job.get("inherit.variables")) return document;
  return document.holding(new Map([...document.entries, ["variables", inherited(variables, job, "variables")]]));
}

/** Real jobs, and the hidden ones that nothing here uses: those are templates for other files. */
export function gitlabJobs(own: Yaml, reading: Reading): Job[] {
  const { document, isOpen } = withIncludes(own, reading);
  const isPiece = isIncluded(own.span.file, reading);
  const used = new Set<string>();
  const defaults = (document.get("default") ?? document).over(document).keeping((key) =>
    [...STEPS, "tags"].includes(key)
  );
  const named = [...document.entries].filter(([name]) => !NOT_A_JOB.test(name));

  const real = named.filter(([name]) => !name.startsWith(".")).map(([name, job]) => {
    const extended = withAncestors(job, document, used);
    const node = extended.node.over(inherited(defaults, extended.node, "default"));
    const mayGainScript = isOpen && !extended.node.get("before_script") && !document.get("default.before_script");
    return { name, node, isOpen, isPartial: extended.isPartial || isPiece || mayGainScript };
  });
  const templates = named
    .filter(([name]) => name.startsWith(".") && own.entries.has(name) && !used.has(name))
    .filter(([name, job]) => !isReferredTo(name, job))
    .map(([, job]) =>
      job.entries.size > 0 ? withAncestors(job, document, used).node : job.holding(new Map([["script", job]]))
    );
  const partial = [...templates, ...real.length === 0 ? [defaults] : []].map((node) => ({ node, isPartial: true }));
  return [...real, ...partial].map((job) => ({ ...job, scopes: [documentFor(job.node, document), job.node] }));
}
