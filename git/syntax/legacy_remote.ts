import type { SourceFile } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import type { ConfigEntry, ConfigSyntax } from "./config_syntax.ts";

const LEGACY_KEYS: Readonly<Record<string, string>> = { URL: "url", Push: "push", Pull: "fetch" };

/** The settings that a file in `.git/remotes` or `.git/branches` stands for. */
export function parseLegacyRemote(file: SourceFile): ConfigSyntax {
  const [folder, name] = file.path.split("/").slice(-2);
  const text = Word.at(file);
  const entry = (key: string, value: Word, line: Word): ConfigEntry => (
    { key: `remote.${name}.${key}`, value, span: value.span, line: line.span, configured: true }
  );
  if (folder === "remotes") {
    const entries = text.pieces(/^(?:URL|Push|Pull):.*/gm).map((line) => {
      const colon = line.text.indexOf(":");
      return entry(LEGACY_KEYS[line.text.slice(0, colon)]!, line.slice(colon + 1).trim(), line);
    });
    return { entries, comments: text.pieces(/^#.*/gm).map((comment) => comment.span) };
  }
  // A branches file holds `URL#branch`, and makes a local branch of its own name follow that one.
  const [line] = text.pieces(/\S+/g);
  if (!line) return { entries: [], comments: [] };
  const [url = line, branch = "master"] = line.pieces(/[^#]+/g);
  const spell = (...parts: (Word | string)[]): Word => Word.join(parts, line.span).usedAt(line.span);
  const fetch = entry("fetch", spell("refs/heads/", branch, `:refs/heads/${name}`), line);
  return {
    entries: [entry("url", url, line), fetch, entry("push", spell("HEAD:refs/heads/", branch), line)],
    comments: [],
  };
}
