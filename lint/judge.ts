import { type Advice, advise, type Repair, type Ruling } from "../advice/cure.ts";
import type { Command } from "../advice/spelling.ts";
import { commandTrial, transferTrial } from "../advice/trials.ts";
import type { Command as NeedingCommand } from "../git/clone/need.ts";
import { withWords } from "../git/commands/mod.ts";
import { commandOf } from "../git/commands/transfers.ts";
import type { Cause } from "../git/syntax/refspec.ts";
import type { Policy } from "../git/transfer/targets.ts";
import type { Invocation, Job, Site, Transfer } from "../git/transfer/transfer.ts";
import { RULES } from "../rules/mod.ts";
import { type Level, reaches, worst } from "../rules/support/level.ts";
import type { Context, Verdict } from "../rules/support/rule.ts";
import type { ProjectFiles } from "../sources/project_files.ts";
import type { Reading } from "../sources/reading.ts";
import { groupBy } from "../text/group.ts";
import { contains, type Span } from "../text/source.ts";
import { inRole, type Role, roleOf } from "./file_roles.ts";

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
  const { files } = reading.around;
  const ofConfig = RULES.flatMap(({ name: rule, checkConfig }) =>
    [...checkConfig?.(reading) ?? []].map((verdict) => {
      const { at: { span }, level, message, help } = inRole({ rule, verdict }, roleOf(verdict.at, files)).verdict;
      return { rule, level, span, related: [], message, help, command: span, words: [] };
    })
  );
  const context = { policy, commands: reading.commands };
  return withAgreedFixes([
    ...ofConfig,
    ...byCommand(reading.transfers).flatMap((transfers) => judgeTransfers(transfers, context, files)),
    ...withoutEchoes(reading.commands.flatMap((command) => judgeNeeds(command, context, files))),
  ]);
}

/** In `git log $(git describe)..HEAD` both commands suffer from one cause. The inner one runs first, and is reported. */
function withoutEchoes(judgements: readonly Judgement[]): Judgement[] {
  return judgements.filter(({ rule, level, command }, index) => {
    const inner = judgements[index - 1];
    const isInside = inner && contains(command, inner.command) && !contains(inner.command, command);
    return !(isInside && inner.rule === rule && reaches(inner.level, level));
  });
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
function judgeNeeds(command: NeedingCommand, context: Context, files?: ProjectFiles): Judgement[] {
  const rulings = reportable(compareNeeds(command, context), command)
    .map((ruling) => inRole(ruling, roleOf(command, files)));
  if (rulings.length === 0) return [];
  const spelled = { ...command, verb: command.name.replace(/^git /, "") };
  const check = ({ words }: Command): Ruling<Verdict>[] =>
    reportable(compareNeeds(withWords(command, words), context), command);
  const advice = advise(commandTrial(spelled, rulings, check));
  return rulings.map((ruling, index) => place(ruling, advice[index]!, spelled));
}

/** One command gets one finding about what it needs, since the cure for one need is often that for the next. */
function compareNeeds(command: NeedingCommand, context: Context): Ruling<Verdict>[] {
  if (command.needs.length === 0 && !command.brings) return [];
  const rulings = RULES.flatMap(({ name, checkCommand }) =>
    [...checkCommand?.(command, context) ?? []].map((verdict) => ({ rule: name, verdict }))
  );
  return rulings.slice(0, 1);
}

/** The same for the transfers of one command. */
function judgeTransfers(transfers: readonly Transfer[], context: Context, files?: ProjectFiles): Judgement[] {
  let role: Role | undefined;
  const check = (versions: readonly Transfer[]): Ruling<Verdict>[] => {
    const rulings = reportable(versions.flatMap((transfer) => putRulesTo(transfer, context)), versions[0]!);
    return rulings.map((ruling) => inRole(ruling, role ??= roleOf(transfers[0]!, files)));
  };
  const rulings = check(transfers);
  if (rulings.length === 0) return [];
  const trial = transferTrial(transfers, rulings, check);
  const advice = advise(trial);
  const { refspecs, writtenAt } = transfers[0]!;
  const command = { ...trial.command, words: [...trial.command.words, ...refspecs.map(({ word }) => word)] };
  return rulings.map((ruling, index) => place(ruling, advice[index]!, command, writtenAt));
}

/** What the rules say about a transfer, for a summary that has to agree with them. */
export function verdictsOn(transfer: Transfer, policy: Policy): Verdict[] {
  return mostSpecific(putRulesTo(transfer, { policy, commands: [] })).map(({ verdict }) => verdict);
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

function reportable(rulings: readonly Ruling<Verdict>[], command: Whereabouts): Ruling<Verdict>[] {
  if (rulings.length === 0) return [];
  const placed = mostSpecific(rulings).filter(({ verdict }) => mainPlace(verdict, command));
  const { invocation } = command;
  return invocation ? oneForEachHazard(placed).map((ruling) => withTolerance(ruling, invocation)) : placed;
}

/** One mistake gets one finding, under the most specific rule. A command that git refuses harms nothing. */
function mostSpecific(rulings: readonly Ruling<Verdict>[]): Ruling<Verdict>[] {
  const key = (rule: string, { span }: Cause): string => `${rule} ${span.file.path} ${span.start}`;
  const hidden = new Set(
    rulings.filter(({ verdict }) => verdict.level !== "note").flatMap(({ rule, verdict }) =>
      RULES.find(({ name }) => name === rule)?.hides?.map((name) => key(name, verdict.at)) ?? []
    ),
  );
  const specific = rulings.filter(({ rule, verdict }) => !hidden.has(key(rule, verdict.at)));
  const isRefused = specific.some(({ verdict }) => verdict.outcome === "fails");
  return specific.filter(({ verdict }) => !(isRefused && verdict.outcome === "harms"));
}

/** A command gets the worst finding about each kind of harm, and a note about harm only if that is all there is. */
function oneForEachHazard(rulings: readonly Ruling<Verdict>[]): Ruling<Verdict>[] {
  const harms = rulings.filter(({ verdict }) => verdict.outcome === "harms");
  const loud = harms.filter(({ verdict }) => verdict.level !== "note");
  const worstOfEach = [...groupBy(loud, ({ rule }) => rule).values()]
    .map((group) => worst(group.map(({ verdict }) => verdict)));
  const kept = loud.length > 0 ? worstOfEach : [harms.at(-1)?.verdict];
  return rulings.filter(({ verdict }) => verdict.outcome !== "harms" || kept.includes(verdict));
}

/** A failure that the script or the step tolerates is at most a note. */
function withTolerance(ruling: Ruling<Verdict>, { failureHandled }: Invocation): Ruling<Verdict> {
  const { verdict } = ruling;
  const isFailure = verdict.outcome === "fails" || verdict.outcome === "may-fail";
  return isFailure && failureHandled ? { ...ruling, verdict: { ...verdict, level: "note" } } : ruling;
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
  const { at, label = "set here" } = verdict;
  const { invocation } = command;
  const span = mainPlace(verdict, command)!;
  const related = [[at, label] as const, ...verdict.related ?? []]
    .flatMap(([cause, label]) => cause ? { span: cause.span, label } : [])
    .filter((other) => !contains(other.span, span) || other.span.start < span.start);
  const ownHelp = invocation?.site.helpFor?.[rule];
  return {
    rule,
    level: verdict.level,
    span,
    related,
    message: verdict.message,
    help: ownHelp ?? advice.help,
    fix: ownHelp ? undefined : advice.fix,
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
