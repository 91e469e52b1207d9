import { relativePath, resolve } from "../files/paths.ts";
import type { Tree } from "../files/tree.ts";
import { applyBaseline, readBaseline } from "../lint/baseline.ts";
import { Linter, type LinterOptions } from "../lint/linter.ts";
import { Projects } from "../lint/project.ts";
import type { Diagnostic, Listed, Run } from "../lint/types.ts";
import { UsageError } from "../lint/usage_error.ts";
import type { Editor, Snapshot } from "./editor.ts";

/** What linting one open document found, in it and in the files that it calls. */
export interface Analysis {
  readonly document: Snapshot;
  readonly findings: readonly Diagnostic[];
  /** What kept the document, its settings or its baseline from being read in full. */
  readonly troubles: readonly string[];
  /** The paths that were looked at. An edit of any other file changes nothing here. */
  readonly inputs: ReadonlySet<string>;
}

function noting(inputs: Set<string>, tree: Tree): Tree {
  return {
    ...tree,
    read(path, most) {
      inputs.add(path);
      return tree.read(path, most);
    },
  };
}

/** Bad settings become a trouble, and the defaults stand in for them. */
async function projectsFor({ root, path }: Snapshot, tree: Tree, troubles: string[]): Promise<Projects> {
  try {
    const projects = new Projects(root, undefined, [], tree);
    troubles.push(...(await projects.of(path)).settings.warnings);
    return projects;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    troubles.push(`${error.message}; the default settings apply until this is fixed`);
    return new Projects(root, undefined, [], tree, { noConfig: true });
  }
}

function lint({ path, text, isShell }: Snapshot, options: LinterOptions, projects: Projects): Promise<Run> {
  const linter = new Linter(options, projects);
  return isShell ? linter.lintText(text, path) : linter.lintPaths([path]);
}

function treeWith(editor: Editor, { path, text }: Snapshot): Tree {
  return editor.tree(new Map([[path, text]]));
}

/** Lints a document as a hook would lint its file. Its text may be a draft that the editor has not seen. */
export async function analyse(editor: Editor, document: Snapshot): Promise<Analysis> {
  const { root, path } = document;
  const inputs = new Set([path]);
  const troubles: string[] = [];
  const tree = noting(inputs, treeWith(editor, document));
  const projects = await projectsFor(document, tree, troubles);
  const run = await lint(document, { tree, cache: editor.cache }, projects);
  for (const problem of run.problems.filter(({ weight }) => weight !== "none")) {
    troubles.push(resolve(root, problem.path) === path ? problem.message : `${problem.path}: ${problem.message}`);
  }

  let { findings } = run;
  const { baseline } = (await projects.of(path)).settings;
  try {
    if (baseline) findings = applyBaseline(findings, readBaseline(baseline, relativePath(root, baseline), tree)).fresh;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    troubles.push(error.message);
  }
  return { document, findings, troubles, inputs };
}

/** What `list` says about the document's own pushes, fetches and pulls. */
export async function transfersIn(editor: Editor, document: Snapshot): Promise<Listed[]> {
  const tree = treeWith(editor, document);
  const run = await lint(document, { tree, cache: editor.cache, list: true }, await projectsFor(document, tree, []));
  return run.transfers.filter(({ path }) => resolve(document.root, path) === document.path);
}
