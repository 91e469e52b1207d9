import { mayRunGit } from "../filters.ts";
import type { FileKind } from "../kinds.ts";

export const TASK_KINDS: readonly FileKind[] = [
  {
    name: "Make",
    extensions: ["mk", "make", "mak"],
    path: /(?:^|\/)(?:gnu)?makefile(?:\.[\w-]+)?$/i,
    content: /^#![^\n]*[/ ]make\b/,
    filter: mayRunGit,
    load: async () => (await import("./make.ts")).readMakefile,
  },
  {
    name: "just",
    extensions: ["just"],
    path: /(?:^|\/)\.?justfile$/i,
    filter: mayRunGit,
    load: async () => (await import("./just.ts")).readJustfile,
  },
  {
    name: "JSON",
    path: /(?:^|\/)(?:package\.json|deno\.jsonc?)$/i,
    filter: mayRunGit,
    load: async () => (await import("./json.ts")).readJsonScripts,
  },
  {
    name: "Dockerfile",
    extensions: ["dockerfile", "containerfile"],
    path: /(?:^|\/)(?:docker|container)file(?:[.-][^/]*)?$/i,
    filter: mayRunGit,
    load: async () => (await import("./dockerfile.ts")).readDockerfile,
  },
];
