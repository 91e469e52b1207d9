// For `npm install -g git+…`, npm clones the project and runs `npm install` there to get the build tools. That inner
// run inherits `-g`, so it installs no tools, and links the clone into the global folder instead.
import { execFileSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import process from "node:process";

const { name, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const { env } = process;

function isGlobalInstallFromGit() {
  const isGlobal = env.npm_config_global === "true" || env.npm_config_location === "global";
  return isGlobal && basename(process.cwd()).startsWith("git-clone");
}

/** Whether this is the inner run, whose result the outer one replaces. */
export function isThrowawayInstall() {
  return isGlobalInstallFromGit() && env._PACOTE_NO_PREPARE_ !== undefined;
}

/** The outer run would unpack the package through the link, into the clone that it then deletes. */
export function unlinkTemporaryClone() {
  if (!isGlobalInstallFromGit()) return;
  const installed = join(env.npm_config_global_prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
  const isLink = existsSync(installed) && lstatSync(installed).isSymbolicLink();
  if (!isLink || realpathSync(installed) !== realpathSync(".")) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

export function installBuildTools() {
  if (Object.keys(devDependencies).every((one) => existsSync(join("node_modules", one)))) return;
  const here = ["--global=false", "--location=project", `--prefix=${process.cwd()}`];
  const flags = ["--include=dev", "--include=optional", "--ignore-scripts", "--no-save", "--no-audit", "--no-fund"];
  const [program, ...start] = env.npm_execpath?.endsWith("npm-cli.js") ? [process.execPath, env.npm_execpath] : ["npm"];
  // Standard output stays empty: pre-commit 3 takes all that `npm pack` prints for a file name.
  execFileSync(program, [...start, "install", ...here, ...flags], { stdio: ["ignore", 2, 2] });
}
