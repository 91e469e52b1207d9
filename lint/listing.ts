import { describeHoldings } from "../advice/holdings.ts";
import { remoteOf } from "../advice/summary.ts";
import type { Command } from "../git/clone/need.ts";
import { fullText } from "../git/syntax/refspec.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { cover, regionOf } from "../text/source.ts";
import { behaviourOf } from "./behaviour.ts";
import { withoutSecrets } from "./diagnostics.ts";
import type { Listed } from "./types.ts";

/** A row for each checkout and clone, with what it brings. */
export function listCheckouts(commands: readonly Command[]): Listed[] {
  const rows = new Map<string, Listed>();
  for (const { name, span, words, brings } of commands) {
    if (!brings || name === "git init") continue;
    const { line, endLine } = regionOf(span);
    const summary = withoutSecrets(describeHoldings(brings), words.map(String), [span.file]);
    const command = name === "git clone" ? "clone" : "checkout";
    const remote = brings.config.remotes.at(-1) ?? "origin";
    rows.set(`${span.start} ${summary}`, {
      path: span.file.path,
      line,
      endLine,
      command,
      remote,
      refspecs: [],
      summary,
    });
  }
  return structuredClone([...rows.values()]);
}

/** A row for each command, and for each remote that has refspecs in a config. */
export function listTransfers(transfers: readonly Transfer[]): Listed[] {
  const rows = new Map<string, Listed>();
  for (const transfer of transfers) {
    const written = transfer.refspecs.filter((refspec) => refspec.written);
    const own = written.filter((refspec) => refspec.span.file === transfer.span.file);
    if (!transfer.invocation && own.length === 0 && !transfer.mirror) continue;
    const isWrittenHere = transfer.invocation || transfer.writtenAt || own.length === 0;
    const span = isWrittenHere
      ? transfer.invocation?.spelledAt ?? transfer.span
      : own.map((refspec) => refspec.span).reduce(cover);
    const words = [...transfer.args.words, ...written.map((refspec) => refspec.word)].map(String);
    const masked = (text: string): string => withoutSecrets(text, words, [span.file]);
    const { line, endLine } = regionOf(span);
    const summary = masked(behaviourOf(transfer).summary);
    const key = `${span.file.path} ${span.start} ${transfer.everyRemote || summary}`;
    if (rows.has(key)) continue;
    rows.set(key, {
      path: span.file.path,
      line,
      endLine,
      command: transfer.command,
      remote: masked(remoteOf(transfer)),
      refspecs: written.map((refspec) => masked(`${fullText(refspec)}`)),
      summary,
    });
  }
  return structuredClone([...rows.values()]);
}
