import { createHash } from "node:crypto";
import type { Diagnostic } from "../lint/types.ts";

export function hashOf(...parts: readonly string[]): string {
  return createHash("sha256").update(parts.join("\0")).digest("hex").slice(0, 32);
}

/** One for each finding, unique in the run and the same wherever its line moves. Twins are told apart by their order. */
export function fingerprintsOf(findings: readonly Diagnostic[]): string[] {
  const seen = new Map<string, number>();
  return findings.map(({ rule, identity: { path, rawCode } }) => {
    const hash = hashOf(rule, path, rawCode);
    seen.set(hash, (seen.get(hash) ?? 0) + 1);
    return hashOf(hash, String(seen.get(hash)));
  });
}
