import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { LspClient } from "../tools/lsp_client.ts";
import { median } from "./measure.ts";
import type { Sample } from "./samples.ts";

const KEYSTROKES = 41;
const PAUSE_MILLISECONDS = 30;

/** The median time from a keystroke to its diagnostics, in a new server, while a comment is typed at the file's end. */
export async function editTime(command: readonly string[], { repository, path }: Sample): Promise<number> {
  const client = new LspClient(command, repository);
  await client.initialize();
  const uri = pathToFileURL(join(repository, path)).href;
  let text = `${readFileSync(join(repository, path), "utf8")}\n# `;
  await client.open(uri, text);
  const times: number[] = [];
  while (times.length < KEYSTROKES) {
    await setTimeout(PAUSE_MILLISECONDS);
    text += "a";
    const start = performance.now();
    await client.change(uri, { text });
    times.push(performance.now() - start);
  }
  await client.stop();
  return median(times);
}
