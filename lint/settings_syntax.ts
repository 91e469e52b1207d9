import { UsageError } from "./usage_error.ts";

// The `ini` package gives no line numbers, cuts a section's name at each dot and mangles a list of quoted items.

/** One `key = value`, which a list may continue on further lines. */
export interface SettingsEntry {
  /** The text between the brackets of the section that it stands in. */
  readonly section?: string;
  readonly key: string;
  /** Without comments. Missing where the line has no `=`. */
  value?: string;
  /** The file and line, ready to put before a message. */
  readonly where: string;
}

const QUOTED = String.raw`"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|“[^”\n]*”|‘[^’\n]*’`;
const BEFORE_COMMENT = new RegExp(String.raw`^(?:(?<![\w/])(?:${QUOTED})|\\.?|[^#;\\])*`);
const WORD_ITEM = new RegExp(String.raw`(?:${QUOTED})(?![^\s,])|(?:\\ |[^\s,])+`, "g");
const COMMAND_ITEM = new RegExp(String.raw`(?:${QUOTED})(?![^\s,])|[^\s,][^\n,]*`, "g");
const ONLY_QUOTED = new RegExp(`^(?:${QUOTED})$`);

/** Brackets around a whole list, as in TOML or JSON. Those of a pattern such as `[Bb]uild/*.[ch]` are not. */
const BRACKETED = new RegExp(String.raw`^[[({]((?:${QUOTED}|[^\])}"'])*)[\])}],?$`);
const OPEN_LIST = new RegExp(String.raw`^\[(?:${QUOTED}|[^\]"'])*$`);

export function isQuoted(text: string): boolean {
  return ONLY_QUOTED.test(text);
}

export function unquoted(text: string): string {
  if (!isQuoted(text)) return text.replace(/\\([#;\\])/g, "$1");
  return text.startsWith('"') ? text.slice(1, -1).replace(/\\(["\\])/g, "$1") : text.slice(1, -1);
}

/** The items of a list. Commas and line ends separate them, and so do spaces unless the items are commands. */
export function itemsOf(value: string, kind: "words" | "commands"): string[] {
  const list = BRACKETED.exec(value)?.[1] ?? value;
  const items = list.match(kind === "words" ? WORD_ITEM : COMMAND_ITEM) ?? [];
  return items.map((item) => unquoted(item.trim()).trim()).filter((item) => item !== "" && item !== "-");
}

/** The entries of a settings file. A section's header is given too, as an entry with an empty key. */
export function parseSettings(text: string, shown: string): SettingsEntry[] {
  const entries: SettingsEntry[] = [];
  let section: string | undefined;
  for (const [index, whole] of text.split("\n").entries()) {
    const line = BEFORE_COMMENT.exec(whole)![0].trim();
    if (line === "") continue;
    const where = `${shown}:${index + 1}: `;
    const last = entries.at(-1);
    const startsEntry = /^(?:["']?[\w-]+["']?(?:\[\])?\s*=|\[[^\]]*\]$|\[rules\b)/.test(line);
    if (
      last?.value !== undefined && !startsEntry &&
      (/^\s/.test(whole) || /[,\\]$/.test(last.value) || OPEN_LIST.test(last.value))
    ) {
      last.value = `${last.value.replace(/\\$/, "")}\n${line}`.trim();
    } else if (/^\[.*\]$/.test(line)) {
      section = line.slice(1, -1).trim();
      entries.push({ section, key: "", where });
    } else {
      const [, key = "", value] = /^([^=]*)(?:=(.*))?$/s.exec(line)!;
      if (key.trim() === "") throw new UsageError(`${where}a key is missing before =`);
      entries.push({ section, key: unquoted(key.trim().replace(/\[\]$/, "")), value: value?.trim(), where });
    }
  }
  const unclosed = entries.find(({ value }) => OPEN_LIST.test(value ?? ""));
  if (unclosed) throw new UsageError(`${unclosed.where}the list has no closing ]`);
  return entries;
}
