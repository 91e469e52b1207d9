// What can stand between a job and a tool: a command that starts it, or an action that runs it.

/** Commands that run the program named after them, in the syntax of `Tool.commands`. The longest comes first. */
export const LAUNCHERS: readonly string[] = [
  "uv|dotnet tool run",
  "npm|pnpm|yarn|bun|bundle|mise exec|dlx|x",
  "uv|pipx|poetry|pdm|pipenv|hatch|rye|pixi|go|deno run",
  "go tool",
  "npx|pnpx|bunx|uvx|python|py|node|corepack|sudo|env|time|exec|command|nice|xvfb-run|cross-env|sh|bash",
];

/** These run a script of package.json if it has one of that name, and else a program. */
export const SCRIPT_LAUNCHERS: readonly string[] = ["pnpm|yarn|bun run", "pnpm|yarn|bun"];

/** The launchers' options that name the folder to run in. */
export const FOLDER_OPTIONS: readonly string[] = ["-C", "--cwd", "--dir", "--directory", "--project", "--filter"];

/** Their other options that take a value. */
export const VALUE_OPTIONS: readonly string[] = [
  "-p",
  "--package",
  "--from",
  "--with",
  "--spec",
  "--python",
  "--group",
  "--only-group",
  "--extra",
];

/** An action or task that runs one command. */
export interface CommandAction {
  readonly actions: readonly string[];
  /** `{name}` stands for the words of an input, and `{name=text}` gives its default. */
  readonly runs: string;
  /** The input that names the folder to run in. */
  readonly folder?: string;
  /** The input with which it only installs the command. */
  readonly installOnly?: string;
}

export const COMMAND_ACTIONS: readonly CommandAction[] = [
  {
    actions: ["goreleaser/goreleaser-action"],
    runs: "goreleaser {args}",
    folder: "workdir",
    installOnly: "install-only",
  },
  { actions: ["orhun/git-cliff-action"], runs: "git-cliff {args}" },
  { actions: ["cocogitto/cocogitto-action"], runs: "cog {command} {args}", installOnly: "install-only" },
  { actions: ["release-plz/action", "marcoieni/release-plz-action"], runs: "release-plz {command=release-pr}" },
  { actions: ["jreleaser/release-action"], runs: "jreleaser {arguments=full-release}" },
  { actions: ["pre-commit/action"], runs: "pre-commit run {extra_args}" },
  { actions: ["golangci/golangci-lint-action"], runs: "golangci-lint run {args}", installOnly: "install-only" },
  { actions: ["pypa/cibuildwheel"], runs: "cibuildwheel", folder: "package-dir" },
  { actions: ["hynek/build-and-inspect-python-package"], runs: "pyproject-build", folder: "path" },
  { actions: ["gradle/gradle-build-action"], runs: "gradle {arguments}", folder: "build-root-directory" },
  { actions: ["docker/build-push-action"], runs: "docker build --push={push=false}" },
  { actions: ["dotnetcorecli"], runs: "dotnet {command=build} {arguments}", folder: "workingDirectory" },
  { actions: ["gradle"], runs: "gradle {tasks=build} {options}", folder: "workingDirectory" },
  { actions: ["maven"], runs: "mvn {goals=package} {options}" },
];

/** Actions that hand files to a later job of the workflow, with the name that those have by default. */
export const ARTIFACT_UPLOADS: ReadonlyMap<string, string> = new Map([
  ["actions/upload-artifact", "artifact"],
  ["actions/upload-pages-artifact", "github-pages"],
  ["hynek/build-and-inspect-python-package", "Packages"],
]);

/** Actions that take them, with the names that they take by default. */
export const ARTIFACT_DOWNLOADS: ReadonlyMap<string, string> = new Map([
  ["actions/download-artifact", "*"],
  ["actions/deploy-pages", "github-pages"],
]);
