// Seeded property tests: what we read must be what real git reads.
import fc from "fast-check";
import { booleanOf } from "../git/clone/config.ts";
import { parseConfig } from "../git/syntax/config_syntax.ts";
import { TRANSFER_OPTIONS } from "../git/syntax/transfer_options.ts";
import { Arguments } from "../git/syntax/options.ts";
import { refNameFault } from "../git/syntax/ref_name.ts";
import { parseRefspec } from "../mod.ts";
import { Word } from "../text/word.ts";
import { assert } from "./support/assert.ts";
import { Sandbox } from "./support/sandbox.ts";

const RUNS = { seed: 20261221, numRuns: 300 };

function textOf(parts: string[], most: number) {
  return fc.array(fc.constantFrom(...parts), { maxLength: most }).map((list) => list.join(""));
}

function wordOf(text: string) {
  return Word.at({ path: "", text });
}

/** Checks that `ours` and `gits` agree, and that the inputs fell on both sides of the question. */
function agree<T>(inputs: fc.Arbitrary<T>, ours: (input: T) => unknown, gits: (input: T) => unknown) {
  const answers = new Set<boolean>();
  fc.assert(
    fc.property(inputs, (input) => {
      const expected = gits(input);
      answers.add(Boolean(expected));
      assert.deepEqual(ours(input), expected);
    }),
    RUNS,
  );
  assert.equal(answers.size, 2);
}

Deno.test("the config reader agrees with git config --list", () => {
  using box = new Sandbox();
  const header = fc.constantFrom(
    "[a]",
    "[A.B]",
    '[a "B.c"]',
    '[a  "x\\"y\\z"]',
    '[ "x"]',
    "[a-1]",
    "[a",
    '[a "x" ]',
    "[]",
    "[a_b]",
  );
  const value = textOf([
    "x",
    "Y",
    " ",
    '"',
    '"a b"',
    "\\n",
    "\\t",
    "\\\\",
    '\\"',
    "\\\n",
    "#",
    ";",
    "=",
    "é",
    "[",
    "\\q",
  ], 6);
  const entry = fc.tuple(fc.constantFrom("k", "Key-2", "\tk", "k ", "k", "2k", "k.j"), fc.option(value)).map((
    [key, text],
  ) => text === null ? key : `${key}=${text}`);
  const line = fc.oneof(
    { arbitrary: entry, weight: 4 },
    header,
    fc.tuple(header, entry).map((both) => both.join(" ")),
    fc.constantFrom("", "# c", " ; c"),
  );
  const file = fc.tuple(fc.array(line, { maxLength: 4 }), fc.constantFrom("", "\n")).map(([lines, end]) =>
    `[s]\n${lines.join("\n")}${end}`
  );
  agree(file, (text) => {
    const { entries, error } = parseConfig({ path: "", text });
    return !error && entries.map(({ key, value }) => value ? `${key}\n${value.text}\0` : `${key}\0`).join("");
  }, (text) => {
    box.write({ config: text });
    const { status, stdout } = box.run(["git", "config", "--file", "config", "--list", "-z"]);
    return status === 0 && stdout;
  });
});

Deno.test("booleans agree with git config --bool", () => {
  using box = new Sandbox();
  for (
    const text of ["true", "Yes", "ON", "off", "No", "", "0", "00", "2", "-1", "1k", "0x0", "0xa", "y", "always", "1.0"]
  ) {
    const { status, stdout } = box.run(["git", "-c", `a.b=${text}`, "config", "--bool", "a.b"]);
    assert.equal(booleanOf(wordOf(text)), status === 0 ? stdout === "true\n" : undefined, text);
  }
});

const NAME_PARTS = [
  "a",
  "b",
  "refs/",
  "main",
  "x",
  "/",
  ".",
  ".lock",
  "@",
  "{",
  "*",
  "~",
  "^",
  " ",
  "?",
  "[",
  "\\",
  "é",
  "\x01",
];

Deno.test("ref names agree with git check-ref-format", () => {
  using box = new Sandbox();
  agree(
    fc.tuple(textOf([...NAME_PARTS, ":"], 4), fc.boolean()),
    ([name, wildcard]) => refNameFault(name, wildcard) === undefined,
    ([name, wildcard]) =>
      box.run(["git", "check-ref-format", "--allow-onelevel", ...wildcard ? ["--refspec-pattern"] : [], name])
        .status === 0,
  );
});

for (const direction of ["push", "fetch"] as const) {
  Deno.test(`${direction} refspecs are valid exactly where git says so`, () => {
    using box = new Sandbox();
    box.sh("git init -q");
    const side = fc.oneof(
      textOf(NAME_PARTS, 3),
      fc.constantFrom("", "@", "main", "refs/*", "a*b", "HEAD~1", "1".repeat(40)),
    );
    const refspec = fc.tuple(fc.constantFrom("", "", "+", "^"), fc.array(side, { minLength: 1, maxLength: 3 })).map((
      [mark, sides],
    ) => mark + sides.join(":"));
    agree(
      refspec,
      (text) => parseRefspec(text, direction).valid,
      (text) => !box.run(["git", "-c", `remote.r.${direction}=${text}`, "remote"]).stderr.includes("invalid refspec"),
    );
  });
}

for (const command of ["push", "fetch", "pull"] as const) {
  Deno.test(`every option that git ${command} lists is known, and prefixes that git rejects are faults`, () => {
    using box = new Sandbox();
    box.sh("git init -q");
    const table = TRANSFER_OPTIONS[command];
    const listed = box.sh(`git ${command} --git-completion-helper-all`).split(/\s+/).filter((option) =>
      option.length > 2
    );
    assert.ok(listed.length > 20);
    const faultsOf = (option: string) => new Arguments([wordOf(option), wordOf("1")], table).faults;
    assert.deepEqual(listed.filter((option) => faultsOf(option.replace(/=$/, "")).length > 0), []);

    // A newer git has more options, so it can only turn a unique prefix into an ambiguous one, not the reverse.
    const prefixes = new Set(
      listed.filter((option) => !option.startsWith("--no-")).flatMap((option) => [option.slice(0, 5), option.slice(1)]),
    );
    const rejected = [...prefixes].filter((prefix) =>
      /ambiguous option|did you mean `--/.test(box.run(["git", command, prefix, "/no/such/remote"]).stderr)
    );
    assert.ok(rejected.length > 10);
    assert.deepEqual(rejected.filter((prefix) => faultsOf(prefix).length === 0), []);
  });
}
