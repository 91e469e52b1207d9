// A repository as a user of release b535612 may have it. Its findings are plain mistakes, which no release may lose.

const SETTINGS = `; Every key of the release, in each spelling that it took.
exclude = vendor/**
exclude[] = old/*.sh
protected = main, live/*
protected = qa stage
disposable = preview/*
wrappers = vcs
fail-on = error # a comment

[rules]
octopus-pull = off
matching-push = note
`;

/** One script for each rule. */
const MISTAKES = {
  "ambiguous-destination": "git push origin HEAD~1:backup",
  "backwards-refspec": "git push origin main:HEAD",
  "detached-head": "git checkout --detach\ngit push",
  "empty-source": 'set -e\ngit push origin "$(git subtree split --prefix site):refs/heads/shared"',
  "fetch-into-branch": "git checkout main\ngit fetch origin main:main",
  "incomplete-push": "git tag v1.1.0\ngit push --follow-tags",
  "ineffective-lease": "git push --force-with-lease --force origin topic",
  "invalid-config": "git config push.default currnet\ngit push",
  "invalid-options": "git push --all --tags origin",
  "invalid-refspec": "git push origin main:",
  "matching-push": "git push origin :",
  "mirror-push": "git push --mirror origin",
  "misplaced-remote": "git push origin/main",
  "misspelled-namespace": "git push origin HEAD:refs/head/main",
  "octopus-pull": "git pull --rebase origin main topic",
  "overlapping-destinations": "git push origin main:refs/heads/review topic:refs/heads/review",
  "protected-delete": "git push origin :live/eu",
  "prune-short-source": "git fetch --prune origin topic:refs/remotes/origin/topic",
  "read-only-ref": "git push origin HEAD:refs/pull/7/head",
  "remote-prefixed-ref": "git push origin main:origin/main",
  "unguarded-force": "git push --force origin main",
  "unquoted-wildcard": "git push origin v*",
  "untracked-branch": 'git clone --single-branch "$URL" work\ncd work\ngit fetch origin topic\ngit log origin/topic',
  "unused-suppression": "git push origin main # lint-refspecs-ignore unguarded-force",
  "wildcard-prune": "git push --prune origin 'refs/heads/*:refs/heads/*'",
};

const WORKFLOW = `on:
  push:
    branches: [main]
jobs:
  a:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: |
          git push \\
            origin a:HEAD
      # lint-refspecs-ignore backwards-refspec -- covers the step
      - name: ignored
        run: |
          echo first
          git push origin b:HEAD
      - run: git push origin \${{ inputs.name }}:HEAD
`;

const IGNORED = `# lint-refspecs-ignore backwards-refspec -- a reason
git push origin a:HEAD
git push origin b:HEAD # lint-refspecs-ignore: backwards-refspec
# lint-refspecs-ignore backwards-refspec, unguarded-force
if true; then
  git push origin c:HEAD
  git push -f origin main
fi
`;

/** A stored entry holds a command's text, so these vary in how that is cut and masked. */
const SPELLINGS = `git push origin twin:HEAD
    git   push origin twin:HEAD
git push https://user:hunter2secret@example.com/a.git url:HEAD
GH_TOKEN=ghp_notarealtoken123 git push origin token:HEAD
git -c http.extraHeader="Authorization: Bearer abcdef123456" push origin header:HEAD
test -d .git && git push origin "été:HEAD" 2>&1 | tee log
spec=variable:HEAD
git push origin "$spec"
send() { git push origin "$@"; }
send function:HEAD
`;

export const FILES = {
  ".lint-refspecs.ini": SETTINGS,
  "strict.ini": "[rules]\nunguarded-force = off\nincomplete-push = error\n",
  "unknown.ini": "colour = red\n",
  ".git/config": '[core]\n\tbare = false\n[remote "backup"]\n\turl = ../b.git\n\tpush = +refs/heads/main:HEAD\n',
  ...Object.fromEntries(Object.entries(MISTAKES).map(([rule, script]) => [`mistakes/${rule}.sh`, `${script}\n`])),
  "clean.sh": "git push origin main\n",
  "dash.sh": "git push -tags origin\n",
  "warning.sh": 'git push -f origin "$1"\n',
  "settings.sh": "vcs push -f origin qa\ngit push -f origin master\ngit push -f origin preview/1\n",
  "spellings.sh": SPELLINGS,
  "vendor/a.sh": "git push origin a:HEAD\n",
  "old/a.sh": "git push origin a:HEAD\n",
  "ignored/lines.sh": IGNORED,
  "ignored/file.sh": "# lint-refspecs-ignore-file backwards-refspec\necho\ngit push origin a:HEAD\n",
  "ignored/a.js": "// lint-refspecs-ignore backwards-refspec\nexecSync('git push origin a:HEAD');\n",
  "ignored/b.js": "execSync('git push origin a:HEAD'); /* lint-refspecs-ignore backwards-refspec */\n",
  "ignored/a.py": "os.system('git push origin a:HEAD')  # lint-refspecs-ignore backwards-refspec\n",
  "ignored/a.cmd": "rem lint-refspecs-ignore backwards-refspec\ngit push origin a:HEAD\n",
  "ignored/a.gitconfig": '[remote "a"]\n\t; lint-refspecs-ignore backwards-refspec\n\tpush = main:HEAD\n',
  ".github/workflows/a.yml": WORKFLOW,
  ".gitlab-ci.yml": "a:\n  script:\n    - git push origin main:\n",
  "hosts/a.ts":
    'execFileSync("git", [\n  "push",\n  "origin",\n  "a:HEAD",\n]);\nexecSync(`git push origin ${b}:HEAD`);\n',
  "hosts/a.py":
    'subprocess.run(["git", "push", "origin", "a:HEAD"], check=True)\nos.system(f"git push origin {b}:HEAD")\n',
  "hosts/a.ps1": "git push origin `\n  a:HEAD\n",
  "hosts/a.bat": "git push origin a:HEAD\r\n",
  "hosts/Jenkinsfile": "node {\n  sh 'git push origin a:HEAD'\n}\n",
  "hosts/Makefile": "REMOTE = origin\nrelease:\n\t@git push $(REMOTE) a:HEAD\n",
  "hosts/justfile": "release:\n    git push origin a:HEAD\n",
  "hosts/Dockerfile": "FROM a\nRUN git push origin a:HEAD\n",
  "hosts/package.json": '{ "scripts": { "a": "git push origin \\"a:HEAD\\"" } }\n',
};

/** Between them, these use every command and flag of the release. */
export const COMMAND_LINES = [
  "clean.sh",
  "warning.sh",
  "warning.sh --fail-on warning",
  "warning.sh --fail-on=note --min-level error",
  "spellings.sh --fail-on never",
  "spellings.sh --exclude spell* --exclude other",
  "vendor/a.sh",
  "mistakes/incomplete-push.sh --config strict.ini",
  "clean.sh --config unknown.ini",
  "clean.sh --git-config",
  ".git --no-git-config",
  ".git",
  "clean.sh --global",
  "missing.sh",
  "--no-such-flag",
  "--format yaml",
  "-",
  "--stdin-filename a.py -",
  "--color always -- dash.sh",
  "dash.sh --format github --color never",
  "clean.sh --format text --output report.txt",
  "dash.sh --diff",
  "dash.sh --fix",
  "mistakes/backwards-refspec.sh --fix",
  "mistakes/backwards-refspec.sh --unsafe-fixes",
  "spellings.sh --write-baseline new.json",
  "spellings.sh --baseline new.json",
  "list spellings.sh",
  "explain unguarded-force",
  "explain git push origin main",
  "rules",
  "--help",
  "-h",
  "--version",
  "-V",
];
