// Whether a program expects a command to fail, and goes on.

import { type Span, textOf } from "../../text/source.ts";
import { type Option, truthOf } from "./objects.ts";
import { type Node, pathOf } from "./syntax.ts";

const FAILING_CALL =
  /^(?:_?exit!?|abort\w*|o?die|fail\w*|fatal\w*|panic\w*|raise|reject|setFailed|bail|error|\w+_error!|write-error)$/i;

/** Whether a handler surely ends the program with an error, or hands the error on. */
export function endsInFailure(node: Node): boolean {
  switch (node.type) {
    case "block":
      return node.statements.some(endsInFailure);
    case "other":
      return node.children.some(endsInFailure);
    case "function":
      return endsInFailure(node.body());
    case "leave":
      return node.how === "throw" || (node.how === "exit" ? !isZero(node.children[0]) : node.children.some(isFailure));
    case "assign":
      return pathOf(node.target).at(-1) === "exitCode";
    case "call": {
      const path = pathOf(node.callee);
      const onlyLogs = path.length > 1 && path.at(-1)!.toLowerCase() === "error";
      const isPlainExit = /exit/i.test(path.at(-1)!) && isZero(node.args[0]);
      return FAILING_CALL.test(path.at(-1)!) && !onlyLogs && !isPlainExit;
    }
    default:
      return false;
  }
}

/** An exit with no status is one with 0. */
function isZero(node: Node | undefined): boolean {
  return node === undefined || /^0?$/.test(textOf(node.span));
}

/** What a function returns to say that it failed, as `return 1` does from a `main`. */
function isFailure(node: Node): boolean {
  return endsInFailure(node) || (node.type === "text" && /^[1-9]$/.test(node.word.text));
}

const STOPS_ON_FAILURE =
  /^(?:check|reject|exception|with_exceptions|throw\w*|must_?succeed|(?:fail|exit|raise)_?on_?\w+)$/i;
const GOES_ON =
  /^(?:ignore_?(?:return_?code|exit_?code|errors?|failures?|exitvalue)|no_?throw|warn|(?:allow|can|may)_?(?:fail\w*|errors?|all_?exit_?codes)|returnStatus|error_callback)$/i;

const LINES_AFTER = /(?:.*\n?){1,4}/y;
const READS_STATUS =
  /\.(?:returncode|exitCode|status|code|success\??|failed)(?!\w)|\berr [!=]= nil|\$\?|\$LASTEXITCODE|\berrorlevel\b/i;
const STOPS =
  /\b(?:raise|throw|exit|abort|o?die|fail|setFailed|panic|check_returncode)\b|fatal|_error!|return.*\berr\b/i;

/**
 * Whether a call's options say that it may fail, as `check=False` does. With `readsStatus`, looking at the exit status
 * says the same. Neither counts where the next lines stop the program.
 */
export function expectsFailure(options: readonly Option[], call: Span, readsStatus: boolean): boolean {
  const says = options.some(({ name, value }) =>
    truthOf(value) === false ? STOPS_ON_FAILURE.test(name) : GOES_ON.test(name)
  );
  if (!says && !readsStatus) return false;
  LINES_AFTER.lastIndex = 0;
  const after = LINES_AFTER.exec(call.file.text.slice(call.end, call.end + 400))![0];
  return READS_STATUS.test(after) ? !STOPS.test(after) : says;
}
