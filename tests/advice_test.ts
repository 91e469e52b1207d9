// The words of helps and of `list`, where their exact form is the point.
import { explainCommands } from "../lint/explanation.ts";
import { applyFixes } from "../lint/fixes.ts";
import { type Finding, lintText } from "../mod.ts";
import { assert } from "./support/assert.ts";
import { Sandbox } from "./support/sandbox.ts";

async function findingsIn(script: string, filename = "a.sh") {
  using box = new Sandbox();
  return (await lintText(script, { filename, cwd: box.root })).findings;
}

/** A script, and how each of its helps ends after the instruction. "" stands for a help in words alone. */
const HELPS: [script: string, ...endings: string[]][] = [
  ["git push -f origin HEAD~1:topic", ...Array(2).fill("`git push --force-with-lease origin HEAD~1:refs/heads/topic`")],
  ["git push -quiet -tags origin", ...Array(2).fill("`git push --quiet --tags origin`")],
  [
    "git subtree split -P lib -b out; git push origin master:out --force",
    "`git push origin out:master --force-with-lease`, which overwrites master on origin",
  ],
  ["git push -f origin -- topic", "`git push --force-with-lease origin -- topic`"],
  ["git push origin -- +topic", "`git push --force-with-lease origin -- topic`"],
  ["git push origin +topic other", "`git push --force-with-lease=topic origin topic other`"],
  ["git -C site push -fu origin topic", "`git -C site push --force-with-lease -u origin topic`"],
  ["git push --mirror --prune origin", "`git push --all origin`"],
  ["git push --force=false origin topic", "`git push origin topic`"],
  [
    "git push --tags --delete origin v0.8.0",
    "`git push --delete origin v0.8.0`, which deletes the tag v0.8.0 on origin",
  ],
  ["git push origin :refs/tag/v1", "`git push origin :refs/tags/v1`, which deletes the tag v1 on origin"],
  ["git pull --rebase false origin main", "`git pull --rebase=false origin main`"],
  ["git pull origin main --jobs 4", "`git pull origin main --jobs=4`"],
  ["git fetch -pP origin", "`git fetch -p origin`"],
  ["git checkout -b bot; git push -f origin bot main", "`git push origin +bot main`"],
  ['git push origin "$1:refs/heads/a"', '`git push origin "${1:?}:refs/heads/a"`'],
  ["git push -f origin gh-pages", ""],
  ["git push -f origin v1.2.3", ""],
  ['git push -f origin "$TAG"', ""],
  // The other mistake has no cure, so any command would still fail.
  ["git push -tags --bogus origin", "", ""],
];

for (const [script, ...endings] of HELPS) {
  Deno.test(`the helps for ${script}`, async () => {
    const shown = (await findingsIn(script)).map(({ help }) => /: (`git .*)/.exec(help)?.[1] ?? "");
    assert.deepEqual(shown, endings);
  });
}

const NO_BARE_LEASE = [
  'git push -f "$URL" topic',
  "git push -f https://example.com/a.git topic",
  'git remote add fork "$URL"; git push -f fork topic',
  'git remote set-url --push origin "$URL"; git push -f origin main',
  "git fetch origin; git push -f origin main:staging",
  "git fetch origin; git checkout -B bot origin/main; git commit -am x; git push -f origin bot",
  'git clone --depth 1 -b main "$URL" w; cd w; git push -f origin HEAD:refs/heads/stable',
];

for (const script of NO_BARE_LEASE) {
  Deno.test(`no lease that git would refuse is advised for ${script}`, async () => {
    const [finding] = await findingsIn(script);
    assert.equal(finding?.rule, "unguarded-force");
    assert.doesNotMatch(finding.help, /--force-with-lease(?!=)|--force-if-includes/);
    assert.equal(finding.fix, undefined);
  });
}

const NO_FIX = [
  "git push origin --delete origin/develop",
  "git push -f origin topic:HEAD",
  "git push -f origin 'v*'",
  "git push -f origin HEAD:refs/head/a",
  "git push -f main origin",
  "git checkout --detach; git push --prune origin HEAD:new 'refs/heads/*:*'",
  "git pull -rebase origin main",
  "git config fetch.prune true; git fetch -quiet origin 'refs/heads/*:refs/heads/*'",
  "shopt -s nullglob; git push --prune origin refs/tags/*",
  'p() { git push -quiet origin "$1"; }; p topic; p :old',
];

for (const script of NO_FIX) {
  Deno.test(`no fix makes ${script} delete or overwrite more`, async () => {
    const findings = await findingsIn(script);
    assert.ok(findings.length > 0);
    assert.deepEqual(findings.filter(({ fix, rule }) => fix && rule !== "unguarded-force"), []);
  });
}

Deno.test("two fixes that are harmless alone are not both offered where together they delete", async () => {
  const script = "git fetch -prune origin 'refs/tags/*:refs/tag/*'";
  const { text } = applyFixes(script, await findingsIn(script));
  assert.notEqual(text, "git fetch --prune origin 'refs/tags/*:refs/tags/*'");
});

Deno.test("an inserted line takes the file's line end, and an edit that two fixes share is made once", () => {
  const edits = [{ line: 1, column: 2, endLine: 1, endColumn: 2, text: "\nb" }];
  const finding = { path: "a", fix: { safe: true, edits } } as unknown as Finding;
  assert.deepEqual(applyFixes("a\r\nc\r\n", [finding, finding]), { text: "a\r\nb\r\nc\r\n", applied: 1 });
});

const SUMMARIES: [command: string, summary: string][] = [
  ["git push origin main:HEAD", "creates a branch named HEAD on origin, from main"],
  ["git push origin HEAD:v1.2.3", "updates v1.2.3 on origin to the current commit if no commit is lost"],
  ["git push origin v1.2.3", "creates the tag v1.2.3 on origin"],
  ["git fetch ../other.git", "downloads the default branch from ../other.git"],
  ["git pull --rebase=no origin main", "downloads main from origin; brings the current branch up to date with that"],
  ["git -c pull.rebase=true pull origin main", "downloads main from origin; rebases the current branch onto that"],
  ["git checkout --detach; git push", "fails: HEAD is on no branch, so git can't tell which branch to push"],
  ["git push origin main main", "fails: it names main twice"],
  ["git checkout main; git fetch origin main:main", "fails: main is checked out"],
  ["git fetch --prefetch origin main:main", "copies main from origin into refs/prefetch/main"],
];

for (const [command, summary] of SUMMARIES) {
  Deno.test(`${command} ${summary}`, async () => {
    assert.deepEqual((await explainCommands(command)).map((one) => one.summary), [summary]);
  });
}

Deno.test("a command that git refuses is not said to delete anything", async () => {
  const [refused] = await explainCommands("git push --bogus origin :old");
  assert.deepEqual(refused!.parts.at(-1), ["may delete", "nothing"]);
});

Deno.test("a remote that is added in two ways shows no placeholder", async () => {
  const script =
    'if [ "$S" ]; then git remote add $who git@a.example:$who; else git remote add $who https://b.example/$who; fi';
  const [fetch] = await explainCommands(`${script}\ngit fetch $who`);
  assert.doesNotMatch(JSON.stringify(fetch), /\uFFFC/);
});
