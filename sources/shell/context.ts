import type * as Syntax from "unbash";

/** What the code around a command does with its status and its output. */
export interface Context {
  /** The status decides what runs next, so `set -e` ignores it. */
  readonly isTesting: boolean;
  /** The script is prepared for a failure, and goes on. */
  readonly failureHandled: boolean;
  /** The script answers a failure by ending, as in `command || exit 1`. */
  readonly exitsOnFailure: boolean;
  /** Nothing sees the status: the command is early in a pipeline, or prints another command's argument. */
  readonly losesStatus: boolean;
  /** The words being expanded belong to a plain assignment, which takes the status of its `$(…)`. */
  readonly isAssigning: boolean;
  readonly isSubstituted: boolean;
  /** The output is captured, piped or redirected. */
  readonly outputTaken: boolean;
  /** The rest of the pipeline that takes the output. */
  readonly pipedTo?: string;
  readonly errorsHidden: boolean;
  /** The code may run many times, and is replayed once. */
  readonly isInLoop: boolean;
  /** It is one round of a loop over known words. */
  readonly readsArguments: boolean;
  /** The command is the call of a method that may reorder its arguments. */
  readonly unordered: boolean;
}

export const PLAIN_CONTEXT: Context = {
  isTesting: false,
  failureHandled: false,
  exitsOnFailure: false,
  losesStatus: false,
  isAssigning: false,
  isSubstituted: false,
  outputTaken: false,
  errorsHidden: false,
  isInLoop: false,
  readsArguments: false,
  unordered: false,
};

/** The context inside a command that has these redirections. */
export function redirected(context: Context, redirects: readonly Syntax.Redirection[]): Context {
  let { outputTaken, errorsHidden } = context;
  let isOutputDropped = false;
  for (const redirect of redirects) {
    if (redirect.type !== "Redirect" || redirect.operator.startsWith("<")) continue;
    const { operator, descriptor } = redirect;
    const target = redirect.target?.value ?? "";
    const stream = descriptor?.type === "FileDescriptor" ? descriptor.value : 1;
    const isCopy = operator === ">&" && /^\d$/.test(target);
    const isBoth = operator.startsWith("&") || (operator === ">&" && !isCopy && !descriptor);
    const isDropped: boolean = target === "/dev/null" || target === "-" ||
      (isCopy && target === "1" && isOutputDropped);
    if (stream === 1 && !isCopy) [outputTaken, isOutputDropped] = [true, isDropped];
    if (stream === 2 || isBoth) errorsHidden = isDropped;
  }
  const isSame = outputTaken === context.outputTaken && errorsHidden === context.errorsHidden;
  return isSame ? context : { ...context, outputTaken, errorsHidden };
}
