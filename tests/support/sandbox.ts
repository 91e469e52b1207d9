import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const PROJECT = fileURLToPath(new URL("../..", import.meta.url)).replace(/\/$/, "");
export const DENO = Deno.execPath();

/** Where programs, caches and the npm registry are found. None of these changes what the linter or git does. */
const KEPT = [
  /^(?:PATH|HOME|TMPDIR|DENO_DIR|XDG_CACHE_HOME)$/,
  /^(?:npm_config_registry|https?_proxy|no_proxy)$/i,
  /^(?:DENO_CERT|DENO_TLS_CA_STORE|NODE_EXTRA_CA_CERTS|SSL_CERT_FILE|SSL_CERT_DIR)$/,
];

// Deno adds to a child's environment and never replaces it, so all else has to go from our own.
for (const name of Object.keys(process.env)) {
  if (!KEPT.some((pattern) => pattern.test(name))) delete process.env[name];
}

/** A home folder that holds only the user's .npmrc, which may name the registry that Deno's cache was filled from. */
function makeHome() {
  const home = realpathSync(mkdtempSync(join(tmpdir(), "lint-refspecs-home-")));
  addEventListener("unload", () => rmSync(home, { recursive: true, force: true }));
  const npmrc = join(homedir(), ".npmrc");
  if (existsSync(npmrc)) symlinkSync(npmrc, join(home, ".npmrc"));
  return home;
}

/** The cache that holds the dependencies already. */
export const DENO_DIR = process.env.DENO_DIR ??
  JSON.parse(spawnSync(DENO, ["info", "--json"], { encoding: "utf8" }).stdout).denoDir;

/** What every child process gets. Git sees no config but the repository's, and can reach nothing but local paths. */
export const ENVIRONMENT = {
  ...process.env,
  HOME: makeHome(),
  DENO_DIR,
  DENO_NO_UPDATE_CHECK: "1",
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_ALLOW_PROTOCOL: "file",
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test@example.com",
  LC_ALL: "C.UTF-8",
  PATH: `${dirname(DENO)}:${process.env.PATH}`,
};

/** The command line with the permissions that the task gives it. */
export const CLI = [
  DENO,
  "run",
  "-q",
  "--no-prompt",
  "--v8-flags=--no-lazy",
  "-RWE",
  "--allow-run=git",
  "--config",
  join(PROJECT, "deno.json"),
  join(PROJECT, "cli.ts"),
];

/** The same, with Deno logging each module that it loads. */
export const LOGGING_CLI = CLI.map((arg) => arg === "-q" ? "--log-level=debug" : arg);

type Files = Record<string, string | Uint8Array>;
type RunOptions = { cwd?: string; input?: string; env?: Record<string, string> };

/** A temporary folder. Declare it with `using`, and it is removed afterwards. */
export class Sandbox {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), "lint-refspecs-")));

  constructor(files: Files = {}) {
    this.write(files);
  }

  /** With just enough of a `.git` for the linter, which is much quicker than `git init`. */
  static repository(files: Files = {}) {
    return new Sandbox({ ".git/HEAD": "ref: refs/heads/main\n", ".git/config": "[core]\n\tbare = false\n", ...files });
  }

  path(name: string) {
    return join(this.root, name);
  }

  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  read(name: string) {
    return Deno.readTextFileSync(this.path(name));
  }

  run([program, ...args]: string[], { cwd = ".", input = "", env }: RunOptions = {}) {
    const options = {
      cwd: this.path(cwd),
      input,
      env: { ...ENVIRONMENT, ...env },
      maxBuffer: 1 << 28,
      timeout: 300_000,
    };
    const { status, stdout, stderr } = spawnSync(program!, args, { ...options, encoding: "utf8" });
    return { status, stdout, stderr };
  }

  /** Runs a script that has to succeed, and returns what it printed. */
  sh(script: string, options: RunOptions = {}) {
    const { status, stdout, stderr } = this.run(["bash", "-ec", script], options);
    if (status !== 0) throw new Error(`${script}\nexited ${status}:\n${stdout}${stderr}`);
    return stdout;
  }

  cli(args: string[], options: RunOptions = {}) {
    return this.run([...CLI, ...args], options);
  }

  [Symbol.dispose]() {
    rmSync(this.root, { recursive: true, force: true });
  }
}
