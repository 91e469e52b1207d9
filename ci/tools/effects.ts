// Tools that need nothing of the clone, but fetch, tag or publish.

import { given } from "./conditions.ts";
import type { Tool } from "./tool.ts";
import { GRADLE } from "./versions.ts";

function fetcher(name: string, source: string, uses: Partial<Tool>): Tool {
  return { name, source, changes: "fetches", ...uses };
}

const FETCHERS: readonly Tool[] = [
  fetcher("semantic-release", "semantic-release/semantic-release lib/git.js", {
    commands: ["semantic-release $"],
    actions: ["cycjimmy/semantic-release-action"],
    publishes: true,
  }),
  fetcher("beachball", "microsoft/beachball packages/beachball/src/git/ensureSharedHistory.ts", {
    commands: ["beachball"],
  }),
  fetcher("changesets", "changesets/changesets packages/git/src/index.ts", {
    commands: ["changeset|@changesets/cli version"],
    actions: ["changesets/action"],
  }),
  fetcher("release-it", "release-it/release-it lib/plugin/GitBase.js", { commands: ["release-it"], publishes: true }),
  fetcher("changed-files", "tj-actions/changed-files src/commitSha.ts", { actions: ["tj-actions/changed-files"] }),
  fetcher("action-get-latest-tag", "actions-ecosystem/action-get-latest-tag entrypoint.sh", {
    actions: ["actions-ecosystem/action-get-latest-tag"],
  }),
  fetcher("action-bumpr", "haya14busa/action-bumpr entrypoint.sh", { actions: ["haya14busa/action-bumpr"] }),
  fetcher("paths-filter", "dorny/paths-filter src/git.ts", { actions: ["dorny/paths-filter"] }),
  fetcher("conventional-changelog-action", "TriPSs/conventional-changelog-action src/helpers/git.js", {
    actions: ["tripss/conventional-changelog-action"],
  }),
  fetcher("chart-releaser", "helm/chart-releaser-action cr.sh", {
    actions: ["helm/chart-releaser-action"],
    publishes: true,
  }),
  fetcher("github-tag-action", "anothrNick/github-tag-action entrypoint.sh", {
    actions: ["anothrnick/github-tag-action"],
    publishes: true,
  }),
];

/** They may leave a commit, a tag on HEAD or a branch of pages, which a later command then finds. */
const TAGGERS: Tool = {
  name: "a version bump",
  commands: [
    "npm|yarn|pnpm|lerna version",
    "standard-version|commit-and-tag-version|changelogen|bumpp",
    "bumpversion|bump2version|bump-my-version|tbump",
    "cz|commitizen|cog bump",
    "changeset tag|publish",
    "lerna publish",
    "auto shipit",
    "cargo release",
    "release-plz release",
    `${GRADLE} … *release*|*Release|*Tag*|*tag*|final|candidate|*gitPublish*`,
    "mvn|mvnw … release:*",
    "sbt … release*|*ghpages*",
    "ghp-import",
    "mkdocs gh-deploy",
    "mike deploy",
  ],
  actions: ["commitizen-tools/commitizen-action", "mathieudutour/github-tag-action", "rickstaa/action-create-tag"],
  unless: [given("--no-git-tag-version", "--no-tag", "--dry-run")],
  changes: "tags",
};

const PUBLISHERS: Tool = {
  name: "a release",
  commands: [
    "npm|pnpm|yarn|bun|deno|jsr|lerna|changeset|beachball|vsce|ovsx publish",
    "yarn npm publish",
    "twine upload",
    "uv|hatch|poetry|pdm|flit|maturin|cargo publish",
    "gem|nuget|docker|podman|helm|oras push",
    "dotnet nuget push",
    "gh|glab release create|upload",
    "hub release create",
    "release-cli create",
    "mvn|mvnw … deploy|release:perform",
    `${GRADLE} … publish|*:publish|*publishTo*|*publishAll*|*publishPlugins|*publishAndRelease*|*bintrayUpload`,
    `${GRADLE} … *githubRelease|*artifactoryPublish|*uploadArchives|*jib`,
    "sbt … *ci-release*|*publish|*publishSigned",
    "docusaurus|netlify|netlify-cli|firebase|firebase-tools|wrangler|vercel|flyctl|hugo deploy",
    "wrangler pages deploy",
    "gh-pages|ghp-import",
    "mkdocs gh-deploy",
    "aws s3 sync",
  ],
  actions: [
    "pypa/gh-action-pypi-publish",
    "softprops/action-gh-release",
    "ncipollo/release-action",
    "actions/create-release",
    "actions/upload-release-asset",
    "svenstaro/upload-release-action",
    "marvinpinto/action-automatic-releases",
    "jreleaser/release-action",
    "commitizen-tools/commitizen-action",
    "js-devtools/npm-publish",
    "rubygems/release-gem",
    "snapcore/action-publish",
    "actions/deploy-pages",
    "cloudflare/pages-action",
    "cloudflare/wrangler-action",
    "firebaseextended/action-hosting-deploy",
    "bacongobbler/azure-blob-storage-upload",
    "githubrelease",
    "*/github-push-action",
  ],
  unless: [given("--dry-run", "publishToMavenLocal")],
  publishes: true,
};

export const TOOLS_WITH_EFFECTS: readonly Tool[] = [
  ...FETCHERS,
  TAGGERS,
  PUBLISHERS,
  { name: "a release", commands: ["docker build", "docker buildx build"], when: [given("--push")], publishes: true },
  { name: "a release", commands: ["mike deploy"], when: [given("--push", "-p")], publishes: true },
  // Whatever else these do leaves the clone alone, though they are scripts of the project or sound like a release.
  { name: "a build", commands: [GRADLE, "mvnw", "sbt", "lerna", "goreleaser"] },
];
