// Tools that give a build its version from the tags. Most are plugins, which only the project's settings show.

import type { Word } from "../../text/word.ts";
import { anyOf, argument, fileHas, given, mentioned, pinnedBefore, setting, variable } from "./conditions.ts";
import { lastRelease, nearestTag, wholeHistory } from "./demands.ts";
import type { Condition, Tool, ToolRun } from "./tool.ts";

const WRONG_VERSION = nearestTag("gives the build a wrong version");

const PYPROJECT = ["pyproject.toml"];
const PYTHON_BUILDS = [
  "python -*m build",
  "pipx run build",
  "pyproject-build|cibuildwheel",
  "uv|hatch|poetry|pdm build",
  "pdm publish",
  "setup.py … sdist|bdist_wheel",
];
const PYTHON_INSTALLS = ["pip install|wheel", "uv pip install"];

/** The project that a path among the arguments names, as in `.` or `./lib[docs]`. */
function namedPythonProject(run: ToolRun): ToolRun | undefined {
  const withoutExtras = (word: Word): Word => word.slice(0, word.text.search(/\[|$/));
  const paths = run.args.map(withoutExtras).filter(({ text }) => text === "." || /^[^-].*\/|^\.\//.test(text));
  const isProject = (one: ToolRun): boolean => ["pyproject.toml", "setup.py"].some((name) => one.files(name)?.length);
  return paths.map((path) => run.within(path)).find(isProject);
}

const DOCS_SHOW_VERSION = fileHas(
  ["doc*/conf.py", "doc*/source/conf.py"],
  /^(?:release|version)\b[^=\n]*=\s*(?!["'\s])/m,
  "a Sphinx conf.py that computes `release` or `version`",
);

/** A plugin works when the package is built, and when it is installed for docs that show its version. */
function pythonPlugin(name: string, source: string, isUsed: Condition, ...unless: Condition[]): Tool[] {
  const common = { name, source, unless, reads: WRONG_VERSION, onlyToPublish: true };
  return [
    { ...common, commands: PYTHON_BUILDS, when: [isUsed], folder: (run) => namedPythonProject(run) ?? run },
    {
      ...common,
      commands: PYTHON_INSTALLS,
      when: [isUsed, DOCS_SHOW_VERSION],
      folder: (run) => namedPythonProject(run) ?? run.within(undefined),
    },
  ];
}

const PRETENDS = variable("SETUPTOOLS_SCM_PRETEND_VERSION*");
const FETCHES_ON_SHALLOW = fileHas([...PYPROJECT, "setup.py"], /fetch_on_shallow/, "`fetch_on_shallow`");
// Some projects use setuptools_scm only to list their files.
const FIXED_VERSION = setting(PYPROJECT, "project.version");

const PYTHON_PLUGINS = [
  pythonPlugin(
    "setuptools_scm",
    "pypa/setuptools-scm docs/integrations.md",
    anyOf(
      setting(PYPROJECT, "tool.setuptools_scm"),
      fileHas(PYPROJECT, /setuptools[-_]scm\[simple\]/, "`setuptools-scm[simple]`"),
      fileHas(["setup.py"], /use_scm_version["']?\s*[=:]\s*(?!\s|False)/, "`use_scm_version` in setup.py"),
    ),
    PRETENDS,
    FETCHES_ON_SHALLOW,
    FIXED_VERSION,
  ),
  pythonPlugin(
    "hatch-vcs",
    "ofek/hatch-vcs README.md",
    setting(PYPROJECT, "tool.hatch.version.source", "vcs"),
    PRETENDS,
    FETCHES_ON_SHALLOW,
    FIXED_VERSION,
  ),
  pythonPlugin(
    "pdm-backend",
    "pdm-project/pdm-backend docs/metadata.md",
    setting(PYPROJECT, "tool.pdm.version.source", "scm"),
    variable("PDM_BUILD_SCM_VERSION"),
    FIXED_VERSION,
  ),
  pythonPlugin(
    "poetry-dynamic-versioning",
    "mtkennerly/poetry-dynamic-versioning README.md",
    setting(PYPROJECT, "tool.poetry-dynamic-versioning.enable", true),
    variable("POETRY_DYNAMIC_VERSIONING_BYPASS"),
    variable("POETRY_DYNAMIC_VERSIONING_OVERRIDE"),
    setting(PYPROJECT, "tool.poetry-dynamic-versioning.fix-shallow-repository", true),
  ),
  pythonPlugin(
    "uv-dynamic-versioning",
    "ninoseki/uv-dynamic-versioning docs/version_source.md",
    setting(PYPROJECT, "tool.hatch.version.source", "uv-dynamic-versioning"),
    variable("UV_DYNAMIC_VERSIONING_BYPASS"),
  ),
  pythonPlugin(
    "versioneer",
    "python-versioneer/python-versioneer README.md",
    fileHas(["setup.py"], /versioneer\.get_version\(/, "`versioneer.get_version()` in setup.py"),
  ),
  pythonPlugin(
    "pbr",
    "openstack/pbr doc/source/user/packagers.rst",
    fileHas(["setup.py"], /\bpbr\s*=\s*True/, "`pbr=True` in setup.py"),
    variable("PBR_VERSION"),
    fileHas(["setup.cfg"], /^version\s*=/m, "`version` in setup.cfg"),
  ),
  pythonPlugin(
    "versioningit",
    "jwodder/versioningit docs/notes.rst",
    anyOf(setting(PYPROJECT, "tool.versioningit"), setting(PYPROJECT, "tool.hatch.version.source", "versioningit")),
  ),
  pythonPlugin(
    "setuptools-git-versioning",
    "dolfinus/setuptools-git-versioning docs/ci.rst",
    setting(PYPROJECT, "tool.setuptools-git-versioning.enabled", true),
    setting(PYPROJECT, "tool.setuptools-git-versioning.version_file"),
    setting(PYPROJECT, "tool.setuptools-git-versioning.version_callback"),
  ),
].flat();

const SHARED_MSBUILD_FILES = [
  "Directory.*.props",
  "/Directory.*.props",
  "Directory.*.targets",
  "src/Directory.*.props",
];
const MSBUILD_FILES = [...SHARED_MSBUILD_FILES, "*.*proj", "*/*.*proj", "src/*/*.*proj", "build/*.props"];
const NO_BUILD = given("--no-build");

function referencesPackage(name: string, paths: readonly string[]): Condition {
  const reference = new RegExp(`PackageReference\\s+Include="${name}"`, "i");
  return fileHas(paths, reference, `a \`PackageReference\` to ${name}`);
}

const NERDBANK = {
  name: "Nerdbank.GitVersioning",
  reads: wholeHistory("fails to count the commits for its version"),
  source: "dotnet/Nerdbank.GitVersioning docfx/docs/cloudbuild.md",
};
const USES_NERDBANK = [
  referencesPackage("Nerdbank.GitVersioning", [...SHARED_MSBUILD_FILES, "*.*proj"]),
  fileHas(["version.json", "/version.json", "src/version.json"], /"version"/, "a version.json"),
];
const NERDBANK_IS_OFF = [variable("NBGV_GitEngine"), mentioned("copilot-setup-steps")];

const GITVERSION = {
  name: "GitVersion",
  reads: wholeHistory("fails, or works out a wrong version"),
  source: "GitTools/GitVersion docs/input/docs/reference/requirements.md",
};

/** The files in which a Gradle build names its plugins. */
export const GRADLE_FILES = ["build.gradle*", "settings.gradle*", "gradle/*.gradle*"];
export const GRADLE = "gradle|gradlew";
const GRADLE_RELEASES = [
  `${GRADLE} … *assemble|*build|*publish*|*Publish*|*Upload|*upload*|*release|*Release|*jib|*Jar|*jar`,
];

function gradlePlugin(id: string): Condition {
  return fileHas(GRADLE_FILES, new RegExp(`["']${id.replaceAll(".", "\\.")}["'.:]`), `the plugin \`${id}\``);
}

const GRADLE_VERSION_GIVEN = argument(
  "`-Pversion`",
  (text) => /^-P(?:version|release\.(?:force)?[vV]ersion)=/.test(text),
);

function gradleVersioning(name: string, id: string, source: string, ...when: Condition[]): Tool {
  return {
    name,
    commands: GRADLE_RELEASES,
    when: [gradlePlugin(id), ...when],
    unless: [GRADLE_VERSION_GIVEN],
    reads: WRONG_VERSION,
    onlyToPublish: true,
    source,
  };
}

export const VERSION_TOOLS: readonly Tool[] = [
  ...PYTHON_PLUGINS,
  {
    name: "setuptools_scm",
    commands: ["setuptools-scm $"],
    unless: [PRETENDS, FETCHES_ON_SHALLOW],
    reads: WRONG_VERSION,
    onlyToPublish: true,
    source: "pypa/setuptools-scm docs/integrations.md",
  },
  {
    name: "dunamai",
    commands: ["dunamai from git|any"],
    actions: ["mtkennerly/dunamai-action"],
    reads: WRONG_VERSION,
    onlyToPublish: true,
    source: "mtkennerly/dunamai README.md",
  },
  {
    name: "MinVer",
    commands: ["dotnet build|pack|publish"],
    when: [referencesPackage("MinVer", MSBUILD_FILES)],
    unless: [
      variable("MINVERVERSIONOVERRIDE"),
      variable("MinVerVersionOverride"),
      argument("the property `MinVerVersionOverride` or `MinVerSkip`", (text) => /MinVer(?:VersionO|Skip)/i.test(text)),
    ],
    reads: nearestTag("gives the build the version 0.0.0-alpha.0"),
    onlyToPublish: true,
    source: "adamralph/minver README.md",
  },
  {
    name: "MinVer",
    commands: ["minver|dotnet-minver", "dotnet minver"],
    unless: [variable("MINVERVERSIONOVERRIDE")],
    reads: nearestTag("prints the version 0.0.0-alpha.0"),
    onlyToPublish: true,
    source: "adamralph/minver README.md",
  },
  {
    ...NERDBANK,
    commands: ["dotnet build|pack|publish|test", "msbuild"],
    when: USES_NERDBANK,
    unless: [NO_BUILD, ...NERDBANK_IS_OFF],
  },
  {
    ...NERDBANK,
    commands: ["docfx", "dotnet docfx"],
    when: [...USES_NERDBANK, fileHas(["docfx.json", "*/docfx.json"], /"metadata"/, "`metadata` in docfx.json")],
    unless: NERDBANK_IS_OFF,
  },
  {
    ...NERDBANK,
    commands: ["nbgv get-version|cloud|tag", "dotnet nbgv get-version|cloud|tag"],
    actions: ["dotnet/nbgv"],
    unless: NERDBANK_IS_OFF,
  },
  {
    ...GITVERSION,
    commands: ["gitversion|dotnet-gitversion", "dotnet gitversion"],
    actions: ["gittools/actions/gitversion/execute", "gitversion/execute", "gitversion-execute"],
    unless: [given("/allowshallow", "--allow-shallow", "/url", "/version", "/showconfig")],
  },
  {
    ...GITVERSION,
    commands: ["dotnet build|pack|publish"],
    when: [referencesPackage("GitVersion.MsBuild", [...SHARED_MSBUILD_FILES, "*.*proj"])],
    unless: [NO_BUILD, argument("`DisableGitVersionTask`", (text) => /DisableGitVersionTask/i.test(text))],
    onlyToPublish: true,
  },
  {
    ...GITVERSION,
    commands: ["dotnet cake", "dotnet-cake|cake"],
    actions: ["cake-build/cake-action"],
    when: [fileHas(["build.cake"], /^var \w+ *= *GitVersion\(/m, "`GitVersion()` at the top level of build.cake")],
    onlyToPublish: true,
  },
  {
    name: "sbt-dynver",
    commands: ["sbt … *ci-release*|*publish|*publishSigned"],
    when: [fileHas(["project/*.sbt"], /"sbt-(?:dynver|ci-release)"/, "sbt-dynver or sbt-ci-release in project/*.sbt")],
    unless: [
      fileHas(["version.sbt", "build.sbt"], /^(?:ThisBuild \/ )?version(?: in ThisBuild)?\s*:=/m, "`version :=`"),
    ],
    reads: nearestTag("publishes a version that starts with 0.0.0"),
    source: "sbt/sbt-dynver README.md",
  },
  gradleVersioning(
    "shipkit-auto-version",
    "org.shipkit.shipkit-auto-version",
    "shipkit/shipkit-auto-version README.md",
  ),
  {
    name: "shipkit-changelog",
    commands: [`${GRADLE} … *generateChangelog|*githubRelease`],
    when: [gradlePlugin("org.shipkit.shipkit-changelog")],
    reads: lastRelease("writes incomplete release notes"),
    onlyToPublish: true,
    source: "shipkit/shipkit-changelog README.md",
  },
  {
    name: "mill-vcs-version",
    commands: ["mill|millw … *publish*|*Publish*"],
    when: [fileHas(["build.sc", "build.mill*"], /VcsVersion\.vcsState/, "`VcsVersion.vcsState` in the build")],
    unless: [argument("`publishLocal`", (text) => text.endsWith("Local"))],
    reads: nearestTag("publishes a version that starts with 0.0.0"),
    source: "lefou/mill-vcs-version README.adoc",
  },
  gradleVersioning("reckon", "org.ajoberstar.reckon", "ajoberstar/reckon README.md"),
  gradleVersioning(
    "gradle-git-version",
    "com.palantir.git-version",
    "palantir/gradle-git-version readme.md",
    fileHas(GRADLE_FILES, /\bversion\b.*\bgitVersion\(/, "a version from `gitVersion()`"),
  ),
  gradleVersioning(
    "axion-release",
    "pl.allegro.tech.build.axion-release",
    "allegro/axion-release-plugin docs/configuration/ci_servers.md",
    anyOf(
      pinnedBefore("axion-release", "1.20", GRADLE_FILES),
      fileHas(GRADLE_FILES, /unshallowRepoOnCI\W+(?:set\W+)?false/, "`unshallowRepoOnCI` turned off"),
    ),
  ),
  {
    name: "axion-release",
    commands: [GRADLE],
    when: [gradlePlugin("pl.allegro.tech.build.axion-release")],
    changes: "fetches",
    source: "allegro/axion-release-plugin docs/configuration/ci_servers.md",
  },
];
