import { applyFixes } from "../lint/fixes.ts";
import { lintText } from "../mod.ts";
import { assert } from "./support/assert.ts";

const WORKFLOW = ".github/workflows/w.yml";

function workflow(checkout: string) {
  return `on: pull_request\njobs:\n  j:\n    runs-on: ubuntu-latest\n    steps:\n${checkout}\n      - run: git diff HEAD~1\n`;
}

const EDITS: [title: string, filename: string, before: string, after: string | undefined][] = [
  ...[
    [
      "a step with no inputs",
      "      - uses: actions/checkout@v4 # ours",
      "      - uses: actions/checkout@v4 # ours\n        with:\n          fetch-depth: 2",
    ],
    [
      "inputs as a block",
      "      - uses: actions/checkout@v4\n        with:\n            lfs: true",
      "      - uses: actions/checkout@v4\n        with:\n            lfs: true\n            fetch-depth: 2",
    ],
    [
      "inputs that are all of several lines",
      "      - uses: actions/checkout@v4\n        with:\n          sparse-checkout: |\n            src",
      "      - uses: actions/checkout@v4\n        with:\n          fetch-depth: 2\n          sparse-checkout: |\n            src",
    ],
    [
      "inputs in braces",
      "      - uses: actions/checkout@v4\n        with: { lfs: 'true' }",
      "      - uses: actions/checkout@v4\n        with: { lfs: 'true', fetch-depth: 2 }",
    ],
    [
      "a step in braces",
      "      - { uses: actions/checkout@v4 }",
      "      - { uses: actions/checkout@v4, with: { fetch-depth: 2 } }",
    ],
    [
      "a depth that is there",
      "      - uses: actions/checkout@v4\n        with:\n          fetch-depth: '1' # quick",
      "      - uses: actions/checkout@v4\n        with:\n          fetch-depth: 2 # quick",
    ],
    ["inputs that other steps may share", "      - uses: actions/checkout@v4\n        with: &plain { lfs: true }"],
    ["a depth that is computed", "      - uses: actions/checkout@v4\n        with:\n          fetch-depth: ${{ 1 }}"],
  ].map(([title, before, after]): typeof EDITS[0] => [title!, WORKFLOW, workflow(before!), after && workflow(after)]),
  [
    "GitLab, in the job alone",
    ".gitlab-ci.yml",
    "variables:\n  GIT_DEPTH: 1\nj:\n  stage: test\n  script:\n    - git diff HEAD~1\n",
    "variables:\n  GIT_DEPTH: 1\nj:\n  stage: test\n  variables:\n    GIT_DEPTH: 2\n  script:\n    - git diff HEAD~1\n",
  ],
  [
    "GitLab, where a merge key brings the variables",
    ".gitlab-ci.yml",
    ".base: &base\n  variables: { GIT_DEPTH: 1, A: b }\nj:\n  <<: *base\n  script: git diff HEAD~1\n",
    undefined,
  ],
  [
    "Azure",
    "azure-pipelines.yml",
    "steps:\n- checkout: self\n  fetchDepth: 1\n- bash: git diff HEAD~1\n",
    "steps:\n- checkout: self\n  fetchDepth: 2\n- bash: git diff HEAD~1\n",
  ],
  [
    "Travis",
    ".travis.yml",
    "git:\n  depth: 1\nscript: git log v1.0.0..HEAD > notes\n",
    "git:\n  depth: false\nscript: git log v1.0.0..HEAD > notes\n",
  ],
  [
    "Bitbucket, in the step alone",
    "bitbucket-pipelines.yml",
    "clone: { depth: 1 }\npipelines:\n  default:\n    - step:\n        script: [git diff HEAD~1]\n",
    "clone: { depth: 1 }\npipelines:\n  default:\n    - step:\n        clone:\n          depth: 2\n        script: [git diff HEAD~1]\n",
  ],
];

for (const [title, filename, before, after] of EDITS) {
  Deno.test(`the depth of a checkout is written in the file's own style: ${title}`, async () => {
    const { findings } = await lintText(before, { filename });
    assert.equal(findings.length, 1);
    if (after === undefined) return assert.equal(findings[0]!.fix, undefined);
    assert.equal(applyFixes(before, findings).text, after);
    assert.deepEqual((await lintText(after, { filename })).findings, []);
  });
}
