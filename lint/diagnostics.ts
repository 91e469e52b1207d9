import { reaches } from "../rules/support/level.ts";
import { groupBy } from "../text/group.ts";
import { maskSecrets, Secrets, secretsOf } from "../text/secrets.ts";
import { urlCredentials } from "../text/secrets/url.ts";
import { lineAt, lineText, regionOf, type SourceFile, type Span, textOf } from "../text/source.ts";
import type { Judgement } from "./judge.ts";
import type { Settings } from "./settings.ts";
import type { Diagnostic, Excerpt, Fix, Identity, Place } from "./types.ts";

const LONGEST_MESSAGE = 1000;
const LONGEST_CONTEXT = 120;
/** How much of a long line or command counts, on each side of a span's start. */
const REACH = 2500;

/** The text of a span, with some or all of its secrets masked. */
type Masker = (start: number, end: number) => string;

function clipped(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most)}…` : text;
}

/** Masks, wherever they stand, the values of the secrets among a command's words and in some files. */
function valueMasker(words: readonly string[], files: readonly SourceFile[]): (text: string) => string {
  const sources = [new Secrets(words.join("\n")), ...files.map(secretsOf)];
  return (text) => sources.reduce((rest, secrets) => secrets.maskIn(rest), text);
}

/** Masks a text about a command, which may quote the secrets among its `words` and in the `files` that it comes from. */
export function withoutSecrets(text: string, words: readonly string[], files: readonly SourceFile[] = []): string {
  return clipped(valueMasker(words, files)(maskSecrets(text)), LONGEST_MESSAGE);
}

/** Where the line that a span starts on begins and ends, within `REACH`. */
function lineAround({ file: { text }, start }: Span): [from: number, to: number] {
  const before = text.slice(Math.max(0, start - REACH), start);
  const after = text.slice(start, start + REACH).split("\n", 1)[0]!;
  return [start - before.length + before.lastIndexOf("\n") + 1, start + after.length];
}

function urlsMasked(text: string, from: number, to: number): Masker {
  const part = text.slice(from, to);
  const secrets = new Secrets(part, urlCredentials(part));
  return (start, end) => secrets.masked(start - from, end - from);
}

/** The span's first line. Secrets are found before it is cut, so that no cut can hide what gives them away. */
function excerptOf(span: Span, mask: Masker): Excerpt {
  const [from, to] = lineAround(span);
  const end = Math.min(span.end, to);
  const before = mask(from, span.start);
  return {
    before: before.length > LONGEST_CONTEXT ? `…${before.slice(-LONGEST_CONTEXT)}` : before,
    marked: clipped(mask(span.start, end), 2 * LONGEST_CONTEXT),
    after: clipped(mask(end, to), LONGEST_CONTEXT),
  };
}

function placeOf(span: Span): Place {
  return { path: span.file.path, ...regionOf(span) };
}

/** The command on one line, so that indenting or rewrapping it changes nothing. */
function codeOf({ command, span }: Judgement, maskerFor: (from: number, to: number) => Masker): string {
  const whole = command.file === span.file && command.end - command.start < REACH ? command : span;
  const isWholeWord = !/\S/.test(span.file.text.charAt(whole.start - 1)) || whole !== span;
  const { before, marked } = excerptOf(span, maskerFor(...lineAround(span)));
  const text = isWholeWord
    ? maskerFor(whole.start, whole.end)(whole.start, whole.end)
    : before.split(/\s/).at(-1) + marked;
  return clipped(text.replace(/(?:\s|[\\`^]\n)+/g, " ").trim(), LONGEST_MESSAGE);
}

function identityOf(judgement: Judgement, path: string): Identity {
  const { file, start } = judgement.span;
  const line = lineAt(file, start);
  return {
    path,
    level: judgement.level,
    code: codeOf(judgement, () => (from, to) => secretsOf(file).masked(from, to)),
    rawCode: codeOf(judgement, (from, to) => urlsMasked(file.text, from, to)),
    neighbours: [line - 1, line + 1].map((one) => lineText(file, one)?.slice(0, LONGEST_CONTEXT).trim() ?? ""),
  };
}

/** A fix is left out where a report of it would show a secret. */
function fixOf({ fix, span: own }: Judgement, hide: (text: string) => string): Fix | undefined {
  const showsSecret = ({ span, text }: { span: Span; text: string }): boolean =>
    hide(text) !== clipped(text, LONGEST_MESSAGE) || secretsOf(span.file).masked(span.start, span.end) !== textOf(span);
  if (!fix || fix.edits.some(showsSecret)) return undefined;
  const files = [...groupBy(fix.edits, ({ span }) => span.file.path)].map(([path, edits]) => (
    { path, edits: edits.map(({ span, text }) => ({ ...regionOf(span), text })) }
  ));
  const otherFiles = files.filter(({ path }) => path !== own.file.path);
  const edits = files.find(({ path }) => path === own.file.path)?.edits ?? [];
  return { safe: fix.safe, edits, ...otherFiles.length > 0 && { otherFiles } };
}

/** One finding for each rule and place, the worst where replays differ, at the level that the settings give it. */
export function toDiagnostics(
  judgements: readonly Judgement[],
  settings: Settings,
  fromRoot: (path: string) => string,
): Diagnostic[] {
  const unique = new Map<string, Judgement>();
  for (const judgement of judgements) {
    const key = `${judgement.rule} ${judgement.span.start} ${judgement.span.file.path}`;
    const twin = unique.get(key);
    if (!twin || !reaches(twin.level, judgement.level)) unique.set(key, judgement);
  }
  const diagnostics = [...unique.values()].flatMap((judgement): Diagnostic[] => {
    const { rule, span, related, words } = judgement;
    const path = fromRoot(span.file.path);
    const level = settings.levelOf(rule, path) ?? judgement.level;
    if (level === "off") return [];
    const spans = [span, ...related.map((one) => one.span)];
    const files = [...new Set(spans.map(({ file }) => file))];
    const maskValues = valueMasker(words, files);
    const hide = (text: string): string => clipped(maskValues(maskSecrets(text)), LONGEST_MESSAGE);
    const fix = fixOf(judgement, hide);
    return [{
      rule,
      level,
      ...placeOf(span),
      message: hide(judgement.message),
      help: hide(judgement.help),
      ...related.length > 0 && { related: related.map((one) => ({ ...placeOf(one.span), message: hide(one.label) })) },
      ...fix && { fix },
      excerpts: spans.map((one) => excerptOf(one, (from, to) => maskValues(secretsOf(one.file).masked(from, to)))),
      identity: identityOf(judgement, path),
    }];
  });
  // A slice of a string keeps the whole string alive, and here that is the file.
  return structuredClone(diagnostics);
}
