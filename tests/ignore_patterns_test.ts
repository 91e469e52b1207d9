import fc from "fast-check";
import ignore from "ignore";
import { IgnorePatterns } from "../files/ignore_patterns.ts";
import { assert } from "./support/assert.ts";

const joined = (parts: string[], most: number) =>
  fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: most }).map((chosen) => chosen.join(""));

const PATTERN = joined([..."aab*?/![]\\ #", "ab", "**/", "/**", "[ab]", "[!a]", "[]a]", "[[:alpha:]]", "\\ "], 4);
const PATH = fc.array(joined([..."aaabb![]* #", "ab"], 3), { minLength: 1, maxLength: 3 }).map((names) =>
  names.join("/")
);

Deno.test("choosing among an ignore file's patterns changes no answer", () => {
  const answers = new Set();
  const lines = fc.array(PATTERN, { maxLength: 80, size: "max" }).chain((all) => fc.subarray(all));
  fc.assert(
    fc.property(lines, fc.array(fc.tuple(PATH, fc.boolean()), { minLength: 10 }), (lines, paths) => {
      const text = lines.join("\n");
      const [chosen, whole] = [new IgnorePatterns(text), ignore({ ignorecase: false }).add(text)];
      for (const [path, isFolder] of paths) {
        const { ignored, unignored } = whole.test(isFolder ? `${path}/` : path);
        const answer = chosen.ignores(path, isFolder);
        assert.equal(answer, ignored || unignored ? ignored : undefined);
        answers.add(answer);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
  assert.equal(answers.size, 3);
});
