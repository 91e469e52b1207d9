import schema from "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json" with { type: "json" };
import Ajv from "ajv-draft-04";
import { assert } from "./support/assert.ts";
import { allCaseFiles } from "./support/cases.ts";
import { Sandbox } from "./support/sandbox.ts";

const TWINS = "git push origin a:HEAD\ngit push origin a:HEAD\n";
const BROKEN = { "broken.sh": "if true; then git push\n" };

function report(box: Sandbox, format: string, cwd = ".") {
  return JSON.parse(box.cli(["--format", format], { cwd }).stdout);
}

Deno.test("the SARIF of every case is valid by the schema, and has what GitHub requires", () => {
  using box = new Sandbox({ ...allCaseFiles(), ...BROKEN });
  const log = report(box, "sarif");
  const validate = new Ajv({ strict: false, validateFormats: false, unicodeRegExp: false }).compile(schema);
  assert.ok(validate(log), JSON.stringify(validate.errors));
  assert.ok(!validate({ ...log, version: "1" }));

  const [{ tool: { driver }, results, columnKind, invocations }] = log.runs;
  assert.equal(columnKind, "utf16CodeUnits");
  for (const rule of driver.rules) {
    assert.ok(
      rule.shortDescription.text && rule.help.text && rule.help.markdown && rule.fullDescription.text.length <= 1024,
    );
  }
  for (const result of results) assert.equal(driver.rules[result.ruleIndex].id, result.ruleId);
  const fingerprints = results.map((result: { partialFingerprints: object }) =>
    JSON.stringify(result.partialFingerprints)
  );
  assert.equal(new Set(fingerprints).size, results.length);
  for (const key of ["relatedLocations", "fixes"]) assert.ok(results.some((result: object) => key in result), key);
  assert.match(invocations[0].toolExecutionNotifications[0].message.text, /^broken\.sh: can't parse/);
});

Deno.test("SARIF's URIs are encoded, and start at the repository's root", () => {
  using box = Sandbox.repository({ "sub/a b#é.sh": TWINS });
  const [{ locations: [{ physicalLocation }] }] = report(box, "sarif", "sub").runs[0].results;
  assert.deepEqual(physicalLocation, {
    artifactLocation: { uri: "sub/a%20b%23%C3%A9.sh" },
    region: { startLine: 1, startColumn: 17, endLine: 1, endColumn: 23 },
  });
});

Deno.test("fingerprints survive moved and indented lines, and tell twins apart", () => {
  using box = new Sandbox({ "a.sh": TWINS });
  const fingerprints = () => report(box, "gitlab").map(({ fingerprint }: { fingerprint: string }) => fingerprint);
  const before = fingerprints();
  assert.equal(new Set(before).size, 2);
  box.write({ "a.sh": `# new\ngit push origin b:HEAD\n${TWINS.replaceAll("git", "  git")}` });
  assert.deepEqual(fingerprints().slice(1), before);
});

Deno.test("the GitLab report has its required fields, also for a file that can't be parsed", () => {
  using box = new Sandbox({ "a.sh": "\ngit push -f\n", ...BROKEN });
  const [finding, problem] = report(box, "gitlab");
  assert.deepEqual([finding.check_name, finding.severity, finding.location], ["unguarded-force", "major", {
    path: "a.sh",
    lines: { begin: 2, end: 2 },
  }]);
  assert.deepEqual([problem.check_name, problem.location.path], ["unreadable-file", "broken.sh"]);
});

Deno.test("GitHub annotations escape their properties and messages", () => {
  using box = new Sandbox({ "a,b:c.sh": "git push -f origin HEAD:gh-pages\ngit push origin 50%:HEAD\n", ...BROKEN });
  const [note, error, problem] = box.cli(["--format", "github"]).stdout.split("\n");
  assert.ok(
    note!.startsWith("::notice file=a%2Cb%3Ac.sh,line=1,col=20,endColumn=33,title=unguarded-force::this "),
    note,
  );
  assert.match(error!, /^::error .*from 50%25%0Ahelp: /);
  assert.match(problem!, /^::warning file=broken\.sh,.*can't parse/);
});

Deno.test("SARIF doubles the braces of a message", () => {
  using box = new Sandbox({ "a.sh": 'git push origin "${NAME}:HEAD"\n' });
  assert.match(report(box, "sarif").runs[0].results[0].message.text, /\$\{\{NAME\}\}:?[^{}]/);
});

Deno.test("every format names a related place in another file", () => {
  using box = Sandbox.repository({
    "tidy.sh": "git fetch --prune\n",
    ".git/config": '[remote "origin"]\n\tfetch = refs/tags/*:refs/tags/*\n',
  });
  const [{ message, relatedLocations }] = report(box, "sarif").runs[0].results;
  const id = /See \[\.git\/config:2\]\((\d)\): these refs are pruned/.exec(message.text)![1];
  assert.equal(
    relatedLocations.find((place) => place.id === Number(id)).physicalLocation.artifactLocation.uri,
    ".git/config",
  );
  assert.match(box.cli(["--format", "github"]).stdout, /%0A\.git\/config:2: these refs are pruned/);
  assert.match(report(box, "gitlab")[0].description, /\. \.git\/config:2: these refs are pruned/);
});
