/** A file of one kind that can be made as large as wanted, by repeating a numbered block. */
export interface LargeFile {
  readonly kind: string;
  readonly name: string;
  /** The smaller of the two sizes that are compared. */
  readonly bytes: number;
  readonly start?: string;
  readonly end?: string;
  /** `command` is a git push in one block of fifty, and else some other program. */
  block(id: number, command: string): string;
}

const KB = 1000;

export const LARGE_FILES: readonly LargeFile[] = [
  {
    kind: "JavaScript",
    name: "a.js",
    bytes: 800 * KB,
    start: 'import { execSync } from "node:child_process";\n',
    block: (id, command) =>
      `function step${id}(options) {\n  const list = options.items.map((item) => item.size + ${id});\n` +
      `  if (list.length > 0) execSync("${command}");\n  return list;\n}\nstep${id}(settings);\n`,
  },
  {
    kind: "Shell",
    name: "a.sh",
    bytes: 100 * KB,
    block: (id, command) =>
      `step${id}() {\n  local name="$1"\n  if [ -n "$name" ]; then ${command}; fi\n}\nstep${id} a\n`,
  },
  {
    kind: "Workflow",
    name: ".github/workflows/a.yml",
    bytes: 50 * KB,
    start: "on: push\njobs:\n",
    block: (id, command) =>
      `  job${id}:\n    runs-on: ubuntu-latest\n    steps:\n      - uses: actions/checkout@v4\n      - run: ${command}\n`,
  },
  {
    kind: "Python",
    name: "a.py",
    bytes: 100 * KB,
    start: "import os\n",
    block: (id, command) =>
      `def step${id}(items):\n    if len(items) > ${id}:\n        os.system("${command}")\n\nstep${id}(a)\n`,
  },
  {
    kind: "Ruby",
    name: "a.rb",
    bytes: 100 * KB,
    block: (id, command) => `def step${id}(items)\n  system("${command}") if items.size > ${id}\nend\nstep${id}(a)\n`,
  },
  {
    kind: "Go",
    name: "a.go",
    bytes: 100 * KB,
    start: 'package main\n\nimport "os/exec"\n',
    block: (id, command) =>
      `func step${id}(size int) {\n\tif size > ${id} {\n\t\texec.Command("${
        command.replaceAll(" ", '", "')
      }").Run()\n\t}\n}\n`,
  },
  {
    kind: "PowerShell",
    name: "a.ps1",
    bytes: 50 * KB,
    block: (id, command) => `function Step${id}($name) {\n  if ($name) { ${command} }\n}\nStep${id} a\n`,
  },
  {
    kind: "Batch",
    name: "a.cmd",
    bytes: 50 * KB,
    block: (id, command) => `set NAME${id}=a\nif exist file${id} (\n  ${command}\n)\n`,
  },
  {
    kind: "Jenkinsfile",
    name: "Jenkinsfile",
    bytes: 50 * KB,
    start: "node {\n",
    end: "}\n",
    block: (id, command) => `  stage('step ${id}') {\n    sh '${command}'\n  }\n`,
  },
  {
    kind: "Makefile",
    name: "Makefile",
    bytes: 50 * KB,
    block: (id, command) => `NAME${id} = a\nstep${id}:\n\t@echo $(NAME${id})\n\t${command}\n`,
  },
  { kind: "justfile", name: "justfile", bytes: 50 * KB, block: (id, command) => `step${id}:\n    ${command}\n\n` },
  {
    kind: "package.json",
    name: "package.json",
    bytes: 50 * KB,
    start: '{ "scripts": {\n',
    end: '"last": "true" } }\n',
    block: (id, command) => `"step${id}": "${command}",\n`,
  },
  {
    kind: "Dockerfile",
    name: "Dockerfile",
    bytes: 50 * KB,
    start: "FROM debian\n",
    block: (id, command) => `ENV NAME${id}=a\nRUN ${command}\n`,
  },
  {
    kind: "Runbook",
    name: "RELEASING.md",
    bytes: 50 * KB,
    block: (id, command) => `Step ${id}:\n\n\`\`\`sh\n${command}\n\`\`\`\n\n`,
  },
  {
    kind: "Git config",
    name: "a.gitconfig",
    bytes: 20 * KB,
    block: (id) => `[remote "r${id}"]\n\turl = ../r${id}\n\tfetch = +refs/heads/*:refs/remotes/r${id}/*\n`,
  },
];

export function textOf({ start = "", end = "", block }: LargeFile, bytes: number): string {
  let text = start;
  for (let id = 0; text.length < bytes; id++) {
    text += block(id, id % 50 === 0 ? `git push origin HEAD:refs/heads/b${id}` : `tar -cf out${id}.tar src`);
  }
  return text + end;
}
