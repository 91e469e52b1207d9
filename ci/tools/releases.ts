// Tools that make a release or its notes from the commits since the last one.

import {
  actionBefore,
  anyOf,
  argument,
  fileHas,
  given,
  input,
  optionValue,
  pinnedBefore,
  setting,
  variable,
} from "./conditions.ts";
import { allTags, lastRelease, nearestTag, PAGES_BRANCH, parentCommit, wholeHistory } from "./demands.ts";
import type { Condition, Tool } from "./tool.ts";

const INCOMPLETE_NOTES = lastRelease("writes an incomplete changelog");
const WRONG_NEXT_VERSION = lastRelease("works out the next version from an incomplete history");

const GORELEASER_FILES = [".goreleaser.y*ml", "goreleaser.y*ml", ".config/goreleaser.y*ml"];
const GORELEASER_RELEASE = ["goreleaser release|r", "goreleaser $"];
const GORELEASER_MANUAL = "goreleaser/goreleaser www/content/customization/ci/actions.md";
const GORELEASER_NOTES = given("--release-notes", "--release-notes-tmpl");

const GORELEASER_KEEPS_IT: Condition = {
  says: "`--snapshot` or `--skip=publish`",
  holds: (run) =>
    /publish/.test(optionValue(run, "--skip")?.text ?? "") ||
    given("--snapshot", "--auto-snapshot", "--skip-publish").holds(run),
};

const GORELEASER_HAS_NO_CHANGELOG: Condition = {
  says: "`changelog.disable` in its settings",
  holds(run) {
    const named = optionValue(run, "--config", "-f");
    if (named && named.known === undefined) return undefined;
    const files = named ? [named.text] : GORELEASER_FILES;
    return anyOf(setting(files, "changelog.disable"), setting(files, "changelog.skip")).holds(run);
  },
};

const OTHER_PAGES_BRANCH = [
  given("-b", "-r", "--config-file", "-f", "-F"),
  fileHas(["mkdocs.y*ml"], /^remote_(?:branch|name):/m, "`remote_branch` or `remote_name` in mkdocs.yml"),
];

const RELEASE_IT_FILES = [".release-it.*", "package.json"];
const PYTHON_PINS = ["pyproject.toml", "poetry.lock", "uv.lock", "requirements*.txt"];
const PYTHON_SEMANTIC_RELEASE = ["semantic-release|python-semantic-release|semantic-release.cli version|publish"];
const PYTHON_SEMANTIC_RELEASE_ACTIONS = [
  "python-semantic-release/python-semantic-release",
  "relekang/python-semantic-release",
];

export const RELEASE_TOOLS: readonly Tool[] = [
  {
    name: "goreleaser",
    commands: GORELEASER_RELEASE,
    unless: [GORELEASER_KEEPS_IT, GORELEASER_NOTES, GORELEASER_HAS_NO_CHANGELOG],
    reads: lastRelease("writes incomplete release notes"),
    source: GORELEASER_MANUAL,
  },
  {
    name: "goreleaser",
    commands: GORELEASER_RELEASE,
    when: [GORELEASER_NOTES],
    unless: [GORELEASER_KEEPS_IT, GORELEASER_HAS_NO_CHANGELOG, variable("GORELEASER_PREVIOUS_TAG")],
    reads: lastRelease("finds no previous release, and its manual asks for the whole history"),
    source: GORELEASER_MANUAL,
  },
  {
    name: "goreleaser",
    commands: [...GORELEASER_RELEASE, "goreleaser build|b"],
    when: [given("--snapshot")],
    unless: [variable("GORELEASER_CURRENT_TAG")],
    reads: nearestTag("counts the snapshot's version from v0.0.0"),
    onlyToPublish: true,
    source: "goreleaser/goreleaser internal/pipe/git/git.go",
  },
  { name: "goreleaser", commands: GORELEASER_RELEASE, unless: [GORELEASER_KEEPS_IT], publishes: true },
  {
    name: "git-cliff",
    commands: ["git-cliff", "git cliff"],
    unless: [given("--init", "-i", "--from-context")],
    reads: INCOMPLETE_NOTES,
    onlyToPublish: true,
    source: "orhun/git-cliff-action README.md",
  },
  {
    name: "git-chglog",
    commands: ["git-chglog", "git chglog"],
    unless: [given("--init")],
    reads: INCOMPLETE_NOTES,
    onlyToPublish: true,
    source: "git-chglog/git-chglog chglog.go",
  },
  {
    name: "conventional-changelog",
    commands: ["conventional-changelog|conventional-changelog-cli|standard-changelog"],
    reads: INCOMPLETE_NOTES,
    onlyToPublish: true,
    source: "conventional-changelog/conventional-changelog website/src/content/docs/getting-started/complete-guide.mdx",
  },
  {
    name: "standard-version",
    commands: ["standard-version|commit-and-tag-version"],
    unless: [given("--first-release", "-f", "--skip.changelog", "--dry-run")],
    reads: INCOMPLETE_NOTES,
    onlyToPublish: true,
    source: "absolute-version/commit-and-tag-version lib/lifecycles/bump.js",
  },
  {
    name: "changelogithub",
    commands: ["changelogithub"],
    unless: [given("--dry")],
    reads: lastRelease("writes empty release notes"),
    publishes: true,
    source: "antfu/changelogithub src/cli.ts",
  },
  {
    name: "changelogen",
    commands: ["changelogen $"],
    reads: INCOMPLETE_NOTES,
    onlyToPublish: true,
    source: "unjs/changelogen src/git.ts",
  },
  {
    name: "release-it",
    commands: ["release-it"],
    when: [fileHas(RELEASE_IT_FILES, /@release-it\/conventional-changelog/, "its conventional-changelog plugin")],
    unless: [given("--dry-run", "-d", "--no-git")],
    reads: wholeHistory("writes an incomplete changelog"),
    source: "release-it/release-it docs/ci.md",
  },
  {
    name: "commitizen",
    commands: ["cz|commitizen bump|changelog|ch"],
    actions: ["commitizen-tools/commitizen-action"],
    unless: [given("--files-only", "--version-files-only"), argument("a version", (text) => /^\d+\.\d/.test(text))],
    reads: lastRelease("misses the commits since the last release"),
    onlyToPublish: true,
    source: "commitizen-tools/commitizen docs/tutorials/github_actions.md",
  },
  {
    name: "python-semantic-release",
    commands: PYTHON_SEMANTIC_RELEASE,
    when: [anyOf(pinnedBefore("python-semantic-release", "10.5", PYTHON_PINS), given("-D", "--define"))],
    unless: [given("--noop", "--tag")],
    reads: WRONG_NEXT_VERSION,
    source: "python-semantic-release/python-semantic-release docs/configuration/automatic-releases/github-actions.rst",
  },
  {
    name: "python-semantic-release",
    actions: PYTHON_SEMANTIC_RELEASE_ACTIONS,
    when: [actionBefore("10.5")],
    reads: WRONG_NEXT_VERSION,
    source: "python-semantic-release/python-semantic-release CHANGELOG.rst",
  },
  {
    name: "python-semantic-release",
    commands: PYTHON_SEMANTIC_RELEASE,
    actions: PYTHON_SEMANTIC_RELEASE_ACTIONS,
    publishes: true,
    changes: "fetches",
    source: "python-semantic-release/python-semantic-release CHANGELOG.rst",
  },
  {
    name: "lerna",
    commands: ["lerna publish"],
    when: [given("--canary", "-c")],
    reads: nearestTag("numbers every canary release the same"),
    source: "lerna/lerna libs/commands/publish/src/index.ts",
  },
  {
    name: "lerna",
    commands: ["lerna publish|version"],
    when: [anyOf(
      given("--conventional-commits"),
      setting(["lerna.json"], "command.version.conventionalCommits"),
      setting(["lerna.json"], "command.publish.conventionalCommits"),
    )],
    unless: [given("from-package", "from-git", "--canary", "-c", "--no-changelog")],
    reads: lastRelease("misses the commits since the last release"),
    onlyToPublish: true,
    source: "lerna/lerna libs/core/src/lib/collect-updates/collect-project-updates.ts",
  },
  {
    name: "lerna",
    commands: ["lerna changed"],
    unless: [given("--force-publish")],
    reads: nearestTag("takes every package for changed"),
    source: "lerna/lerna libs/core/src/lib/collect-updates/collect-project-updates.ts",
  },
  {
    name: "cocogitto",
    commands: ["cog bump|changelog"],
    reads: lastRelease("misses the commits since the last release"),
    onlyToPublish: true,
    source: "cocogitto/cocogitto-action README.md",
  },
  {
    name: "release-plz",
    commands: ["release-plz release|release-pr|update"],
    reads: wholeHistory("misses the commits since the last release"),
    source: "release-plz/release-plz website/docs/github/quickstart.md",
  },
  {
    name: "auto",
    commands: ["auto shipit"],
    reads: lastRelease("misses the commits since the last release"),
    publishes: true,
    source: "intuit/auto docs/pages/docs/build-platforms/github-actions.mdx",
  },
  {
    name: "JReleaser",
    commands: ["jreleaser release|full-release"],
    unless: [given("--dry-run")],
    reads: lastRelease("writes incomplete release notes"),
    publishes: true,
    source: "jreleaser/release-action README.adoc",
  },
  {
    name: "chart-releaser",
    actions: ["helm/chart-releaser-action"],
    unless: [input("skip_packaging", "true"), input("install_only", "true")],
    reads: parentCommit("finds no changed chart to release"),
    source: "helm/chart-releaser-action cr.sh",
  },
  {
    name: "the Sentry release action",
    actions: ["getsentry/action-release"],
    unless: [input("set_commits", "skip"), input("set_commits", "manual")],
    reads: wholeHistory("can't list the commits since the last release"),
    source: "getsentry/action-release README.md",
  },
  {
    name: "svu",
    commands: ["svu next|n|major|minor|m|patch|p|current|c|prerelease|pr", "svu $"],
    reads: allTags("counts from v0.0.0"),
    onlyToPublish: true,
    source: "caarlos0/svu internal/git/git.go",
  },
  {
    name: "the semantic-version action",
    actions: ["paulhatch/semantic-version"],
    reads: nearestTag("counts from version 0.0.0"),
    source: "PaulHatch/semantic-version readme.md",
  },
  {
    name: "the get-previous-tag action",
    actions: ["wyrihaximus/github-action-get-previous-tag"],
    reads: nearestTag("finds no tag"),
    source: "WyriHaximus/github-action-get-previous-tag README.md",
  },
  {
    name: "github-tag-action",
    actions: ["anothrnick/github-tag-action"],
    unless: [variable("BRANCH_HISTORY", "last")],
    reads: wholeHistory("misses a `#major` or `#minor` in all commits but the last"),
    source: "anothrNick/github-tag-action README.md",
  },
  {
    name: "mkdocs gh-deploy",
    commands: ["mkdocs gh-deploy"],
    unless: [given("--force", "--no-history", "--remote-branch", "--remote-name"), ...OTHER_PAGES_BRANCH],
    reads: PAGES_BRANCH,
    source: "c-w/ghp-import ghp_import.py",
  },
  {
    name: "mike",
    commands: ["mike deploy"],
    unless: [given("--force", "--branch", "--remote"), ...OTHER_PAGES_BRANCH],
    reads: PAGES_BRANCH,
    onlyToPublish: true,
    source: "jimporter/mike README.md",
  },
  {
    name: "the Dokku action",
    actions: ["dokku/github-action"],
    unless: [input("deploy_docker_image"), input("command", "review-apps:destroy")],
    reads: wholeHistory("fails to push the app"),
    publishes: true,
    source: "dokku/github-action README.md",
  },
  {
    name: "the mirroring action",
    actions: ["pixta-dev/repository-mirroring-action"],
    reads: wholeHistory("can't push the history to the mirror"),
    source: "pixta-dev/repository-mirroring-action README.md",
  },
];
