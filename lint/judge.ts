import type { Cause } from "../git/syntax/refspec.ts";
import type { Policy } from "../git/transfer/targets.ts";
import type { Site, Transfer } from "../git/transfer/transfer.ts";
import { RULES } from "../rules/mod.ts";
import type { Level } from "../rules/support/level.ts";
import type { Repair, Rule, Verdict } from "../rules/support/rule.ts";
import type { Reading } from "../sources/reading.ts";
import { contains, type Span } from "../text/source.ts";

/** A rule's verdict, at the place where it will be reported. */
export interface Judgement {
  readonly rule: string;
  readonly level: Level;
  readonly span: Span;
  readonly related: readonly { readonly span: Span; readonly label: string }[];
  readonly message: string;
  readonly help: string;
  readonly fix?: Repair;
  /** The command or config entry that it belongs to. */
  readonly command: Span;
  readonly site?: Site;
  /** The words of that command, to find the credentials among them. */
  readonly words: readonly string[];
}

/** Puts every rule to everything that was read. */
export function judge(reading: Reading, policy: Policy): Judgement[] {
  const ofConfig = RULES.flatMap((rule) =>
    [...rule.checkConfig?.(reading) ?? []].map(({ at: { span }, ...verdict }) => (
      { ...verdict, rule: rule.name, span, related: [], command: span, words: [] }
    ))
  );
  return [...ofConfig, ...reading.transfers.flatMap((transfer) => judgeTransfer(transfer, policy))];
}

function judgeTransfer(transfer: Transfer, policy: Policy): Judgement[] {
  const verdicts: { rule: Rule; verdict: Verdict }[] = [];
  const hidden = new Set<string>();
  const key = (rule: string, { span }: Cause): string => `${rule} ${span.file.path} ${span.start}`;
  for (const rule of RULES) {
    for (const verdict of rule.check?.(transfer, policy) ?? []) {
      verdicts.push({ rule, verdict });
      for (const name of rule.hides ?? []) hidden.add(key(name, verdict.at));
    }
  }
  return verdicts.filter(({ rule, verdict }) => !hidden.has(key(rule.name, verdict.at)))
    .flatMap(({ rule, verdict }) => place(rule, verdict, transfer) ?? []);
}

/**
 * A fault of the config alone is reported at the config, so it is dropped here for each command that it affects.
 * Where a command and the config combine, the finding stands at the command.
 */
function place(rule: Rule, verdict: Verdict, transfer: Transfer): Judgement | undefined {
  const { level, message, help, at, label = "set here" } = verdict;
  const { invocation } = transfer;
  const isInCommand = ({ configured, span }: Cause): boolean => !configured && span.file === transfer.span.file;
  const others = (verdict.related ?? []).flatMap(([cause, label]) => cause ? { cause, label } : []);
  const main = !invocation || isInCommand(at) ? at : others.find(({ cause }) => isInCommand(cause))?.cause;
  if (!main) return undefined;
  const { span } = main;
  const related = [{ cause: at, label }, ...others].filter(({ cause }) =>
    !contains(cause.span, span) || cause.span.start < span.start
  )
    .map(({ cause, label }) => ({ span: cause.span, label }));
  const fix = verdict.fix?.edits.every((edit) => edit.span.file === span.file) ? verdict.fix : undefined;
  return {
    rule: rule.name,
    level,
    span,
    related,
    message,
    help,
    fix,
    command: invocation ? transfer.span : span,
    site: invocation?.site ?? transfer.writtenAt,
    words: [...transfer.args.words, ...transfer.refspecs.map((refspec) => refspec.word)].map(String),
  };
}
