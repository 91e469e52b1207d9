import { execSync } from "node:child_process";

export async function publish(branch: string, { force = false } = {}): Promise<void> {
  const run = (command: string) => execSync(command, { stdio: "inherit" });
  for (const remote of ["origin"]) {
    if (!force) await run(`git push ${remote} ${branch}`);
  }
}
