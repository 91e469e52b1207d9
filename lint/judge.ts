import { type Advice, advise, type Repair, type Ruling } from "../advice/cure.ts";
import type { Command } from "../advice/spelling.ts";
import { commandTrial, transferTrial } from "../advice/trials.ts";
import type { Command as NeedingCommand } from "../git/clone/need.ts";
import { withWords } from "../git/commands/mod.ts";
import { commandOf } from "../git/commands/transfers.ts";
import type { Cause } from "../git/syntax/refspec.ts";
import type { Policy } from "../git/transfer/targets.ts";
import type { Job, Site, Transfer } from "../git/transfer/transfer.ts";
import { RULES } from "../rules/mod.ts";
import type { Level } from "../rules/support/level.ts";
import type { Context, Verdict } from "../rules/support/rule.ts";
import type { Reading } from "../sources/reading.ts";
import { groupBy } from "../text/group.ts";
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
  readonly job?: Job;
  /** The words of that command, to find the credentials among them. */
  readonly words: readonly string[];
}

/** Puts every rule to everything that was read. */
export function judge(reading: Reading, policy: Policy): Judgement[] {
  const ofConfig = RULES.flatMap((rule) =>
    [...rule.checkConfig?.(reading) ?? []].map(({ at: { span }, level, message, help }) => (
      { rule: rule.name, level, span, related: [], message, help, command: span, words: [] }
    ))
  );
  const context = { policy, commands: reading.commands };
  return withAgreedFixes([
    ...ofConfig,
    ...byCommand(reading.transfers).flatMap((transfers) => judgeTransfers(transfers, context)),
    ...reading.commands.flatMap((command) => judgeNeeds(command, context)),
  ]);
}

/** The transfers of one command follow each other, and share its arguments. */
function byCommand(transfers: readonly Transfer[]): Transfer[][] {
  const commands: Transfer[][] = [];
  for (const transfer of transfers) {
    const last = commands.at(-1);
    if (last?.[0]?.args === transfer.args) last.push(transfer);
    else commands.push([transfer]);
  }
  return commands;
}

/** Places and advises on what the rules say about the needs of a command that transfers nothing. */
function judgeNeeds(command: NeedingCommand, context: Context): Judgement[] {
  const rulings = reportable(compareNeeds(command, context), command);
  if (rulings.length === 0) return [];
  const spelled = { ...command, verb: command.name.replace(/^git /, "") };
  const check = ({ words }: Command): Ruling<Verdict>[] =>
    reportable(compareNeeds(withWords(command, words), context), command);
  const advice = advise(commandTrial(spelled, rulings, check));
  return rulings.map((ruling, index) => place(ruling, advice[index]!, spelled));
}

/** One command gets one finding about what it needs, since the cure for one need is often that for the next. */
function compareNeeds(command: NeedingCommand, context: Context): Ruling<Verdict>[] {
  if (command.needs.length === 0) return [];
  const rulings = RULES.flatMap(({ name, checkCommand }) =>
    [...checkCommand?.(command, context) ?? []].map((verdict) => ({ rule: name, verdict }))
  );
  return rulings.slice(0, 1);
}

/** The same for the transfers of one command. */
function judgeTransfers(transfers: readonly Transfer[], context: Context): Judgement[] {
  const check = (versions: readonly Transfer[]): Ruling<Verdict>[] =>
    versions.flatMap((transfer) => reportable(putRulesTo(transfer, context), transfer));
  const rulings = check(transfers);
  if (rulings.length === 0) return [];
  const trial = transferTrial(transfers, rulings, check);
  const advice = advise(trial);
  const { refspecs, writtenAt } = transfers[0]!;
  const command = { ...trial.command, words: [...trial.command.words, ...refspecs.map(({ word }) => word)] };
  return rulings.map((ruling, index) => place(ruling, advice[index]!, command, writtenAt));
}

function putRulesTo(transfer: Transfer, context: Context): Ruling<Verdict>[] {
  const rulings = RULES.flatMap(({ name, check }) =>
    [...check?.(transfer, context.policy) ?? []].map((verdict) => ({ rule: name, verdict }))
  );
  // What a command needs matters only once it says what was meant.
  const isMisspelled = rulings.some(({ verdict }) => verdict.level === "error" && verdict.outcome !== "harms");
  const { invocation } = transfer;
  return invocation && !isMisspelled
    ? [...rulings, ...compareNeeds(commandOf(transfer, invocation), context)]
    : rulings;
}

type Whereabouts = Pick<Command, "span" | "invocation">;

/** One mistake gets one finding, under the most specific rule. A command that git refuses harms nothing. */
function reportable(rulings: readonly Ruling<Verdict>[], command: Whereabouts): Ruling<Verdict>[] {
  if (rulings.length === 0) return [];
  const key = (rule: string, { span }: Cause): string => `${rule} ${span.file.path} ${span.start}`;
  const hidden = new Set(
    rulings.flatMap(({ rule, verdict }) =>
      RULES.find(({ name }) => name === rule)?.hides?.map((name) => key(name, verdict.at)) ?? []
    ),
  );
  const specific = rulings.filter(({ rule, verdict }) => !hidden.has(key(rule, verdict.at)));
  const isRefused = specific.some(({ verdict }) => verdict.outcome === "fails");
  return specific.filter(({ verdict }) => !(isRefused && verdict.outcome === "harms") && mainPlace(verdict, command));
}

/**
 * A fault of the config alone is reported at the config, so it has no place in a command that it affects.
 * Where a command and the config combine, the finding stands at the command.
 */
function mainPlace({ at, related = [] }: Verdict, command: Whereabouts): Span | undefined {
  if (!command.invocation) return at.span;
  const typed = [at, ...related.map(([cause]) => cause)].flatMap((cause) => cause && !cause.configured ? cause : []);
  // The words may come from a caller in another file.
  return typed.length > 0 ? (typed.find(({ span }) => span.file === command.span.file) ?? command).span : undefined;
}

function place({ rule, verdict }: Ruling<Verdict>, advice: Advice, command: Command, writtenAt?: Site): Judgement {
  const { at, label = "set here", outcome } = verdict;
  const { invocation } = command;
  const span = mainPlace(verdict, command)!;
  const related = [[at, label] as const, ...verdict.related ?? []]
    .flatMap(([cause, label]) => cause ? { span: cause.span, label } : [])
    .filter((other) => !contains(other.span, span) || other.span.start < span.start);
  const isTolerated = invocation?.failureHandled && (outcome === "fails" || outcome === "may-fail");
  return {
    rule,
    level: isTolerated ? "note" : verdict.level,
    span,
    related,
    message: verdict.message,
    help: advice.help,
    fix: advice.fix ?? verdict.fix,
    command: invocation ? command.span : span,
    site: invocation?.site ?? writtenAt,
    job: invocation?.job,
    words: command.words.map(String),
  };
}

/** A command that runs in several states keeps a fix only if that is the right one in each of them. */
function withAgreedFixes(judgements: readonly Judgement[]): Judgement[] {
  const spelled = ({ fix }: Judgement): string | undefined =>
    fix && `${fix.safe} ${fix.edits.map(({ span, text }) => `${span.start} ${span.end} ${text}`)}`;
  const twins = groupBy(judgements, ({ rule, span }) => `${rule} ${span.start} ${span.file.path}`);
  return [...twins.values()].flatMap((group) =>
    new Set(group.map(spelled)).size === 1 ? group : group.map((one) => ({ ...one, fix: undefined }))
  );
}
