// Runs each rule's examples through the linter and through real git, and compares with what the rule's page says.
import { applyFixes } from "../lint/fixes.ts";
import { lintText } from "../mod.ts";
import { RULES } from "../rules/mod.ts";
import type { Example, Proof } from "../rules/support/rule.ts";
import { assert } from "./support/assert.ts";
import { changesIn, commandIn, lossesAmong, refsOf } from "./support/refs.ts";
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

function observe({ setup = "" }: Proof, script: string) {
  using box = new Sandbox();
  box.sh(`${REPOSITORIES}\ncd work\n${setup}`);
  const [remote, local] = [refsOf(box, "origin.git"), refsOf(box, "work")];
  const { status, stderr } = box.run(["bash", "-c", script], {
    cwd: "work",
    env: { URL: box.path("origin.git"), GITHUB_HEAD_REF: "patch-1", GIT_EDITOR: "true" },
  });
  return { status, stderr, remote: changesIn(box, "origin.git", remote), local: changesIn(box, "work", local) };
}

function runInGit(proof: Proof, example: Example) {
  const { status, stderr, remote, local } = observe(proof, example.script);
  assert.equal(status === 0, example.error === undefined, `exit status ${status}: ${stderr}`);
  assert.ok(stderr.includes(example.error ?? ""), stderr);
  assert.deepEqual(remote, example.remote ?? {});
  if (example.local) assert.deepEqual(local, example.local);
}

function asWorkflow(event: Proof["inJob"], script: string) {
  const job = `{ runs-on: ubuntu-latest, steps: [{ uses: actions/checkout@v4 }, { run: ${JSON.stringify(script)} }] }`;
  return `on: ${event === true ? "{ push: { branches: [main] } }" : event}\njobs: { job: ${job} }\n`;
}

async function findingsIn({ inJob }: Proof, script: string) {
  using box = new Sandbox();
  const { findings, problems } = await lintText(inJob ? asWorkflow(inJob, script) : script, {
    cwd: box.root,
    filename: inJob && ".github/workflows/a.yml",
  });
  assert.deepEqual(problems, []);
  return findings;
}

async function rulesReported(proof: Proof, { script }: Example) {
  return (await findingsIn(proof, script)).map(({ rule }) => rule);
}

/** The bad script with the command that its help shows, and with its fix. A fix to a checkout step can't run here. */
async function suggestionsFor(proof: Proof) {
  const { script } = proof.bad;
  const [finding] = await findingsIn(proof, script);
  const command = finding && commandIn(finding.help);
  const lines = script.split("\n");
  const verb = command?.split(" ", 2).join(" ");
  const index = proof.inJob ? lines.findLastIndex((line) => line.startsWith(`${verb}`)) : (finding?.line ?? 0) - 1;
  const withHelp = command ? [lines.with(index, command).join("\n")] : [];
  const withFix = finding?.fix && !proof.inJob ? [applyFixes(script, [finding]).text] : [];
  return [...new Set([...withHelp, ...withFix])];
}

let suggestions = 0;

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
    for (const script of await suggestionsFor(proof)) {
      suggestions++;
      Deno.test(`${name}, example ${index + 1}: git takes the suggestion ${script.replaceAll("\n", "; ")}`, async () => {
        assert.deepEqual((await findingsIn(proof, script)).filter(({ level }) => level !== "note"), []);
        const { status, stderr, remote, local } = observe(proof, script);
        // Where the good script is meant to be refused, as under a lease, the suggestion has to be as well.
        assert.equal(status === 0, proof.good.error === undefined, stderr);
        assert.ok(stderr.includes(proof.good.error ?? ""), stderr);
        assert.deepEqual(
          lossesAmong({ remote, local }),
          lossesAmong({ remote: proof.good.remote, local: proof.good.local }),
        );
      });
    }
  }
}

Deno.test("most examples have a suggestion to run", () => {
  assert.ok(suggestions > RULES.flatMap(({ proofs }) => proofs).length / 2, `only ${suggestions}`);
});
