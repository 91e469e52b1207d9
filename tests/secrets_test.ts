import { maskSecrets } from "../text/secrets.ts";
import { assert } from "./support/assert.ts";
import { Sandbox } from "./support/sandbox.ts";

Deno.test("a secret is masked however it is written", () => {
  const texts = [
    "GH_TOKEN=hunter2 git push",
    'env GITHUB_TOKEN="x hunter2" git push',
    "export MYSQL_PWD='hunter2'",
    'execSync("GH_TOKEN=\\"hunter2\\" git push")',
    'execSync("GH_TOKEN=" + "hunter2" + " git push")',
    'execSync("git push", { env: { GH_TOKEN: "hunter2" } })',
    'run(["git", "push"], env={"GH_TOKEN": "hunter2"})',
    'os.environ["GH_TOKEN"] = "hunter2"',
    'const apiKey: string = "hunter2";',
    'const token = process.env.TOKEN ?? "hunter2";',
    'password = os.getenv("P", "hunter2")',
    "$env:GH_TOKEN = 'hunter2'",
    "    GH_TOKEN: hunter2",
    "TOKEN ?= hunter2",
    "ENV GH_TOKEN hunter2",
    'set "GH_TOKEN=hunter2"',
    ': "${GH_TOKEN:-hunter2}"',
    "AUTH=$(echo -n bot:hunter2 | base64)",
    'git -c http.extraHeader="Authorization: Bearer hunter2" push',
    "git -c 'http.https://example.com/.extraheader=AUTHORIZATION: basic hunter2' push",
    "git -c http.extraHeader=X-Key:hunter2 push",
    "git -c http.extraHeader=Authorization:\\ Bearer\\ hunter2 push",
    'git config http.extraHeader "X-Mine: a hunter2"',
    "\textraHeader = X-Mine: hunter2",
    'GIT_CONFIG_VALUE_0="Authorization: token hunter2" git push',
    '["git", "-c", "http.extraHeader=Authorization: Bearer " + "hunter2", "push"]',
    'H=hunter2\ngit -c http.extraHeader="$H" push',
    'X=hunter2\ngit -c http.extraHeader="Authorization: Basic $(echo -n "bot:$X" | base64)" push',
    `git -c credential.helper='!f() { echo password=hunter2; }; f' push`,
    "sshpass -p hunter2 git push",
    "curl -s -u bot:hunter2 example.com; git push",
    "echo machine example.com login bot password hunter2 > .netrc",
    "echo ghp_hunter2hunter2 | gh auth login; git push",
    'url = "https://bot:" + "hunter2" + "@example.com"',
    'url = ("https://bot:"\n  "hunter2"\n  "@example.com")',
    'url = "https://" +\n  "bot:hunter2@example.com"',
    'url = "https://bot:%s@example.com" % "hunter2"',
    'url = "https://{}:{}@example.com".format("bot", "hunter2")',
    "printf 'https://%s:%s@example.com' bot hunter2",
    "git push https://bot:hunter2\\\nrest@example.com",
    "git push https://bot:\\\nhunter2@example.com",
    'git push "https://bot:"hunter2"@example.com"',
    "P=hunter2\ngit push https://bot:$P@example.com",
    'A=hunter2; B="$A"; git push "https://${B}@example.com"',
    'C=bot:hunter2; git push "https://$C@example.com"',
    'x = "hunter2"\nrun(f"git push https://bot:{x}@example.com")',
    'const x = "hunter2"; run("git push https://bot:" + x + "@example.com")',
    "const x = 'hunter2'; run(`git push https://bot:${x}@example.com`)",
    "env:\n  P: hunter2\nrun: git push https://bot:${{ env.P }}@example.com",
    "P := hunter2\na:\n\tgit push https://bot:$(P)@example.com",
  ];
  assert.deepEqual(
    texts.map(maskSecrets).filter((masked) => masked.includes("hunter2") || !masked.includes("***")),
    [],
  );
});

Deno.test("what is no secret stays", () => {
  const texts = [
    "GH_TOKEN=$TOKEN git push origin token:main",
    'GH_TOKEN="${{ secrets.GITHUB_TOKEN }}" git push',
    "GH_TOKEN=$(gh auth token) git push",
    "GH_TOKEN= git push",
    "GIT_ASKPASS=./ask TOKEN_FILE=a PATH=/bin PWD=/a git push",
    'git -c http.extraHeader="Authorization: Bearer $TOKEN" push -f origin main',
    "git -c http.extraHeader= push -f origin main",
    "git config --unset http.extraHeader && git push -f origin main",
    "git push --force-with-lease=auth:abc origin fix-token",
    "this overwrites fix-token: others lose their commits",
    "persist-credentials: false\nid-token: write",
    "U=deploy; git push ssh://$U@example.com/a.git",
    "git push https://example.com:8080/a.git a@{1}:b",
    'B=main; git push "https://x-access-token:${TOKEN}@example.com/a.git" "$B"',
    'run(["git", "push", "https://example.com/a.git", "main@{1}:main"])',
    "token = get_token()",
    "$token = Get-Token",
  ];
  assert.deepEqual(texts.map(maskSecrets), texts);
});

Deno.test("no secret reaches a report, a list, a diff or a baseline", () => {
  using box = Sandbox.repository({
    "a.sh": `GH_TOKEN=hunter2 git push -tags origin
git -c http.extraHeader="Authorization: Bearer hunter2" push -f origin main
P=swordfish; B=main:HEAD; git push "https://bot:$P@example.com/a.git" "$B"
git push -f https://bot:hunter2\\
swordfish@example.com/a.git main
git push origin "https://bot:$P@example.com/a.git"
`,
    "b.py": `import os
x = "swordfish"; b = "a:HEAD"
os.system("git push https://bot:" + x + "@example.com/a.git " + b)
os.system("git push -f https://bot:"
  "hunter2" "@example.com/a.git main")
`,
    ".git/config": '[alias]\n\tup = "!GH_TOKEN=hunter2 git push -f origin main"\n',
  });
  box.cli(["--write-baseline", "base.json"]);
  const commands = [
    ...["text", "concise", "json", "sarif", "github", "gitlab"].map((format) => ["-v", "--format", format]),
    ["list"],
    ["list", "--format", "json"],
    ["--diff", "--unsafe-fixes"],
    [
      "explain",
      "P=swordfish; GH_TOKEN=hunter2 git -c http.extraHeader='A: hunter2' push -f https://a:$P@example.com main",
    ],
  ];
  for (const args of commands) {
    const { stdout, stderr } = box.cli(args);
    assert.match(stdout, /\*\*\*/, args.join(" "));
    assert.doesNotMatch(stdout + stderr, /hunter2|swordfish/, args.join(" "));
  }
  assert.match(box.read("base.json"), /GH_TOKEN=\*\*\*/);
  assert.doesNotMatch(box.read("base.json"), /hunter2|swordfish/);
});

Deno.test("a password that a caller hands to a script is masked at the call", () => {
  using box = Sandbox.repository({
    "call.sh": "./push.sh swordfish a:HEAD\n",
    "push.sh": '#!/bin/sh\ngit push "https://bot:$1@example.com/a.git" "$2"\n',
  });
  const { stdout } = box.cli([]);
  assert.match(stdout, /push\.sh \*\*\* a:HEAD/);
  assert.doesNotMatch(stdout, /swordfish/);
});
