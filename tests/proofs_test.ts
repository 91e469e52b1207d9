// Runs each rule's examples through the linter and through real git, and compares with what the rule's page says.
import { lintText } from "../mod.ts";
import { RULES } from "../rules/mod.ts";
import type { Example, Proof } from "../rules/support/rule.ts";
import { assert } from "./support/assert.ts";
import { Sandbox } from "./support/sandbox.ts";

const HELPERS = `
commit() { git commit -q --allow-empty -m "work $RANDOM$RANDOM"; }
colleague_pushes() { (cd ../colleague && git checkout -q "$1" && commit && git push -q origin "$1"); }
`;

/** Origin has main, topic, shared and the tag v1.0.0. The clone in `work` has main, checked out, and topic. */
const REPOSITORIES = `${HELPERS}
git init -q --bare -b main origin.git
git init -q -b main colleague
cd colleague
git remote add origin ../origin.git
commit; commit; git tag v1.0.0
git checkout -q -b topic main; commit
git checkout -q -b shared main; commit
git push -q origin main topic shared v1.0.0
cd ..
git clone -q origin.git work
git -C work branch -q topic origin/topic
`;

function refsOf(box: Sandbox, cwd: string) {
  const lines = box.sh("git for-each-ref --format='%(refname) %(objectname) %(symref)'", { cwd }).trim().split("\n");
  return new Map(
    lines.map((line) => line.split(" ")).filter(([, , pointer]) => !pointer).map(([name, id]) => [name!, id!]),
  );
}

function changesIn(box: Sandbox, cwd: string, before: Map<string, string>) {
  const after = refsOf(box, cwd);
  const changes: Record<string, string> = {};
  for (const name of new Set([...before.keys(), ...after.keys()])) {
    const [old, now] = [before.get(name), after.get(name)];
    if (old === now) continue;
    const isKept = old && now && box.run(["git", "merge-base", "--is-ancestor", old, now], { cwd }).status === 0;
    changes[name] = !old ? "created" : !now ? "deleted" : isKept ? "advanced" : "overwritten";
  }
  return changes;
}

function runInGit({ setup = "" }: Proof, example: Example) {
  using box = new Sandbox();
  box.sh(`${REPOSITORIES}\ncd work\n${setup}`);
  const [remote, local] = [refsOf(box, "origin.git"), refsOf(box, "work")];
  const { status, stderr } = box.run(["bash", "-c", example.script], {
    cwd: "work",
    env: { URL: box.path("origin.git"), GITHUB_HEAD_REF: "patch-1" },
  });
  assert.equal(status === 0, example.error === undefined, `exit status ${status}: ${stderr}`);
  assert.ok(stderr.includes(example.error ?? ""), stderr);
  assert.deepEqual(changesIn(box, "origin.git", remote), example.remote ?? {});
  if (example.local) assert.deepEqual(changesIn(box, "work", local), example.local);
}

function asWorkflow(event: Proof["inJob"], script: string) {
  const job = `{ runs-on: ubuntu-latest, steps: [{ uses: actions/checkout@v4 }, { run: ${JSON.stringify(script)} }] }`;
  return `on: ${event === true ? "{ push: { branches: [main] } }" : event}\njobs: { job: ${job} }\n`;
}

async function rulesReported({ inJob }: Proof, { script }: Example) {
  using box = new Sandbox();
  const { findings, problems } = await lintText(inJob ? asWorkflow(inJob, script) : script, {
    cwd: box.root,
    filename: inJob && ".github/workflows/a.yml",
  });
  assert.deepEqual(problems, []);
  return findings.map(({ rule }) => rule);
}

for (const { name, proofs } of RULES) {
  Deno.test(`${name} has a proof in which git treats the two examples differently`, () => {
    assert.ok(proofs.length > 0);
    const outcome = ({ error, remote, local }: Example) => JSON.stringify([error, remote, local]);
    // The one rule that is about the linter, not about git.
    for (const { bad, good } of proofs) assert.equal(outcome(bad) === outcome(good), name === "unused-suppression");
  });

  for (const [index, proof] of proofs.entries()) {
    Deno.test(`${name}, example ${index + 1}: the bad script gets this one finding, and git does what the page says`, async () => {
      assert.deepEqual(await rulesReported(proof, proof.bad), [name]);
      runInGit(proof, proof.bad);
    });
    Deno.test(`${name}, example ${index + 1}: the good script gets none, and git does what the page says`, async () => {
      assert.deepEqual(await rulesReported(proof, proof.good), []);
      runInGit(proof, proof.good);
    });
  }
}
