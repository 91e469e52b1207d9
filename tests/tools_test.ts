import { readFileSync } from "node:fs";
import { join } from "node:path";
import { TOOLS } from "../ci/tools/mod.ts";
import { lintPaths } from "../mod.ts";
import { mentionsTool } from "../sources/tools/filter.ts";
import { withToolTables } from "../tools/tool_tables.ts";
import { assert } from "./support/assert.ts";
import { PROJECT, Sandbox } from "./support/sandbox.ts";

const MAIN = "{ push: { branches: [main] } }";
const TAGS = '{ push: { tags: ["v*"] } }';
const PULL = "pull_request";
const RELEASE = "gh release create nightly dist/*";

/** A step is a command, or a flow mapping where it starts with `uses:`. */
function workflow(on: string, steps: string[], depth = 1) {
  const lines = steps.map((step) => step.startsWith("uses:") ? `{ ${step} }` : `run: ${JSON.stringify(step)}`);
  return `on: ${on}\njobs:\n  job:\n    runs-on: ubuntu-latest\n    steps:\n` +
    [`{ uses: actions/checkout@v4, with: { fetch-depth: ${depth} } }`, ...lines].map((line) => `      - ${line}\n`)
      .join("");
}

async function messages(on: string, steps: string[], files: Record<string, string> = {}, depth = 1) {
  using box = Sandbox.repository({ ".github/workflows/ci.yml": workflow(on, steps, depth), ...files });
  const { findings, problems } = await lintPaths(["."], { cwd: box.root });
  assert.deepEqual(problems, []);
  return findings.map(({ message }) => message);
}

const python = (text: string) => ({ "pyproject.toml": text });
const gradle = (id: string, more = "") => ({
  "build.gradle": `plugins { id "${id}" version "1.15.0" }\n${more}`,
  gradlew: "#!/bin/sh\n",
});
const msbuild = (name: string) => ({
  "Directory.Build.props": `<Project><ItemGroup><PackageReference Include="${name}" /></ItemGroup></Project>`,
});
const SCM = python("[tool.setuptools_scm]\n");
const NERDBANK = { ...msbuild("Nerdbank.GitVersioning"), "version.json": '{ "version": "1.2" }' };
const SBT = { "project/plugins.sbt": 'addSbtPlugin("com.github.sbt" % "sbt-ci-release" % "1.9.0")' };
const SPHINX = { "docs/conf.py": "release = metadata.version('x')\n" };
const CHANGED_ONLY = "env: { VALIDATE_ALL_CODEBASE: false }";

type Example = [on: string, steps: string[], files?: Record<string, string>];

/** Each gives one finding that names the tool, and none with the whole history. */
const SPEAKS: [tool: string, ...Example][] = [
  ["goreleaser", TAGS, ["goreleaser"]],
  ["goreleaser", TAGS, ["go run github.com/goreleaser/goreleaser/v2@latest release --clean"]],
  ["goreleaser", TAGS, ['"$HOME/go/bin/goreleaser" -f ci.yml']],
  ["goreleaser", TAGS, ["goreleaser release --release-notes=NOTES.md"]],
  ["goreleaser", TAGS, ["goreleaser release"], { ".goreleaser.yml": "changelog:\n  disable: false\n" }],
  ["goreleaser", TAGS, ["goreleaser release"], { ".goreleaser.yml": "changelog: [disable\n" }],
  ["goreleaser", MAIN, ["goreleaser release --snapshot", RELEASE]],
  ["goreleaser", TAGS, ["uses: goreleaser/goreleaser-action@v6, with: { args: release --clean }"]],
  ["git-cliff", TAGS, ["git cliff --latest -o NOTES", RELEASE]],
  ["git-cliff", TAGS, ["uses: orhun/git-cliff-action@v4", "uses: softprops/action-gh-release@v2"]],
  ["git-cliff", MAIN, ["uvx git-cliff@2.8 -o CHANGELOG.md", "git commit -am log", "git push"]],
  ["git-chglog", TAGS, ["git-chglog -o NOTES", RELEASE]],
  ["conventional-changelog", MAIN, ["npx -y -p conventional-changelog-cli conventional-changelog -s", "npm publish"]],
  ["standard-version", MAIN, ["yarn standard-version", "yarn publish"]],
  ["changelogithub", TAGS, ["pnpm dlx changelogithub"]],
  ["changelogen", MAIN, ["bunx changelogen@latest --release", "npm publish"]],
  ["release-it", MAIN, ["npx release-it --ci"], {
    ".release-it.json": '{"plugins":{"@release-it/conventional-changelog":{}}}',
  }],
  ["commitizen", MAIN, ["poetry run cz bump --yes", "poetry publish"]],
  ["commitizen", PULL, ["cz check --rev-range origin/main..HEAD"]],
  ["python-semantic-release", MAIN, ["uses: python-semantic-release/python-semantic-release@v9.8.0"]],
  ["python-semantic-release", MAIN, ["pip install python-semantic-release==7.34", "semantic-release publish"]],
  ["lerna", MAIN, ["npx lerna bootstrap", "./node_modules/.bin/lerna publish --canary --yes"]],
  ["lerna", MAIN, ["npx lerna publish --yes"], {
    "lerna.json": '{"command":{"version":{"conventionalCommits":true}}}',
  }],
  ["lerna", PULL, ["npx lerna run test --since origin/main"]],
  ["lerna", MAIN, ["npx lerna changed"]],
  ["cocogitto", PULL, ["uses: cocogitto/cocogitto-action@v4, with: { command: check }"]],
  ["cocogitto", MAIN, ["cog bump --auto", "cargo publish"]],
  ["release-plz", MAIN, ["uses: release-plz/action@v0.5"]],
  ["auto", MAIN, ["yarn auto shipit"]],
  ["JReleaser", TAGS, ["uses: jreleaser/release-action@v2"]],
  ["chart-releaser", MAIN, ["uses: helm/chart-releaser-action@v1"]],
  ["the Sentry release action", MAIN, ["uses: getsentry/action-release@v3"]],
  ["svu", MAIN, ['gh release create "$(svu next)"']],
  ["the semantic-version action", MAIN, ["uses: PaulHatch/semantic-version@v5"]],
  ["the get-previous-tag action", MAIN, ["uses: WyriHaximus/github-action-get-previous-tag@v1"]],
  ["github-tag-action", MAIN, ["uses: anothrNick/github-tag-action@v1"]],
  ["mkdocs gh-deploy", MAIN, ["mkdocs gh-deploy"]],
  ["mike", TAGS, ["mike deploy --push 1.0 latest"]],
  ["the Dokku action", MAIN, ["uses: dokku/github-action@master"]],
  ["the mirroring action", MAIN, ["uses: pixta-dev/repository-mirroring-action@v1"]],

  ["setuptools_scm", MAIN, ["python3.12 -m build --sdist", "python -m build --wheel", "twine upload dist/*"], SCM],
  ["setuptools_scm", MAIN, ["uv build", "uv publish"], python("[tool]\nsetuptools_scm = {}\n")],
  ["setuptools_scm", MAIN, ["python setup.py clean sdist", RELEASE], { "setup.py": "setup(use_scm_version=True)\n" }],
  ["setuptools_scm", MAIN, ["pipx run build ./lib", RELEASE], { "lib/pyproject.toml": "[tool.setuptools_scm]\n" }],
  ["setuptools_scm", MAIN, ["cd lib && python -m build", RELEASE], { "lib/pyproject.toml": "[tool.setuptools_scm]\n" }],
  ["setuptools_scm", MAIN, ["pip install -e '.[docs]'", "ghp-import -p html"], { ...SCM, ...SPHINX }],
  ["setuptools_scm", MAIN, ['docker push "app:$(python -m setuptools_scm)"']],
  ["setuptools_scm", MAIN, ["uses: pypa/cibuildwheel@v3", RELEASE], SCM],
  ["hatch-vcs", MAIN, ["hatch build", "hatch publish"], python('[tool.hatch]\nversion.source = "vcs"\n')],
  ["pdm-backend", MAIN, ["pdm publish"], python('[tool.pdm.version]\nsource = "scm"\n')],
  [
    "poetry-dynamic-versioning",
    MAIN,
    ["poetry build", RELEASE],
    python("[tool.poetry-dynamic-versioning]\nenable = true\n"),
  ],
  [
    "uv-dynamic-versioning",
    MAIN,
    ["uv build", RELEASE],
    python('[tool.hatch.version]\nsource = "uv-dynamic-versioning"\n'),
  ],
  ["versioneer", MAIN, ["python -m build", RELEASE], { "setup.py": "setup(version=versioneer.get_version())\n" }],
  ["pbr", MAIN, ["python -m build", RELEASE], { "setup.py": "setup(pbr=True)\n" }],
  ["versioningit", MAIN, ["python -m build", RELEASE], python("[tool.versioningit]\n")],
  [
    "setuptools-git-versioning",
    MAIN,
    ["uv build", RELEASE],
    python("[tool.setuptools-git-versioning]\nenabled = true\n"),
  ],
  ["dunamai", MAIN, ['poetry version "$(dunamai from git)"', "poetry publish --build"]],
  ["MinVer", MAIN, ["dotnet build", "dotnet pack --no-build", "dotnet nuget push *.nupkg"], msbuild("MinVer")],
  ["MinVer", MAIN, ['docker push "app:$(dotnet tool run minver)"']],
  ["Nerdbank.GitVersioning", PULL, ["dotnet build", "dotnet test"], NERDBANK],
  ["Nerdbank.GitVersioning", MAIN, ["dotnet docfx docs/docfx.json"], {
    ...NERDBANK,
    "docs/docfx.json": '{"metadata":[]}',
  }],
  ["Nerdbank.GitVersioning", MAIN, ["dotnet nbgv cloud"]],
  ["GitVersion", MAIN, ["uses: gittools/actions/gitversion/setup@v4", "uses: gittools/actions/gitversion/execute@v4"]],
  ["GitVersion", MAIN, ["dotnet-gitversion /output json"]],
  ["GitVersion", MAIN, ["dotnet pack", RELEASE], msbuild("GitVersion.MsBuild")],
  ["sbt-dynver", MAIN, ["sbt +test ci-release"], SBT],
  ["mill-vcs-version", MAIN, ["mill __.publish"], {
    "build.sc": "def publishVersion = VcsVersion.vcsState().format()",
  }],
  ["shipkit-auto-version", MAIN, ["./gradlew publishToSonatype"], gradle("org.shipkit.shipkit-auto-version")],
  ["shipkit-changelog", TAGS, ["./gradlew githubRelease"], gradle("org.shipkit.shipkit-changelog")],
  ["reckon", MAIN, ["./gradlew clean publish"], gradle("org.ajoberstar.reckon")],
  ["gradle-git-version", MAIN, ["gradle publish"], gradle("com.palantir.git-version", "version gitVersion()")],
  ["axion-release", MAIN, ["./gradlew publish"], gradle("pl.allegro.tech.build.axion-release")],

  ["nx", PULL, ["pnpm nx affected -t test --base=origin/main"]],
  ["nx", PULL, ["npx nx affected -t test"], { "nx.json": '{ "defaultBase": "origin/trunk" }' }],
  ["nx-set-shas", PULL, ["uses: nrwl/nx-set-shas@v4", "npx nx affected"], { "nx.json": "{}" }],
  ["turbo", PULL, ["pnpm exec turbo run test --affected"]],
  ["turbo", MAIN, ["turbo run test --filter='...[HEAD^1]'"]],
  ["changeset status", PULL, ["npx changeset status --since=origin/main"]],
  ["commitlint", MAIN, ["npx commitlint --from HEAD~1 --to HEAD"]],
  ["commitlint", PULL, ["npx --no -- commitlint --from ${{ github.event.pull_request.base.sha }}"]],
  ["the commitlint action", PULL, ["uses: wagoid/commitlint-github-action@v4"]],
  ["gitlint", PULL, ["gitlint --commits origin/main..HEAD"]],
  ["super-linter", MAIN, [`uses: "docker://ghcr.io/github/super-linter:latest", ${CHANGED_ONLY}`]],
  ["super-linter", PULL, ["uses: super-linter/super-linter/slim@v7"]],
  ["pre-commit", PULL, ["pre-commit run --from-ref origin/main --to-ref HEAD"]],
  ["diff-cover", PULL, ["diff-cover coverage.xml"]],
  ["diff-cover", PULL, ["git fetch origin main", "uv run diff-cover coverage.xml"]],
  ["towncrier check", PULL, ["towncrier check"]],
  ["towncrier check", PULL, ["python -m towncrier.check --compare-with origin/main"]],
  ["darker", PULL, ["uses: akaihola/darker@v3"]],
  [
    "Spotless",
    PULL,
    ["./gradlew spotlessCheck"],
    gradle("com.diffplug.spotless", "spotless { ratchetFrom 'origin/main' }"),
  ],
  ["golangci-lint", PULL, ["uses: golangci/golangci-lint-action@v8, with: { args: --new-from-rev=origin/main }"]],
  ["chart-testing", PULL, ["ct lint --target-branch main"]],
  ["the gitleaks action", PULL, ["uses: gitleaks/gitleaks-action@v2"]],
  ["TruffleHog", PULL, ["uses: trufflesecurity/trufflehog@main"]],
  ["ggshield", PULL, ["uses: GitGuardian/ggshield-action@v1"]],
  ["jest", PULL, ["npx jest --ci --changedSince=origin/main"]],
  ["vitest", PULL, ["npx vitest run --changed origin/main"]],
  ["cargo-semver-checks", PULL, ["cargo semver-checks --baseline-rev origin/main"]],
  ["griffe", PULL, ["griffe check lib"]],
  ["Chromatic", MAIN, ["uses: chromaui/action@latest"]],
  ["the Sonar scanner", MAIN, ["mvn -B verify org.sonarsource.scanner.maven:sonar-maven-plugin:sonar"]],
  ["the Sonar scanner", PULL, ["uses: SonarSource/sonarqube-scan-action@v5"]],

  ["MkDocs", MAIN, ["mkdocs gh-deploy --force"], { "mkdocs.yml": "plugins:\n  - git-revision-date-localized\n" }],
  ["Hugo", MAIN, ["hugo --minify", "uses: actions/deploy-pages@v4"], { "hugo.toml": "enableGitInfo = true\n" }],
  ["VitePress", MAIN, ["npx vitepress build docs", "npx gh-pages -d out"], {
    "docs/.vitepress/config.mts": "({ lastUpdated: true })",
  }],
  ["Docusaurus", MAIN, ["npx docusaurus deploy"], { "docusaurus.config.js": "({ showLastUpdateTime: true })" }],
  ["Sphinx", MAIN, ["python -m sphinx docs out", RELEASE], {
    "docs/conf.py": 'extensions = ["sphinx_last_updated_by_git"]',
  }],
  ["git-restore-mtime", MAIN, ["uses: chetan/git-restore-mtime-action@v2"]],
];

const DESCRIBE = "VERSION=$(git describe --tags)";

const QUIET: Example[] = [
  [TAGS, ["goreleaser check", "goreleaser --version", "goreleaser release --help", "goreleaser healthcheck"]],
  [MAIN, ["goreleaser release --snapshot --clean"]],
  [TAGS, ["goreleaser release --skip=sign,publish", "goreleaser release --skip publish"]],
  [TAGS, ["goreleaser release $FLAGS"]],
  [TAGS, ["goreleaser release || true"]],
  [TAGS, ["goreleaser release"], { ".goreleaser.yaml": "changelog:\n  disable: true\n" }],
  [TAGS, ["goreleaser release -f ci/r.yml"], { "ci/r.yml": "changelog: { skip: true }\n" }],
  [TAGS, ["git fetch --unshallow", "goreleaser release"]],
  [TAGS, ["uses: goreleaser/goreleaser-action@v6, with: { install-only: true }"]],
  [TAGS, ["echo goreleaser release", "go install github.com/goreleaser/goreleaser@latest", "which goreleaser"]],
  [TAGS, ["./bin/goreleaser release"], { "bin/goreleaser": "#!/bin/sh\necho a stand-in\n" }],
  [MAIN, ["GORELEASER_CURRENT_TAG=v9 goreleaser release --snapshot", RELEASE]],
  [PULL, ["git-cliff --unreleased"]],
  [MAIN, ["yarn changelogithub"], { "package.json": '{ "scripts": { "changelogithub": "echo" } }' }],
  [MAIN, ["npx lerna publish from-package --conventional-commits", "npx lerna run build"]],
  [MAIN, ["npx release-it --ci"]],
  [MAIN, ["git fetch origin gh-pages --depth=1", "mike deploy --push dev"]],
  [MAIN, ["mike deploy --push --branch site dev"]],
  [MAIN, ["uses: python-semantic-release/python-semantic-release@v10"]],
  [MAIN, ["uses: python-semantic-release/python-semantic-release@1a324000f2251a9e722e77b128bf72712653813f"]],
  [MAIN, ["pip install python-semantic-release", "semantic-release version"]],
  [MAIN, ["uses: helm/chart-releaser-action@v1, with: { skip_packaging: true }"]],

  [TAGS, ["python -m build", "twine upload dist/*"], SCM],
  [MAIN, ["python -m build", "twine check dist/*"], SCM],
  [MAIN, ["python -m build", "uv publish --dry-run"], SCM],
  [MAIN, ["python -m build", RELEASE], python("# [tool.setuptools_scm]\n")],
  [MAIN, ["python -m build", RELEASE], python('[project]\nversion = "1"\n[tool.setuptools_scm]\n')],
  [MAIN, ["python -m build", RELEASE], python("[tool.setuptools_scm\n")],
  [MAIN, ["python -m build ./other", RELEASE], { ...SCM, "other/pyproject.toml": "" }],
  [MAIN, ['cd "$PACKAGE" && python -m build', RELEASE], SCM],
  [MAIN, ["SETUPTOOLS_SCM_PRETEND_VERSION_FOR_APP=1 python -m build", RELEASE], SCM],
  [MAIN, ['echo "SETUPTOOLS_SCM_PRETEND_VERSION=$V" >> "$GITHUB_ENV"', "python -m build", RELEASE], SCM],
  [MAIN, ["git tag v2.0.0", "python -m build", "twine upload dist/*", "git push origin v2.0.0"], SCM],
  [MAIN, ["bump-my-version bump patch", "python -m build", RELEASE], SCM],
  [MAIN, ["pip install .", "mkdocs gh-deploy --force"], SCM],
  [MAIN, ["pip install -r docs/requirements.txt", RELEASE], { ...SCM, ...SPHINX }],
  [MAIN, ["dotnet build", "dotnet test"], msbuild("MinVer")],
  [MAIN, ["dotnet pack -p:MinVerVersionOverride=1.0.0", RELEASE], msbuild("MinVer")],
  [MAIN, ["dotnet pack", RELEASE], { "a.csproj": '<!-- <PackageReference Include="MinVer" /> -->' }],
  [MAIN, ["dotnet restore", "dotnet format", "NBGV_GitEngine=Disabled dotnet build"], NERDBANK],
  [TAGS, ["sbt ci-release"], SBT],
  [MAIN, ["./gradlew release", "VERSION=$(git describe --tags)"]],
  [MAIN, ["sbt test publishLocal"], SBT],
  [MAIN, ["./gradlew build publishToMavenLocal"], gradle("org.ajoberstar.reckon")],
  [MAIN, ["./gradlew publish -Pversion=1.0"], gradle("org.ajoberstar.reckon")],

  [PULL, ["npx nx affected --all", "npx nx run-many -t test"], { "nx.json": "{}" }],
  [PULL, ["git fetch origin main", "npx nx affected --base=origin/main"]],
  [PULL, ["git fetch origin main", "pre-commit run --from-ref origin/main --to-ref HEAD"]],
  [PULL, ["npx commitlint --last", "pre-commit run --all-files", "turbo run build --filter=web", "vitest --changed"]],
  [PULL, ["uses: wagoid/commitlint-github-action@v6"]],
  [PULL, ["uses: github/super-linter@v4", "uses: super-linter/super-linter@v5"]],
  [PULL, ["ct lint --all", "./gradlew spotlessCheck", "sonar-scanner -Dsonar.scm.disabled=true"]],
  [MAIN, ["hugo --minify", "mkdocs gh-deploy --force"], { "hugo.toml": "enableGitInfo = false\n" }],
  [PULL, ["mkdocs build --strict"], { "mkdocs.yml": "plugins:\n  - git-revision-date-localized\n" }],

  [PULL, ["./gradlew build -x spotlessCheck"], gradle("com.diffplug.spotless", "ratchetFrom 'origin/main'")],
  [
    PULL,
    ["./gradlew spotlessCheck"],
    gradle("com.diffplug.spotless", "if (!System.getenv('CI')) ratchetFrom 'origin/main'"),
  ],
  [MAIN, ["npx semantic-release", DESCRIBE]],
  [PULL, ["npx beachball check", "git diff origin/main...HEAD"]],
  [PULL, ["uses: tj-actions/changed-files@v46", "git diff origin/main...HEAD"]],
  [MAIN, ["npm version patch", DESCRIBE]],
];

for (const [tool, on, steps, files] of SPEAKS) {
  Deno.test(`${tool} needs history: ${steps.join("; ")}`, async () => {
    const found = await messages(on, steps, files);
    assert.equal(found.length, 1, found.join("\n"));
    assert.ok(found[0]!.includes(`${tool} `), found[0]);
    assert.deepEqual(await messages(on, steps, files, 0), []);
    assert.ok(steps.some(mentionsTool));
  });
}

for (const [on, steps, files] of QUIET) {
  Deno.test(`no history is missed: ${steps.join("; ")}`, async () => {
    assert.deepEqual(await messages(on, steps, files), []);
  });
}

Deno.test("every tool that reads history has a source and an example", () => {
  const lacking = TOOLS.filter(({ name, reads, source }) =>
    reads && !(source && SPEAKS.some(([tool]) => tool === name))
  );
  assert.deepEqual(lacking.map(({ name }) => name), []);
});

Deno.test("the filter skips a script that only builds and tests", () => {
  assert.ok(!mentionsTool("npm ci\nnpm run build\ncargo test\ngo build ./...\ndocker run app\npython -m pytest\n"));
});

Deno.test("docs/tools.md lists the tables as they are", () => {
  const page = readFileSync(join(PROJECT, "docs/tools.md"), "utf8");
  assert.equal(page, withToolTables(page), "run `deno task docs`");
});
