import { assert } from "./support/assert.ts";
import { CLI, Sandbox } from "./support/sandbox.ts";

const LINT = `${CLI.join(" ")} --format concise`;
const WORKFLOW = `# Deploys.
name: deploy
on: push
jobs:
  a:
    runs-on: ubuntu-latest
    steps:
      - run: git push origin a:HEAD
`;

Deno.test("the output of git config --list is read as config, in each of its forms", () => {
  using box = new Sandbox();
  box.sh(`git init -q; git config remote.Our.fork.push +refs/heads/main:refs/heads/main
    git config alias.two $'!echo\\ngit push origin a:HEAD'; git config http.extraHeader 'A: b'`);
  for (const flags of ["", "--show-origin --show-scope", "-z", "-z --show-scope --show-origin"]) {
    const { stdout } = box.run(["bash", "-c", `git config --list ${flags} | ${LINT} -`]);
    assert.match(
      stdout,
      /^stdin:5:\d+: error\[unguarded-force\].* on Our\.fork.*\nstdin:7:17: error\[backwards-refspec\].*\n$/,
      flags,
    );
  }
});

Deno.test("a patch gets a pointer to --since, and a script that holds one is linted", () => {
  using box = new Sandbox({ "a.sh": "echo\n" });
  box.sh("git init -q; git add .; git commit -qm a; echo git push -f >> a.sh; git commit -qam b");
  for (
    const patch of ["git diff HEAD~", "git show --color", "git format-patch -1 --stdout", "diff -u /dev/null a.sh"]
  ) {
    const { status, stderr } = box.run(["bash", "-c", `${patch} | ${LINT} -`]);
    assert.equal(status, 2, patch);
    assert.match(stderr, /this is a patch.*--since/);
  }
  const input = `git apply <<'END'\n${box.sh("git diff HEAD~")}END\ngit push origin a:HEAD\n`;
  assert.equal(box.cli(["-"], { input }).status, 1);
});

Deno.test("a workflow is known by its shape, and a script that writes one is still a script", () => {
  using box = new Sandbox();
  const places = (input: string) => box.cli(["-", "--format=concise"], { input }).stdout.match(/^stdin:\d+:\d+/gm);
  assert.deepEqual(places(WORKFLOW), ["stdin:8:30"]);
  assert.deepEqual(places("deploy:\n  script:\n    - git push origin a:HEAD\n"), ["stdin:3:23"]);
  assert.deepEqual(places(`cat > a.yml <<END\n${WORKFLOW}END\ngit push origin a:HEAD\n`), ["stdin:11:17"]);
});

Deno.test("<(…) and /dev/stdin are read to their end, also beside a file", () => {
  using box = new Sandbox({ "a.yml": WORKFLOW });
  const slow = "echo echo; sleep 0.3; echo git push origin b:HEAD";
  const { status, stdout } = box.run(["bash", "-c", `${LINT} <(${slow}) <(cat a.yml) a.yml`]);
  assert.equal(status, 1);
  assert.match(stdout, /^a\.yml:8:30.*\npipe-\d+:2:17.*\npipe-\d+:8:30.*\n$/);
  assert.match(box.cli(["/dev/stdin"], { input: WORKFLOW }).stdout, /--> stdin:8:30/);
});
