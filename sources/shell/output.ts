import type { Hole } from "../../text/hole.ts";

const OUTPUTS: ReadonlyMap<string, Partial<Hole>> = new Map<string, Partial<Hole>>([
  ["splitsh-lite", { kind: "commit", empty: "on-failure" }],
  ..."date mktemp pwd whoami hostname uname uuidgen".split(" ").map((name) => [name, { empty: "never" }] as const),
  ..."echo printf basename".split(" ").map((name) => [name, { empty: "unknown" }] as const),
]);

/** What is known of the text that a program other than git prints. */
export function programOutput(program: string): Partial<Hole> {
  return OUTPUTS.get(program.slice(program.lastIndexOf("/") + 1)) ?? {};
}

/** What is known of a command's output once it went through the rest of a pipeline. */
export function filteredOutput(first: Partial<Hole>, filters: readonly string[], pipefail: boolean): Partial<Hole> {
  const keepsText = filters.every((filter) => /^(?:head|tail|tr|xargs|tee|cat)\b/.test(filter));
  const takesFirstField = first.emptyOnSuccess !== undefined &&
    /^cut -f ?1$|^awk .\{ ?print \$1 ?\}.$/.test(filters[0] ?? "");
  if (first.empty !== "on-failure") return keepsText ? first : { role: first.role };
  const known = keepsText ? first : takesFirstField ? { kind: "commit" as const } : {};
  return { ...known, empty: "on-failure", emptyOnSuccess: first.emptyOnSuccess || !pipefail };
}
