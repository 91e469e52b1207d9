// Finding a repository's config and files, and the settings that choose among them.
import { type LintOptions, lintPaths } from "../mod.ts";
import { assert } from "./support/assert.ts";
import { Sandbox } from "./support/sandbox.ts";

const MATCHING = "[push]\n\tdefault = matching\n";
const BAD = "git push origin a:HEAD\n";

async function places(box: Sandbox, paths: string[], { cwd = ".", ...options }: LintOptions = {}) {
  const { findings, problems } = await lintPaths(paths, { ...options, cwd: box.path(cwd) });
  assert.deepEqual(problems, []);
  return findings.map(({ path }) => path);
}

Deno.test("the config is found from a subfolder, a work tree, a submodule and a bare repository", async () => {
  using box = new Sandbox();
  box.sh(`git init -q main; cd main; git commit -q --allow-empty -m a; mkdir sub; git config push.default matching
    git worktree add -q ../linked; git clone -q --bare . ../bare.git; git -C ../bare.git config push.default matching
    git init -q ../outer; cd ../outer; git submodule -q add ../main inner; git -C inner config push.default matching`);
  assert.deepEqual(await places(box, ["."], { cwd: "main/sub" }), ["../.git/config"]);
  assert.deepEqual(await places(box, ["linked"]), ["main/.git/config"]);
  assert.deepEqual(await places(box, [".git"], { cwd: "linked" }), ["../main/.git/config"]);
  assert.deepEqual(await places(box, ["bare.git"]), ["bare.git/config"]);
  assert.deepEqual(await places(box, ["outer"]), ["outer/.git/modules/inner/config"]);
});

Deno.test("beside single files the config informs, and is reported only on request", async () => {
  using box = Sandbox.repository({ ".git/config": MATCHING, "a.sh": "git push -f" });
  const levels = async (gitConfig?: boolean) =>
    (await lintPaths(["a.sh"], { cwd: box.root, gitConfig })).findings.map(({ level }) => level);
  assert.deepEqual(await levels(), ["error"]);
  assert.deepEqual(await levels(true), ["warning", "error"]);
  assert.deepEqual(await levels(false), ["warning"]);
  assert.deepEqual(await places(box, [".git/config", "."]), [".git/config", "a.sh"]);
});

Deno.test("a colleague's config is read under any name, with its includes", async () => {
  using box = new Sandbox({
    "review/theirs.txt": "[include]\n\tpath = ../more\n",
    "more": MATCHING,
    "config": MATCHING,
  });
  assert.deepEqual(await places(box, ["review/theirs.txt", "config"]), ["config", "more"]);
});

Deno.test("includeIf follows the folder and the remotes", async () => {
  using box = Sandbox.repository({ ".git/a": MATCHING, ".git/b": "[fetch]\n\tprune = no-no\n" });
  box.write({
    ".git/config":
      `[includeIf "gitdir:${box.root}/"]\n\tpath = a\n[includeIf "hasconfig:remote.*.url:https://example.com/**"]\n\tpath = b
[remote "origin"]\n\turl = https://example.com/a/b.git\n`,
  });
  assert.deepEqual(await places(box, ["."]), [".git/a", ".git/b"]);
});

Deno.test("the user's config is read only with --global", () => {
  using box = Sandbox.repository({ ".git/home/.gitconfig": MATCHING, "a.sh": "git push -f" });
  const env = {
    HOME: box.path(".git/home"),
    GIT_CONFIG_GLOBAL: "",
    XDG_CONFIG_HOME: "",
    DENO_DIR: JSON.parse(box.sh("deno info --json")).denoDir,
  };
  assert.match(box.cli([], { env }).stdout, /^1 warning in/m);
  assert.match(box.cli(["--global"], { env }).stdout, /^1 error, 1 warning in/m);
});

Deno.test("a walk passes over what git ignores, vendored code and bundles; a named path is read", async () => {
  using box = Sandbox.repository({
    ".gitignore": "*.gen.sh\n/out/\n",
    ".git/info/exclude": "mine.sh\n",
    "sub/.gitignore": "!kept.gen.sh\n",
    "a.min.js": "execSync('git push origin a:HEAD')",
    ...Object.fromEntries(
      ["a.gen.sh", "mine.sh", "out/a.sh", "vendor/a.sh", "sub/b.gen.sh", "sub/kept.gen.sh", "sub/out/a.sh"].map((
        name,
      ) => [name, BAD]),
    ),
  });
  assert.deepEqual(await places(box, ["."]), ["sub/kept.gen.sh", "sub/out/a.sh"]);
  assert.deepEqual(await places(box, ["sub"]), ["sub/kept.gen.sh", "sub/out/a.sh"]);
  assert.deepEqual(await places(box, ["a.gen.sh", "a.min.js", "out", "vendor"]), [
    "a.gen.sh",
    "a.min.js",
    "out/a.sh",
    "vendor/a.sh",
  ]);
});

Deno.test("exclusions hold from any folder, and for named files, as pre-commit passes them", async () => {
  using box = Sandbox.repository({
    ".lint-refspecs.ini": "exclude = old/**\nexclude = *.bash",
    "old/a.sh": BAD,
    "new/a.sh": BAD,
    "new/b.sh": BAD,
    "c.bash": BAD,
  });
  assert.deepEqual(await places(box, ["old/a.sh", "c.bash", "new"], { exclude: ["new/b.sh"] }), ["new/a.sh"]);
  assert.deepEqual(await places(box, [".."], { cwd: "new", exclude: ["./a.sh"] }), ["b.sh"]);
});

Deno.test("a mistake in the settings names the file, the line and the nearest right name", async () => {
  const mistakes = {
    "\nexclud = a": ":2: unknown key 'exclud'; did you mean 'exclude'?",
    "[rule]\na = off": ":1: unknown section [rule]",
    "[rules]\nunguarded-forse = off": ":2: unknown rule 'unguarded-forse'; did you mean 'unguarded-force'?",
    "[rules]\nmirror-push = warn": ":2: unknown level 'warn'; did you mean 'warning'?",
    "fail-on = eror": ":1: unknown level 'eror'; did you mean 'error'?",
  };
  for (const [text, message] of Object.entries(mistakes)) {
    using box = new Sandbox({ ".lint-refspecs.ini": text });
    await assert.rejects(
      lintPaths(["."], { cwd: box.root }),
      (error: Error) => error.message.startsWith(`.lint-refspecs.ini${message}`),
    );
  }
});

Deno.test("a protected list replaces the default one, and can take in gh-pages", async () => {
  using box = new Sandbox({
    ".lint-refspecs.ini": "protected = gh-pages ; the site\n",
    "a.sh": "git push -f origin gh-pages\ngit push -f origin main",
  });
  assert.deepEqual((await lintPaths(["."], { cwd: box.root })).findings.map(({ level }) => level), [
    "error",
    "warning",
  ]);
});

Deno.test("a repository inside another follows its own settings, if it has any", async () => {
  using box = Sandbox.repository({
    ".lint-refspecs.ini": "exclude = b.sh",
    "own/.git/HEAD": "",
    "own/.lint-refspecs.ini": "exclude = tests/**",
    "plain/.git/HEAD": "",
    ...Object.fromEntries(
      ["own/a.sh", "own/b.sh", "own/tests/a.sh", "plain/b.sh", "plain/tests/a.sh"].map((name) => [name, BAD]),
    ),
  });
  assert.deepEqual(await places(box, ["."]), ["own/a.sh", "plain/tests/a.sh"]);
});
