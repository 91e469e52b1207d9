// The language server, through the protocol.
import { TextDocument } from "vscode-languageserver-textdocument";
import { assert } from "./support/assert.ts";
import { TestEditor } from "./support/editor.ts";
import { LOGGING_CLI, Sandbox } from "./support/sandbox.ts";

const BAD = "git push origin main:HEAD";
const IGNORE = "lint-refspecs-ignore backwards-refspec";

const codes = (diagnostics) => diagnostics.map(({ code }) => code);
const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });
const applied = (text, edits) => TextDocument.applyEdits(TextDocument.create("", "", 0, text), edits);

function workflow(event, steps) {
  return `on: ${event}\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - uses: actions/checkout@v4\n${steps}`;
}

Deno.test("diagnostics follow the unsaved text, in UTF-16 columns, and go when it closes", async () => {
  using box = Sandbox.repository({ "é a.sh": "true\n" });
  await using editor = await TestEditor.start(box);
  const [found, ...more] = await editor.type("é a.sh", `true\r\necho 😀; ${BAD}\r\n`);
  assert.deepEqual([found.code, found.severity, found.source, more], ["backwards-refspec", 1, "lint-refspecs", []]);
  assert.deepEqual(found.range, range(1, 25, 34));
  assert.match(found.message, /\nhelp: .*HEAD:main/);

  const uri = editor.uri("é a.sh");
  assert.deepEqual((await editor.client.change(uri, { range: found.range, text: "main" })).diagnostics, []);
  const [forced] = await editor.type("é a.sh", "git push -f origin main\n");
  assert.deepEqual(forced.relatedInformation[0].location, { uri, range: range(0, 9, 11) });
  await editor.notify("didClose", "é a.sh");
  assert.deepEqual(await editor.shown("é a.sh"), []);
  assert.equal(box.read("é a.sh"), "true\n");
  assert.equal(await editor.client.stop(), 0);
});

Deno.test("after a burst of edits, the diagnostics are those of the last", async () => {
  using box = new Sandbox();
  await using editor = await TestEditor.start(box);
  for (let count = 0; count < 50; count++) editor.type("a.sh", `${BAD}\n`.repeat(count)).catch(() => {});
  assert.equal((await editor.type("a.sh", `${BAD}\n`.repeat(3))).length, 3);
  assert.equal((await editor.shown("a.sh")).length, 3);
});

Deno.test("a document's kind comes from its name, its first line or the editor", async () => {
  using box = Sandbox.repository({ ".lint-refspecs.ini": "exclude = old/**\n" });
  await using editor = await TestEditor.start(box);
  const count = async (...args) => (await editor.type(...args)).length;
  assert.equal(await count("new/folder/a.py", `os.system("${BAD}")`), 1);
  assert.equal(await count("tool", `#!/bin/sh\n${BAD}`), 1);
  assert.equal(await count("sourced", BAD, "sh"), 1);
  assert.equal(await count("untitled:Untitled-1", BAD, "shellscript"), 1);
  assert.equal(await count(".git/config", '[remote "a"]\n\turl = ../a\n\tpush = main:HEAD\n', "gitconfig"), 1);
  assert.equal(await count("notes.txt", BAD, "plaintext"), 0);
  assert.equal(await count("old/a.sh", BAD, "sh"), 0);
});

Deno.test("a quick fix removes its finding, and only a safe one is preferred", async () => {
  using box = new Sandbox();
  await using editor = await TestEditor.start(box);
  for (
    const [text, fixed, isSafe] of [[BAD, "git push origin HEAD:main", false], [
      "git push -tags",
      "git push --tags",
      true,
    ]]
  ) {
    const [found] = await editor.type("a.sh", text);
    const [{ title, kind, isPreferred, edit, diagnostics }] = await editor.actions("a.sh", found.range);
    assert.match(title, /^Fix /);
    assert.deepEqual([kind, isPreferred, diagnostics], ["quickfix", isSafe, [found]]);
    assert.equal(applied(text, edit.changes[editor.uri("a.sh")]), fixed);
    assert.deepEqual(await editor.actions("a.sh", range(5, 0, 0)), []);
    const context = { diagnostics: [], only: ["refactor"] };
    assert.deepEqual(await editor.request("codeAction", "a.sh", { range: found.range, context }), []);
  }
});

/** Each file with its ignore comment in place. The test takes that line out, and expects the action to put it back. */
const WITH_COMMENT = {
  "a.sh": `#!/bin/sh\nif true; then\n  # ${IGNORE}\n  ${BAD}\nfi\n`,
  "continued.sh": `# ${IGNORE}\ntrue &&  \\\n  git push \\\n    origin main:HEAD\n`,
  "crlf.sh": `true\r\n# ${IGNORE}\r\n${BAD}\r\n`,
  "a.ts": `function a() {\n  // ${IGNORE}\n  execSync("${BAD}");\n}\n`,
  "template.js": `// ${IGNORE}\nexecSync(\`\n  ${BAD}\n\`);\n`,
  "a.py": `# ${IGNORE}\nsubprocess.run(["git", "push",\n    "origin", "main:HEAD"])\n`,
  "a.ps1": `# ${IGNORE}\ngit push \`\n  origin main:HEAD\n`,
  "a.cmd": `rem ${IGNORE}\r\ngit push ^\r\n  origin main:HEAD\r\n`,
  "Jenkinsfile": `node {\n  // ${IGNORE}\n  sh '${BAD}'\n}\n`,
  "Makefile": `a:\n\ttrue\n# ${IGNORE}\n\t${BAD}\n`,
  "justfile": `a:\n    # ${IGNORE}\n    ${BAD}\n`,
  "Dockerfile": `FROM a\n# ${IGNORE}\nRUN true \\\n && ${BAD}\n`,
  "deno.jsonc": `{ "tasks": {\n  // ${IGNORE}\n  "a": "${BAD}"\n} }\n`,
  "a.gitconfig": `[remote "a"]\n\t# ${IGNORE}\n\tpush = main:HEAD\n`,
  "RELEASING.md": `Run:\n\n\`\`\`sh\n# ${IGNORE}\n${BAD}\n\`\`\`\n`,
  ".github/workflows/plain.yml": workflow("push", `      # ${IGNORE}\n      - run: ${BAD}\n`),
  ".github/workflows/block.yml": workflow("push", `      - run: |\n          # ${IGNORE}\n          ${BAD}\n`),
  ".github/workflows/folded.yml": workflow("push", `      # ${IGNORE}\n      - run: >\n          ${BAD}\n`),
  ".github/workflows/cmd.yml": workflow(
    "push",
    `      - shell: cmd\n        run: |\n          rem ${IGNORE}\n          ${BAD}\n`,
  ),
  ".github/workflows/script.yml": workflow(
    "push",
    `      - uses: actions/github-script@v7\n        with:\n          script: |\n            // ${IGNORE}\n` +
      `            await exec.exec("${BAD}")\n`,
  ),
};

Deno.test("ignoring a finding writes a comment in the file's own syntax, where it changes no command", async (t) => {
  using box = Sandbox.repository();
  await using editor = await TestEditor.start(box);
  const ignoreAction = async (name, text) => {
    const found = (await editor.type(name, text)).find(({ code }) => code === "backwards-refspec");
    return (await editor.actions(name, found.range)).find(({ title }) => title.startsWith("Ignore this backwards"));
  };
  for (const [name, expected] of Object.entries(WITH_COMMENT)) {
    await t.step(name, async () => {
      const text = expected.replace(/^.*lint-refspecs-ignore.*\r?\n/m, "");
      const { edit } = await ignoreAction(name, text);
      assert.equal(applied(text, edit.changes[editor.uri(name)]), expected);
      assert.ok(!codes(await editor.type(name, expected)).includes("backwards-refspec"));
      await editor.notify("didClose", name);
    });
  }
  assert.equal(await ignoreAction("package.json", `{ "scripts": {\n"a": "${BAD}" } }`), undefined);
});

Deno.test("a hover says what the command under it does, without its secrets", async () => {
  using box = new Sandbox();
  await using editor = await TestEditor.start(box);
  await editor.type(
    "a.sh",
    "echo git push\ngit push \\\n  origin :old\ngit fetch https://me:hunter2pass@example.com/a main\n",
  );
  const hover = (line) => editor.request("hover", "a.sh", { position: { line, character: 4 } });
  assert.equal(await hover(0), null);
  assert.deepEqual((await hover(2)).contents, { kind: "plaintext", value: "git push: deletes old on origin" });
  assert.match((await hover(3)).contents.value, /^git fetch: (?!.*hunter2).*main/);
  assert.equal(await editor.request("hover", "closed.sh", { position: { line: 0, character: 0 } }), null);
});

Deno.test("bad settings, baselines and texts are shown, and the server goes on", async () => {
  using box = Sandbox.repository({ ".lint-refspecs.ini": "colour = red\n" });
  await using editor = await TestEditor.start(box);
  const [trouble, found] = await editor.type("a.sh", BAD);
  assert.match(trouble.message, /^\.lint-refspecs\.ini:1: unknown key/);
  assert.equal(found.code, "backwards-refspec");

  const afterSaving = async (files) => {
    box.write(files);
    await editor.notify("didSave", "a.sh");
    return await editor.shown("a.sh");
  };
  const [broken] = await afterSaving({ ".lint-refspecs.ini": "baseline = b.json\n", "b.json": "{" });
  assert.match(broken.message, /^b\.json: can't read the baseline/);
  const entry = { path: "a.sh", rule: "backwards-refspec", level: "error", code: BAD, count: 1 };
  assert.deepEqual(await afterSaving({ "b.json": JSON.stringify({ version: 1, findings: [entry] }) }), []);
  const [note] = await afterSaving({ ".lint-refspecs.ini": "[rules]\nbackwards-refspec = note\n" });
  assert.equal(note.severity, 3);

  const [unparsed] = await editor.type("a.py", "x = 1\ny = = 2\nos.system('git push')\n");
  assert.match(unparsed.message, /can't parse/);
  assert.equal(unparsed.range.start.line, 1);
  assert.notDeepEqual(await editor.type("deep.sh", `${"$(".repeat(50_000)}git push`), []);
  await editor.type("binary.sh", "git push \0\ud800");
  editor.client.server.stdin.write("Content-Length: 3\r\n\r\n{{{");
  await editor.client.connection.sendNotification("textDocument/didOpen", {});
  await assert.rejects(editor.client.connection.sendRequest("textDocument/hover", {}));
  await assert.rejects(editor.client.connection.sendRequest("no/such/method"));
  assert.deepEqual(codes(await editor.type("b.sh", BAD)), ["backwards-refspec"]);
});

Deno.test("the server ends when the editor goes away, and says so in its exit code", async () => {
  using box = new Sandbox();
  const editor = await TestEditor.start(box);
  editor.client.server.stdin.end();
  assert.equal(await editor.client.exited, 1);
});

Deno.test("an ordinary run doesn't load the language server", () => {
  using box = new Sandbox({ "a.sh": BAD });
  const { stderr } = box.run([...LOGGING_CLI, "a.sh"]);
  assert.match(stderr, /lint\/linter\.ts/);
  assert.doesNotMatch(stderr, /lsp\/(?:editor|publisher)\.ts/);
});

Deno.test("an unsaved workflow updates the scripts that it calls, open or not", async () => {
  const name = ".github/workflows/a.yml";
  const steps = "      - run: ./open.sh\n      - run: ./closed.sh\n";
  const saved = workflow("{ push: { branches: [main] } }", steps);
  using box = Sandbox.repository({ [name]: saved, "open.sh": "git push\n", "closed.sh": "git pull\n" });
  await using editor = await TestEditor.start(box);
  const both = async () => [codes(await editor.shown("open.sh")), codes(await editor.shown("closed.sh"))];
  await editor.type("open.sh", "git push\n");
  await editor.type(name, saved);
  assert.deepEqual(await both(), [[], []]);

  await editor.type(name, workflow("pull_request", steps));
  assert.deepEqual(await both(), [["detached-head"], ["detached-head"]]);
  const [{ relatedInformation }] = await editor.shown("open.sh");
  assert.ok(relatedInformation.some(({ location }) => location.uri === editor.uri(name)));

  await editor.type(name, workflow("pull_request", "      - run: ./open.sh\n"));
  assert.deepEqual(await both(), [["detached-head"], []]);
  await editor.notify("didClose", name);
  assert.deepEqual(await both(), [[], []]);
});

Deno.test("a quick fix can edit the workflow that checks out too little for a script", async () => {
  const name = ".github/workflows/a.yml";
  const text = workflow("push", "      - run: ./a.sh\n").replaceAll("\n", "\r\n");
  using box = Sandbox.repository({ [name]: text });
  await using editor = await TestEditor.start(box);
  const [found] = await editor.type("a.sh", "git diff HEAD~1 HEAD\n");
  const [{ title, edit }] = await editor.actions("a.sh", found.range);
  assert.match(title, /^Fix shallow-history in \.github\/workflows\/a\.yml/);
  const fixed = applied(text, edit.changes[editor.uri(name)]);
  assert.match(fixed, /with:\r\n +fetch-depth: \d\r\n/);
  await editor.type(name, fixed);
  assert.deepEqual(await editor.shown("a.sh"), []);
});
