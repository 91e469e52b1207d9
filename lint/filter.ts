// Step 4 of a run: which judgements become findings. Several jobs may reach one command, and comments may silence it.

import { rootedAt } from "../files/paths.ts";
import type { Site } from "../git/transfer/transfer.ts";
import { LEVELS } from "../rules/support/level.ts";
import { unusedSuppression } from "../rules/unused_suppression.ts";
import type { Reading } from "../sources/reading.ts";
import { groupBy } from "../text/group.ts";
import type { Span } from "../text/source.ts";
import type { Word } from "../text/word.ts";
import { toDiagnostics } from "./diagnostics.ts";
import type { Judgement } from "./judge.ts";
import type { Diagnostic } from "./types.ts";
import type { Location } from "./workspace.ts";

/** The file whose replay led to a judgement. */
export interface Origin extends Location {
  /** Its path as reports show it. */
  readonly shown: string;
  /** The run was asked for it. Otherwise it was read only because it calls, or is called by, such a file. */
  readonly isSelected: boolean;
  /** A config's findings are its own, in whichever of its included files they stand. */
  readonly isConfig: boolean;
}

interface Judged extends Judgement {
  readonly origin: Origin;
}

/** What a run reports on. */
export interface Scope {
  isSelected(shown: string): boolean;
  /** It was not asked for, but what a selected file causes in it is reported. */
  isReportable(shown: string): boolean;
}

const MOST_CALLS_SHOWN = 3;
const MOST_JOBS_NAMED = 3;

function keyOf({ file, start }: Span): string {
  return `${start} ${file.path}`;
}

function isOwn({ origin, span }: Judged): boolean {
  return origin.isConfig || origin.shown === span.file.path;
}

/** The places that lead to a command from other files or targets, innermost first. */
function callsTo({ site, span }: Pick<Judgement, "site" | "span">): Site[] {
  const calls: Site[] = [];
  let { path } = span.file;
  for (let around = site; around; around = around.outer) {
    if (around.calls || around.span.file.path !== path) calls.push(around);
    path = around.span.file.path;
  }
  return calls;
}

/** The worst comes first, then the one that needs no caller. Paths decide a tie, so the order of reading doesn't. */
function byWeight(a: Judged, b: Judged): number {
  return LEVELS.indexOf(b.level) - LEVELS.indexOf(a.level) || Number(isOwn(b)) - Number(isOwn(a)) ||
    Number(callsTo(a).length > 0) - Number(callsTo(b).length > 0) ||
    Number(a.origin.shown > b.origin.shown) - Number(a.origin.shown < b.origin.shown);
}

function jobKey(origin: Origin, name: string): string {
  return `${origin.shown}\0${name}`;
}

/** Collects the judgements of a whole run. */
export class Filter {
  readonly #judged: Judged[] = [];
  readonly #comments = new Map<string, { readonly comment: Word; readonly origin: Origin }>();
  /** For each command in a callee, the jobs that reach it. */
  readonly #jobsAt = new Map<string, Set<string>>();

  constructor(readonly cwd: string) {}

  add(origin: Origin, reading: Reading, judgements: readonly Judgement[]): void {
    for (const judgement of judgements) this.#judged.push({ ...judgement, origin });
    for (const comment of reading.comments) {
      const key = keyOf(comment.span);
      if (!this.#comments.has(key) || origin.shown === comment.span.file.path) {
        this.#comments.set(key, { comment, origin });
      }
    }
    for (const { span, invocation } of reading.commands) {
      if (span.file.path === origin.shown || !invocation.job.name) continue;
      const jobs = this.#jobsAt.get(keyOf(span)) ?? new Set();
      this.#jobsAt.set(keyOf(span), jobs.add(jobKey(origin, invocation.job.name)));
    }
  }

  /** The files in which a selected one leads to a judgement, each with where that replay started. */
  reachedFiles(scope: Scope): Map<string, Origin> {
    const reached = this.#judged.filter((one) => !isOwn(one) && startsInScope(one, scope));
    return new Map(reached.map(({ span, origin }) => [span.file.path, origin]));
  }

  async findings(scope: Scope): Promise<Diagnostic[]> {
    const byCommand = groupBy(await this.#unsilenced(scope), ({ rule, command }) => `${rule} ${keyOf(command)}`);
    const reported = [...byCommand.values()].flatMap((group) => this.#merged(group.sort(byWeight), scope));
    const byProject = new Map(reported.map(({ origin }) => [origin.project, [] as Judged[]]));
    for (const one of reported) byProject.get(one.origin.project)!.push(one);
    return [...byProject].flatMap(([{ settings, root }, own]) =>
      toDiagnostics(own, settings, rootedAt(root, this.cwd))
    );
  }

  /** A comment can be called unused only in a selected file, since only its callers are all known. */
  async #unsilenced(scope: Scope): Promise<Judged[]> {
    if (this.#comments.size === 0) return this.#judged;
    const { suppress } = await import("./suppressions.ts");
    const comments = [...this.#comments.values()];
    const originByPath = new Map(comments.map(({ comment, origin }) => [comment.span.file.path, origin]));
    return suppress(this.#judged, comments.map(({ comment }) => comment)).flatMap((one): Judged[] => {
      if (one.rule !== unusedSuppression.name) return [one as Judged];
      const origin = originByPath.get(one.span.file.path)!;
      return origin.isConfig || scope.isSelected(one.span.file.path) ? [{ ...one, origin }] : [];
    });
  }

  /** The findings for one rule at one command, from its judgements in order of weight. */
  #merged(group: readonly Judged[], scope: Scope): Judged[] {
    const worst = group[0]!;
    const { path } = worst.span.file;
    const isCaused = !isOwn(worst) && scope.isReportable(path) && group.some((one) => startsInScope(one, scope));
    if (!(isOwn(worst) && worst.origin.isSelected) && !scope.isSelected(path) && !isCaused) return [];
    // A caller's arguments can move a finding to another word. It is still the one that the file has on its own.
    const alike = group.filter((one) => isOwn(one) === isOwn(worst));
    return [...groupBy(alike, ({ span }) => keyOf(span)).values()].map((twins) => this.#withCalls(twins));
  }

  #withCalls(twins: readonly Judged[]): Judged {
    const first = twins[0]!;
    const calls = callsTo(first);
    const shown = calls.length > MOST_CALLS_SHOWN ? [...calls.slice(0, MOST_CALLS_SHOWN - 1), calls.at(-1)!] : calls;
    const related = shown.map(({ span, calls = "leads to the command" }, index) => {
      const job = index === shown.length - 1 ? first.job?.name : undefined;
      return { span, label: `${job ? `job ${job}` : "this"} ${calls}` };
    });
    return { ...first, message: first.message + this.#onlyIn(twins), related: [...related, ...first.related] };
  }

  /** Names the jobs that suffer, where others reach the same command and don't. */
  #onlyIn(twins: readonly Judged[]): string {
    const jobs = new Map(twins.flatMap(({ origin, job }) => job?.name ? [[jobKey(origin, job.name), job.name]] : []));
    const reaching = this.#jobsAt.get(keyOf(twins[0]!.command)) ?? [];
    if (isOwn(twins[0]!) || jobs.size === 0 || [...reaching].every((key) => jobs.has(key))) return "";
    const names = [...new Set(jobs.values())].sort();
    const more = names.length > MOST_JOBS_NAMED ? ` and ${names.length - MOST_JOBS_NAMED} more` : "";
    return ` (in ${names.length > 1 ? "jobs" : "job"} ${names.slice(0, MOST_JOBS_NAMED).join(", ")}${more})`;
  }
}

/** Whether a selected file has a part in the calls that lead to a judgement. */
function startsInScope(judged: Judged, scope: Scope): boolean {
  return judged.origin.isSelected || callsTo(judged).some(({ span }) => scope.isSelected(span.file.path));
}
