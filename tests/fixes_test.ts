import { Buffer } from "node:buffer";
import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { applyFixes } from "../lint/fixes.ts";
import { lintPaths, lintText } from "../mod.ts";
import { assert } from "./support/assert.ts";
import { allCaseFiles, CASES } from "./support/cases.ts";
import { Sandbox } from "./support/sandbox.ts";

Deno.test("every fix of every case still parses, and removes its finding", async () => {
  let tried = 0;
  for (const { files, title } of CASES) {
    using box = Sandbox.repository(files);
    const lint = () => lintPaths(["."], { cwd: box.root });
    const { findings } = await lint();
    for (const finding of findings.filter(({ fix }) => fix)) {
      const { edits, otherFiles = [] } = finding.fix;
      const fixed = [{ path: finding.path, edits }, ...otherFiles].map(({ path, edits }) => [
        path,
        applyFixes(files[path], [{ ...finding, fix: { safe: false, edits } }]).text,
      ]);
      box.write({ ...files, ...Object.fromEntries(fixed) });
      const after = await lint();
      const alike = (list: typeof findings) =>
        list.filter((one) => ["rule", "level", "path", "line"].every((key) => one[key] === finding[key]));
      assert.deepEqual(after.problems, [], title);
      assert.equal(alike(after.findings).length, alike(findings).length - 1, title);
      tried++;
    }
  }
  assert.ok(tried > 150, `only ${tried} fixes were tried`);
});

Deno.test("a second run changes nothing", () => {
  using box = new Sandbox(allCaseFiles());
  assert.match(box.cli(["--unsafe-fixes"]).stderr, /^lint-refspecs: applied \d{3} fixes/);
  assert.equal(box.cli(["--unsafe-fixes", "--diff"]).stdout, "");
});

const FIXES: [filename: string, before: string, after: string | undefined, safe?: boolean][] = [
  ["a.sh", "git push origin –tags", "git push origin --tags", true],
  ["a.sh", "git fetch —depth=1", "git fetch --depth=1", true],
  ["a.sh", "git push -tags origin", "git push --tags origin", true],
  ["a.sh", "git push –u origin main", "git push -u origin main", true],
  ["a.sh", "git push –force origin main", undefined],
  ["a.sh", "git push -mirror backup", undefined],
  ["a.sh", "git push -tags origin :old", undefined],
  ["a.sh", "git push -tags --prune origin", undefined],
  ["a.sh", "git push -tags $FLAGS origin", undefined],
  ["a.sh", 'git push origin "$b:HEAD"', 'git push origin "HEAD:$b"'],
  ["a.sh", "git push origin \"$b\":'HEAD'", undefined],
  ["a.sh", "s=a:HEAD; git push origin $s", undefined],
  ["a.sh", "git push origin HEAD~1:old", "git push origin HEAD~1:refs/heads/old"],
  ["a.zsh", "c=$(git rev-parse HEAD); git push origin $c:old", undefined],
  ["a.sh", "git push origin HEAD:refs/head/a", "git push origin HEAD:refs/heads/a"],
  ["a.sh", "git push origin HEAD:refs/heads/$GITHUB_REF", "git push origin HEAD:$GITHUB_REF"],
  ["a.sh", "git push -uf origin a", "git push --force-with-lease -u origin a"],
  ["a.sh", "git push origin +a", "git push --force-with-lease origin a"],
  ["a.sh", "git fetch; git push -f origin a", "git fetch; git push --force-with-lease --force-if-includes origin a"],
  ["a.sh", "git push -f https://example.com/a.git a", undefined],
  ["a.sh", "git push -f origin v1.2.3", undefined],
  [
    "a.js",
    "spawn('git', ['push', '-f', 'origin', 'a'])",
    "spawn('git', ['push', '--force-with-lease', 'origin', 'a'])",
  ],
  ["a.js", "spawn('git', ['push', '-uf', 'origin', 'a'])", undefined],
  ["a.sh", "git push origin v*", "git push origin 'refs/tags/v*'"],
  ["a.js", "exec('git push origin v*')", "exec('git push origin \"refs/tags/v*\"')"],
  ["a.sh", "sh -c 'git push origin v*'", "sh -c 'git push origin \"refs/tags/v*\"'"],
  ["package.json", '{"scripts":{"a":"git push origin v*"}}', `{"scripts":{"a":"git push origin 'refs/tags/v*'"}}`],
  [".gitlab-ci.yml", "a:\n  script: 'git push origin v*'", "a:\n  script: 'git push origin \"refs/tags/v*\"'"],
];

for (const [filename, before, after, safe = false] of FIXES) {
  Deno.test(`${filename}: ${before} becomes ${after ?? "no different"}`, async () => {
    using box = new Sandbox();
    const { findings: [finding] } = await lintText(before, { filename, cwd: box.root });
    assert.ok(finding);
    assert.equal(finding.fix && applyFixes(before, [finding]).text, after);
    assert.equal(finding.fix?.safe ?? false, safe);
  });
}

Deno.test("--fix applies only safe fixes, and --diff writes nothing and can be applied", () => {
  const text = "git push -tags\ngit push origin a:HEAD";
  using box = new Sandbox({ "a.sh": text });
  const { stdout } = box.cli(["--diff", "--unsafe-fixes"]);
  assert.equal(box.read("a.sh"), text);
  box.sh("git apply", { input: stdout });
  assert.equal(box.read("a.sh"), "git push --tags\ngit push origin HEAD:a");
  box.write({ "a.sh": text });
  assert.match(box.cli(["--fix"]).stdout, /^1 error in/m);
  assert.equal(box.read("a.sh"), "git push --tags\ngit push origin a:HEAD");
});

Deno.test("a fix keeps the encoding, the line ends and the mode, and leaves no other file", () => {
  const saved = (flag: string) => {
    const text = `# é\r\necho é; git push ${flag}\n# end\r\n`;
    return {
      "latin.sh": Buffer.from(text, "latin1"),
      "marked.sh": Buffer.from(`\uFEFF${text}`),
      "big.ps1": Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
      "little.ps1": Buffer.from(`\uFEFF${text}`, "utf16le"),
    };
  };
  using box = new Sandbox(saved("-tags"));
  chmodSync(box.path("latin.sh"), 0o751);
  assert.equal(box.cli(["--fix"]).status, 0);
  for (const [name, bytes] of Object.entries(saved("--tags"))) {
    assert.deepEqual(readFileSync(box.path(name)), bytes, name);
  }
  assert.equal(statSync(box.path("latin.sh")).mode & 0o777, 0o751);
  assert.equal(readdirSync(box.root).length, 4);
});

Deno.test("a fix never writes through a symbolic link", () => {
  using box = new Sandbox({ "outside/a.sh": "git push -tags", "tree/.git/HEAD": "" });
  symlinkSync("../outside/a.sh", box.path("tree/link.sh"));
  symlinkSync("../outside", box.path("tree/folder"));
  const { status, stderr } = box.cli(["--fix", "link.sh", "folder/a.sh"], { cwd: "tree" });
  assert.equal(status, 1);
  assert.equal(stderr.match(/not fixed: a symbolic link leads to it/g)?.length, 2);
  assert.equal(box.read("outside/a.sh"), "git push -tags");
});
