import { type FolderEntry, host } from "./host.ts";
import { join } from "./paths.ts";

/** What is directly inside a folder, by name. */
export function entriesOf(folder: string): FolderEntry[] {
  return [...host.readDirSync(folder)].sort((a, b) => a.name < b.name ? -1 : 1);
}

/** The regular files directly inside a folder, which need not exist. */
export function filesIn(folder: string): string[] {
  try {
    return entriesOf(folder).filter((entry) => entry.isFile).map((entry) => join(folder, entry.name));
  } catch {
    return [];
  }
}
