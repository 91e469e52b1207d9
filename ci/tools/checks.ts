// Checks that compare with another branch or go through commits. They need that in any job.

import { Word } from "../../text/word.ts";
import { actionBefore, anyOf, fileHas, given, mentioned, optionValue, settingText, variable } from "./conditions.ts";
import { allTags, commitsSince, forkPoint, mergeBase, parentCommit, revision, wholeHistory } from "./demands.ts";
import type { Tool, ToolRun } from "./tool.ts";
import { GRADLE, GRADLE_FILES } from "./versions.ts";

const PULL_REQUESTS: Tool["on"] = { says: "pull requests", includes: ({ builds }) => builds === "pull-request" };

const NX_AFFECTED = ["nx affected|affected:*|print-affected|format:check|format:write"];
const NX_LISTS_FILES = given("--all", "--files", "--uncommitted", "--untracked", "--projects");
const SUPER_LINTER = ["github/super-linter*", "super-linter/super-linter*", "docker://*/super-linter*"];
const CHART_TESTING_FILES = ["ct.y*ml", ".github/ct.y*ml"];
const MAVEN = "mvn|mvnw";

/** The value of an option that may also stand alone. */
function optionalValue(run: ToolRun, name: string): Word | undefined {
  const value = optionValue(run, name);
  return value?.text.startsWith("-") ? undefined : value;
}

function nxBase(run: ToolRun): Word | string | undefined {
  const named = optionValue(run, "--base") ?? run.variable("NX_BASE");
  if (named || !run.files("nx.json")?.length || mentioned("set-shas").holds(run)) return named;
  return settingText(run, ["nx.json"], "defaultBase", "affected.defaultBase") ?? "main";
}

/** The revision in the brackets of `--filter=...[HEAD^1]`. */
function turboFilter(run: ToolRun): Word | undefined {
  const filter = optionValue(run, "--filter", "-F");
  const match = /\[([^\]]+)\]/.exec(filter?.text ?? "");
  return match ? filter!.slice(match.index + 1, match.index + 1 + match[1]!.length) : undefined;
}

function commitlintRange(run: ToolRun): Word | undefined {
  const from = optionValue(run, "--from", "-f");
  return from && Word.join([from, "..", optionValue(run, "--to", "-t") ?? ""], from.span);
}

/** A value with `..`, since these tools take a single commit for the whole log. */
function rangeIn(...options: string[]): (run: ToolRun) => Word | undefined {
  return (run) => {
    const value = optionValue(run, ...options);
    return value?.text.includes("..") ? value : undefined;
  };
}

const RATCHET = /ratchetFrom(?:>|[\s(=]+["'])(origin\/[\w./-]+)["'<]/;
/** A build that looks at its environment, or has profiles, may leave the ratchet off in CI. */
const MAY_SWITCH_OFF = /getenv|environmentVariable|(?:has|find|gradle)Property|<profiles>/;

function ratchetBase(run: ToolRun): string | undefined {
  const files = [...GRADLE_FILES, "pom.xml"].flatMap((path) => run.files(path) ?? []);
  for (const { text } of files) {
    const match = RATCHET.exec(text);
    if (match && !MAY_SWITCH_OFF.test(text.slice(0, match.index))) return match[1];
  }
}

export const CHECKS: readonly Tool[] = [
  {
    name: "nx",
    commands: NX_AFFECTED,
    unless: [NX_LISTS_FILES],
    reads: revision(nxBase),
    source: "nrwl/nx packages/nx/src/utils/command-line-utils.ts",
  },
  {
    name: "nx-set-shas",
    actions: ["nrwl/nx-set-shas"],
    reads: wholeHistory("can't find the commit to compare with"),
    source: "nrwl/nx-set-shas README.md",
  },
  {
    name: "turbo",
    commands: ["turbo"],
    when: [given("--affected")],
    unless: [variable("TURBO_SCM_BASE")],
    reads: forkPoint("takes every package for changed"),
    source: "https://turborepo.dev/docs/reference/run",
  },
  {
    name: "turbo",
    commands: ["turbo"],
    reads: revision(
      (run) => given("--affected").holds(run) ? run.variable("TURBO_SCM_BASE") : turboFilter(run),
      "can't tell which packages changed",
    ),
    source: "https://turborepo.dev/docs/reference/run",
  },
  {
    name: "lerna",
    commands: ["lerna run|exec|list|ls"],
    reads: revision((run) => optionalValue(run, "--since")),
    source: "lerna/lerna libs/core/src/lib/collect-updates/collect-project-updates.ts",
  },
  {
    name: "changeset status",
    commands: ["changeset|@changesets/cli status"],
    reads: mergeBase((run) =>
      optionValue(run, "--since") ?? settingText(run, [".changeset/config.json"], "baseBranch")
    ),
    source: "changesets/changesets packages/git/src/index.ts",
  },
  {
    name: "commitlint",
    commands: ["commitlint|@commitlint/cli"],
    reads: commitsSince(commitlintRange),
    source: "conventional-changelog/commitlint docs/guides/ci-setup.md",
  },
  {
    name: "the commitlint action",
    actions: ["wagoid/commitlint-github-action"],
    when: [actionBefore("5.4")],
    reads: wholeHistory("can't read the pull request's commits"),
    on: PULL_REQUESTS,
    source: "wagoid/commitlint-github-action README.md",
  },
  {
    name: "commitizen",
    commands: ["cz|commitizen check"],
    reads: commitsSince(rangeIn("--rev-range")),
    source: "commitizen-tools/commitizen docs/commands/check.md",
  },
  {
    name: "gitlint",
    commands: ["gitlint"],
    reads: commitsSince(rangeIn("--commits")),
    source: "jorisroovers/gitlint gitlint-core/gitlint/git.py",
  },
  {
    name: "cocogitto",
    commands: ["cog check"],
    reads: wholeHistory("checks only the commits that were fetched"),
    source: "cocogitto/cocogitto-action README.md",
  },
  {
    name: "super-linter",
    actions: SUPER_LINTER,
    when: [variable("VALIDATE_ALL_CODEBASE", "false")],
    reads: wholeHistory("can't list the changed files"),
    source: "super-linter/super-linter README.md",
  },
  {
    name: "super-linter",
    actions: SUPER_LINTER,
    unless: [actionBefore("6"), variable("VALIDATE_ALL_CODEBASE", "false"), variable("USE_FIND_ALGORITHM", "true")],
    reads: wholeHistory("fails to find the default branch"),
    on: PULL_REQUESTS,
    source: "super-linter/super-linter lib/functions/validation.sh",
  },
  {
    name: "pre-commit",
    commands: ["pre-commit run"],
    reads: revision((run) => optionValue(run, "--from-ref", "--source", "-s")),
    source: "pre-commit/pre-commit pre_commit/git.py",
  },
  {
    name: "diff-cover",
    commands: ["diff-cover|diff-quality"],
    unless: [given("--diff-range-notation", "--diff-file", "--config-file", "-c")],
    reads: mergeBase((run) => optionValue(run, "--compare-branch") ?? "origin/main"),
    source: "Bachmann1234/diff_cover README.rst",
  },
  {
    name: "towncrier check",
    commands: ["towncrier check", "towncrier.check"],
    when: [given("--compare-with")],
    reads: mergeBase((run) => optionValue(run, "--compare-with")),
    source: "twisted/towncrier src/towncrier/_git.py",
  },
  {
    name: "towncrier check",
    commands: ["towncrier check", "towncrier.check"],
    unless: [given("--compare-with")],
    reads: forkPoint("fails"),
    on: PULL_REQUESTS,
    source: "twisted/towncrier src/towncrier/check.py",
  },
  {
    name: "darker",
    actions: ["akaihola/darker"],
    reads: wholeHistory("can't find the commit to compare with"),
    on: PULL_REQUESTS,
    source: "akaihola/darker README.rst",
  },
  {
    name: "Spotless",
    commands: [`${GRADLE} … *spotlessCheck|*spotlessApply`, `${MAVEN} … spotless:check|spotless:apply`],
    reads: revision(ratchetBase),
    source: "diffplug/spotless plugin-gradle/README.md",
  },
  {
    name: "golangci-lint",
    commands: ["golangci-lint run"],
    reads: revision((run) => optionValue(run, "--new-from-rev"), "can't tell which issues are new"),
    source: "golangci/golangci-lint-action README.md",
  },
  {
    name: "chart-testing",
    commands: ["ct list-changed|lint|install|lint-and-install"],
    unless: [
      given("--all", "--charts"),
      fileHas(
        [...CHART_TESTING_FILES, "*/ct*.y*ml", ".github/*/ct*.y*ml"],
        /^(?:all: *true|charts:)/m,
        "the same in ct.yaml",
      ),
    ],
    reads: forkPoint("fails to tell which charts changed"),
    on: PULL_REQUESTS,
    source: "helm/chart-testing pkg/chart/chart.go",
  },
  {
    name: "the gitleaks action",
    actions: ["gitleaks/gitleaks-action", "zricethezav/gitleaks-action"],
    reads: wholeHistory("misses secrets in the commits that weren't fetched"),
    source: "gitleaks/gitleaks-action src/gitleaks.js",
  },
  {
    name: "TruffleHog",
    actions: ["trufflesecurity/trufflehog"],
    reads: wholeHistory("misses secrets in the commits that weren't fetched"),
    source: "trufflesecurity/trufflehog README.md",
  },
  {
    name: "ggshield",
    actions: ["gitguardian/ggshield-action", "gitguardian/ggshield/actions/secret"],
    reads: wholeHistory("misses secrets in the commits that weren't fetched"),
    source: "GitGuardian/ggshield-action README.md",
  },
  {
    name: "jest",
    commands: ["jest … --changedSince*"],
    reads: mergeBase((run) => optionValue(run, "--changedSince")),
    source: "jestjs/jest packages/jest-changed-files/src/git.ts",
  },
  {
    name: "vitest",
    commands: ["vitest … --changed*"],
    reads: mergeBase((run) => optionalValue(run, "--changed")),
    source: "vitest-dev/vitest packages/vitest/src/node/git.ts",
  },
  {
    name: "cargo-semver-checks",
    commands: ["cargo semver-checks", "cargo-semver-checks"],
    reads: revision((run) => optionValue(run, "--baseline-rev")),
    source: "obi1kenobi/cargo-semver-checks README.md",
  },
  {
    name: "griffe",
    commands: ["griffe check"],
    unless: [given("--against", "-a")],
    reads: allTags("finds no release to compare with"),
    source: "mkdocstrings/griffe docs/guide/users/checking.md",
  },
  {
    name: "Chromatic",
    commands: ["chromatic"],
    actions: ["chromaui/action"],
    reads: parentCommit('fails with "Found only one commit"'),
    source: "chromaui/chromatic-cli node-src/git/getCommitAndBranch.ts",
  },
  {
    name: "the Sonar scanner",
    commands: [
      "sonar-scanner|pysonar",
      "dotnet-sonarscanner end",
      "dotnet sonarscanner end",
      `${MAVEN} … sonar:sonar|*sonar-maven-plugin*:sonar`,
      `${GRADLE} … sonar|sonarqube`,
    ],
    actions: [
      "sonarsource/sonarqube-scan-action",
      "sonarsource/sonarcloud-github-action",
      "sonarcloudanalyze",
      "sonarqubeanalyze",
    ],
    unless: [anyOf(
      mentioned("sonar.scm.disabled"),
      fileHas(
        ["sonar-project.properties", "pom.xml", ...GRADLE_FILES],
        /sonar\.scm\.disabled/,
        "in the project's settings",
      ),
    )],
    reads: wholeHistory("can't tell which code is new, or who wrote it"),
    source:
      "https://docs.sonarsource.com/sonarqube-server/2026.1/analyzing-source-code/scanners/scanner-environment/verifying-code-checkout-step",
  },
];
