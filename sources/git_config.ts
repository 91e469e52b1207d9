import { Config } from "../git/clone/config.ts";
import { type ConfigEntry, type ConfigSyntax, parseConfig } from "../git/syntax/config_syntax.ts";
import { configTransfers } from "../git/transfer/config_transfers.ts";
import { parseLegacyRemote } from "../git/syntax/legacy_remote.ts";
import { configuredRepo, type RepoState } from "../git/clone/repo_state.ts";
import { Word } from "../text/word.ts";
import { Machine } from "./machine.ts";
import type { Reader, Reading } from "./reading.ts";

/** The entries of a config file and of all that it includes, in the order in which git applies them. */
export interface ConfigFiles {
  readonly entries: readonly ConfigEntry[];
  readonly parsed: readonly ConfigSyntax[];
}

/** Judges a whole config: what plain commands would do under it, and its aliases. */
export async function readConfigFiles(
  files: ConfigFiles,
  reading: Reading,
  repo: RepoState = configuredRepo(Config.of(files.entries)),
): Promise<void> {
  const { entries, parsed } = files;
  for (const { comments, error } of parsed) {
    for (const { file, start, end } of comments) reading.comment(Word.at(file, start, end));
    if (error) reading.configErrors.push(error);
  }
  for (const entry of entries) reading.settings.push(entry);
  for (const transfer of configTransfers(repo, entries)) reading.transfers.push(transfer);

  const aliases = entries.filter(({ key, value }) =>
    key.startsWith("alias.") && /push|fetch|pull|remote/.test(value?.text ?? "")
  );
  if (aliases.length === 0) return;
  const [{ readGitAlias }, { runShell }] = await Promise.all([import("./shell/git.ts"), import("./shell/mod.ts")]);
  for (const alias of aliases) readGitAlias(new Machine(reading), alias, runShell);
}

/** Reads a config on its own, where there is no disk to follow its includes on. */
export const readConfigText: Reader = (file, reading) => {
  const syntax = parseConfig(file);
  return readConfigFiles({ entries: syntax.entries, parsed: [syntax] }, reading);
};

export const readLegacyRemote: Reader = (file, reading) => {
  const syntax = parseLegacyRemote(file);
  return readConfigFiles({ entries: syntax.entries, parsed: [syntax] }, reading);
};
