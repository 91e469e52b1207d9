// Installs the committed project in each documented way, outside the checkout. Needs the npm registry.
import { parse } from "yaml";
import { assert } from "../support/assert.ts";
import { PROJECT, type Sandbox } from "../support/sandbox.ts";
import { NpmSandbox } from "./npm_sandbox.ts";

const USER = {
  "user/deploy.sh": "git push origin a:HEAD\n",
  "user/tool.ts": "execSync('git push origin b:HEAD');\n",
  "user/tool.py": "os.system('git push origin c:HEAD')\n",
  "user/.gitlab-ci.yml": "a:\n  script: git push origin d:HEAD\n",
  "user/Dockerfile": "FROM a\nRUN git push origin e:HEAD\n",
  "user/package.json": '{ "private": true, "type": "module", "scripts": { "a": "git push origin f:HEAD" } }\n',
  "user/.lint-refspecs.ini": "exclude = old/**\n",
};

function withClone() {
  const box = new NpmSandbox(USER);
  box.sh(`git clone -q "${PROJECT}" lint-refspecs; git init -q user`);
  return box;
}

function assertLints(box: Sandbox, command: string) {
  const { status, stdout, stderr } = box.run(["bash", "-c", command], { cwd: "user" });
  assert.match(stdout, /^6 errors in \d+ files\.$/m, stderr);
  assert.equal(status, 1);
}

Deno.test("npm install of a packed tarball gives the command, and a library with types", () => {
  using box = withClone();
  const tarball = box.sh("npm install >&2; npm pack", { cwd: "lint-refspecs" }).trim();
  box.sh(`npm install ../lint-refspecs/${tarball} typescript@5.9.3`, { cwd: "user" });
  assertLints(box, "npx lint-refspecs");

  const program = (level: string) =>
    `import { lintText, type Level } from "lint-refspecs";
     const level: ${level} = (await lintText("git push -f")).findings[0].level; console.log(level);`;
  const compile = "npx tsc --strict --module nodenext --target es2022";
  box.write({ "user/right.ts": program("Level"), "user/wrong.ts": program("number") });
  assert.equal(box.sh(`${compile} right.ts && node right.js`, { cwd: "user" }), "warning\n");
  assert.match(
    box.run(["bash", "-c", `${compile} wrong.ts`], { cwd: "user" }).stdout,
    /not assignable to type 'number'/,
  );
});

Deno.test("npm install from a git URL", () => {
  using box = withClone();
  box.sh(`npm install --save-dev "git+file://${box.path("lint-refspecs")}"`, { cwd: "user" });
  assertLints(box, "npx lint-refspecs");
});

Deno.test("npm install -g from a git URL, and again over that", () => {
  using box = withClone();
  const [recipe] = /^npm install -g git.*/m.exec(box.read("lint-refspecs/docs/install.md"))!;
  const command = recipe.replace("/path/to/lint-refspecs", box.path("lint-refspecs"));
  for (const flags of ["", "", "--install-links"]) {
    box.sh(`${command} ${flags}`, { env: { npm_config_prefix: box.path("global") } });
    assertLints(box, "../global/bin/lint-refspecs");
  }
  assert.deepEqual(box.sh("ls global/lib/node_modules/lint-refspecs"), "LICENSE\nREADME.md\ndist\npackage.json\n");
});

Deno.test("deno install -g from a clone", () => {
  using box = withClone();
  const [command] = /^deno install .*/m.exec(box.read("lint-refspecs/docs/install.md"))!;
  box.sh(command, { cwd: "lint-refspecs", env: { DENO_INSTALL_ROOT: box.path("deno") } });
  assertLints(box, "../deno/bin/lint-refspecs");
});

Deno.test("a task in the user's own deno.json, also from a subfolder", () => {
  using box = withClone();
  const recipe = /```json\n([^]*?)```/.exec(box.read("lint-refspecs/docs/install.md"))![1]!;
  box.write({ "user/deno.json": recipe });
  assertLints(box, "deno run lint-refspecs");
  box.write({ "user/sub/a.sh": "git push -f" });
  assert.match(box.run(["deno", "run", "lint-refspecs", "a.sh"], { cwd: "user/sub" }).stdout, /--> a\.sh:1:10/);
});

Deno.test("the README's first command, from the clone through npx", () => {
  using box = withClone();
  assertLints(box, "cd ../lint-refspecs && npx -y deno@2.9.6 run lint-refspecs ../user");
});

Deno.test("both hooks under the real pre-commit", () => {
  using box = withClone();
  const revision = box.sh("git rev-parse HEAD", { cwd: "lint-refspecs" }).trim();
  const recipe = /```yaml\n(repos:[^]*?)```/.exec(box.read("lint-refspecs/docs/hooks-and-ci.md"))![1]!;
  box.write({
    "user/.pre-commit-config.yaml": recipe.replace("/path/to/lint-refspecs", box.path("lint-refspecs")).replace(
      "COMMIT",
      revision,
    ),
    "user/notes.md": "git push -f origin main\n",
  });
  const options = { cwd: "user", env: { PRE_COMMIT_HOME: box.path("cache") } };
  const commit = (files: string) => box.run(["bash", "-c", `git add ${files} && git commit -m x 2>&1`], options);
  box.sh("pre-commit install", options);
  const clean = commit(".pre-commit-config.yaml notes.md");
  assert.equal(clean.status, 0, clean.stdout);
  assert.match(commit("deploy.sh").stdout, /Failed[^]*backwards-refspec[^]*\(git config\)\.+Passed/);
  box.sh("git rm -q --cached deploy.sh; git config push.default matching", options);
  assert.match(commit(".lint-refspecs.ini").stdout, /\(git config\)\.+Failed[^]*matching-push/);
  assert.equal(box.sh("git rev-list --count HEAD", options), "1\n");

  box.write({ "user/--fix.sh": "git push origin g:HEAD\n" });
  assert.match(commit("-- --fix.sh").stdout, /backwards-refspec[^]*--> --fix\.sh:1/);

  const withArgs = box.read("user/.pre-commit-config.yaml")
    .replace(/^( +)- id: lint-refspecs$/m, "$&\n$1  args: [--format, concise]");
  box.write({ "user/.pre-commit-config.yaml": withArgs });
  assert.match(commit(".pre-commit-config.yaml").stdout, /^--fix\.sh:1:17: error\[backwards-refspec\]/m);
});

Deno.test("the action's script writes SARIF and then fails, and takes its inputs as text", () => {
  using box = withClone();
  const { inputs, runs: { steps: [{ run, env }] } } = parse(box.read("lint-refspecs/action.yml"));
  assert.ok(!run.includes("${{"));
  const act = (given: Record<string, string>) => {
    const filled = Object.entries<string>(env).map((
      [name, text],
    ) => [name, text.replace(/\$\{\{ inputs\.(\S+) \}\}/, (_, input) => given[input] ?? inputs[input].default)]);
    const variables = { ...Object.fromEntries(filled), GITHUB_ACTION_PATH: box.path("lint-refspecs") };
    return box.run(["bash", "-eo", "pipefail", "-c", run], { cwd: "user", env: variables });
  };
  const { status, stdout } = act({});
  assert.equal(status, 1);
  assert.match(stdout, /^::error file=deploy\.sh,line=1/m);
  assert.equal(JSON.parse(box.read("user/lint-refspecs.sarif")).runs[0].results.length, 6);

  box.write({ "user/$(touch ran) a.sh": "git push -f\n" });
  assert.equal(act({ "paths": "$(touch ran) a.sh\ntool.py", "fail-on": "never", "sarif-file": "b c.sarif" }).status, 0);
  assert.equal(JSON.parse(box.read("user/b c.sarif")).runs[0].results.length, 2);
  assert.throws(() => box.read("user/ran"));
});
