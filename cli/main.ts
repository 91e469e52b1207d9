import { UsageError } from "../lint/usage_error.ts";
import { maskSecrets } from "../text/secrets.ts";
import { HELP, parseCommandLine } from "./arguments.ts";
import { EXIT } from "./exit_code.ts";
import { lintCommand } from "./lint_command.ts";
import { emit, say } from "./terminal.ts";
import { VERSION } from "./version.ts";

/** Runs a command line and returns its exit code. It never throws. */
export async function main(args: readonly string[]): Promise<number> {
  try {
    const line = await parseCommandLine(args);
    // Deno then refuses any subprocess, whatever the rest of the code does.
    if ("Deno" in globalThis && !line.staged && line.since === undefined) Deno.permissions.revokeSync({ name: "run" });
    if (line.command === "lsp") return await (await import("../lsp/server.ts")).serve();
    if (line.command === "lint") return await lintCommand(line);
    if (line.command === "help" || line.command === "version") {
      await emit({}, line.command === "help" ? HELP : `lint-refspecs ${VERSION}\n`);
      return EXIT.clean;
    }
    const { explainCommand, listCommand, rulesCommand } = await import("./review_commands.ts");
    return await { list: listCommand, explain: explainCommand, rules: rulesCommand }[line.command](line);
  } catch (error) {
    const isExplained = error instanceof UsageError || (error instanceof Error && error.name === "GitError");
    say(maskSecrets(isExplained ? error.message : `failed: ${error}`));
    return EXIT.usage;
  }
}
