/** For each task runner: its command in a script's text, and the files that it looks for, in its order. */
export const TASK_FILES = {
  make: { command: /\b(?:g?make|MAKE)\b/, names: ["GNUmakefile", "makefile", "Makefile"] },
  just: { command: /\bjust\b/, names: ["justfile", "Justfile", "JUSTFILE", ".justfile", ".Justfile"] },
  task: {
    command: /\btask\b/,
    names: ["Taskfile", "taskfile"].flatMap((name) =>
      [".yml", ".yaml", ".dist.yml", ".dist.yaml"].map((extension) => name + extension)
    ),
  },
  npm: { command: /\b(?:npm|yarn|pnpm|bun|run-[sp]|deno task|node --run)\b/, names: ["package.json"] },
  deno: { command: /\bdeno task\b/, names: ["deno.json", "deno.jsonc"] },
} as const;
