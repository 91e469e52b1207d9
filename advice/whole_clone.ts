// A cure that makes a clone fetch everything changes what the job's other commands do.
import type { Command } from "../git/clone/need.ts";
import type { Invocation } from "../git/transfer/transfer.ts";
import { lineAt, type Span } from "../text/source.ts";

function hasWord({ words }: Command, pattern: RegExp): boolean {
  return words.some(({ text }) => pattern.test(text));
}

function placeOf({ name, span }: Command, from: Span): string {
  return `the \`${name}\` on line ${lineAt(span.file, span.start)}${
    span.file === from.file ? "" : ` of ${span.file.path}`
  }`;
}

function forcesWhateverIsThere(push: Command): boolean {
  return hasWord(push, /^--mirror$/) ||
    (hasWord(push, /^(?:-\w*f\w*$|--force|--prune$|\+)/) && hasWord(push, /^--(?:tags|all|branches)$|\*/));
}

/**
 * What else has to change, or to be checked, once these `downloads` bring all history, branches and tags.
 * `invocation` is the command that needs them to.
 */
export function sideEffectsOf(downloads: readonly Span[], invocation: Invocation): string[] {
  const { commands } = invocation.job;
  const first = commands.findIndex(({ span }) => downloads.includes(span));
  const own = commands.findIndex((one) => one.invocation === invocation);
  return commands.flatMap((command, index) => {
    if (index < first || downloads.includes(command.span)) return [];
    const place = (): string => placeOf(command, invocation.site.span);
    if (command.name === "git push" && forcesWhateverIsThere(command)) {
      return `Mind that ${place()} then forces more refs`;
    }
    if (command.name !== "git fetch" && command.name !== "git pull") return [];
    const { failureHandled, guard } = command.invocation;
    if (hasWord(command, /^--unshallow$/) && !failureHandled && !guard) {
      return `Then drop --unshallow from ${place()}, since it fails in a clone that has its whole history`;
    }
    const cutsAgain = (own < 0 || index < own) && hasWord(command, /^--depth\b/);
    return cutsAgain ? `Also drop --depth from ${place()}, which would cut the history again` : [];
  });
}
