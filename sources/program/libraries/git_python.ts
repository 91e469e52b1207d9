import { isTransferCommand } from "../../../git/commands/replay.ts";
import { newHole } from "../../../text/hole.ts";
import { asList } from "../../../text/value.ts";
import { Word } from "../../../text/word.ts";
import { type Call, gitCommand } from "../calls.ts";
import { isSubcommand } from "../git_words.ts";
import { type Thing, type Things, truthOf } from "../objects.ts";
import { argument, type Effect, flagIf, keywordFlag, type Library, optionNamed, unknownOptions } from "./library.ts";

/** `execute_kwargs`, and the parameters of the methods of Remote and Repo. Any other keyword becomes a flag. */
const NOT_FOR_GIT = new Set(
  `istream with_extended_output with_exceptions as_process output_stream stdout_as_string kill_after_timeout with_stdout
  universal_newlines shell env max_chunk_size strip_newline_in_stdout insert_kwargs_after refspec progress
  allow_unsafe_protocols allow_unsafe_options url to_path multi_options path mkdir odbt expand_vars`.split(/\s+/),
);
/** Methods that change refs or settings without a git command that we could replay. */
const UNSEEN = /^(?:create|delete|set|rename|reset|remove|rm|add_url|config_writer|merge|checkout)/;
const IMPORTS_IT = /^[ \t]*(?:import git\b|from git[ .])/m;
const HAS_ITS_WORDS = /[Rr]epo\w*\.(?:git|remotes?)\b/;
/** These have remotes that fetch and push too, with other arguments and without starting git. */
const USES_ANOTHER = /\b(?:pygit2|dulwich)\b|\bcallbacks=|\.remotes\.create\(/;
const library = "GitPython";

export const gitPython: Library = {
  language: "python",
  source:
    "https://github.com/gitpython-developers/GitPython: git/cmd.py, git/remote.py, git/repo/base.py, git/refs/head.py",
  usedBy: { test: (text) => IMPORTS_IT.test(text) || (HAS_ITS_WORDS.test(text) && !USES_ANOTHER.test(text)) },

  member(owner, name) {
    const { role, place } = owner;
    if (role === "remotes") return { library, place, role: "remote", name };
    if (role === "heads") return { library, place, role: "head", name };
    const next = name.text === "branches" ? "heads" : name.text;
    return role === "repo" && /^(?:git|remotes|heads|index|head)$/.test(next)
      ? { library, place, role: next }
      : undefined;
  },

  call(call, things) {
    const made = makeRepository(call, things);
    const owner = made ? undefined : call.receiver ?? guessOwner(call);
    if (!owner) return made;
    const method = call.path.at(-1)!;
    if (owner.role === "git") {
      const command = Word.literal(method.replaceAll("_", "-"), call.span);
      const words = call.values.flatMap(asList).filter((word) => truthOf(word) !== false);
      const isCommand = isSubcommand(command) || command.text === "update-ref";
      return isCommand ? { commands: [gitCommand(call, command, ...flags(call), ...words)] } : undefined;
    }
    const effect = owner.role === "remote" ? remoteCall(call, owner, method) : repositoryCall(call, owner, method);
    return effect ?? (UNSEEN.test(method) ? { isUnseen: true } : undefined);
  },
};

function flags(call: Call, ...own: string[]): Word[] {
  const forGit = call.options.filter(({ name }) => !NOT_FOR_GIT.has(name) && !own.includes(name));
  return [...forGit.flatMap(keywordFlag), ...unknownOptions(call)];
}

function makeRepository(call: Call, things: Things): Effect | undefined {
  const name = call.path.join(".").replace(/^git\.(?:cmd\.|repo\.)?/, "");
  const at = (folder: Word | undefined, role = "repo"): Thing => ({
    library,
    role,
    place: { folder: things.folder(folder) },
  });
  const path = argument(call, 0, "path");
  if (name === "Repo") return { gives: at(path) };
  if (name === "Git") return { gives: at(path, "git") };
  if (name === "Repo.init") {
    return { commands: [gitCommand(call, "init", ...flags(call), ...path ? [path] : [])], gives: at(path) };
  }
  const [url, target] = [argument(call, 0, "url"), argument(call, 1, "to_path")];
  if (name !== "Repo.clone_from" || !url || !target) return undefined;
  const more = asList(call.fields.get("multi_options") ?? []).flatMap((word) => word.unquoted().pieces());
  return { commands: [gitCommand(call, "clone", ...flags(call), ...more, url, target)], gives: at(target) };
}

/** What a receiver is by its name, where we didn't see it being made. */
function guessOwner({ path, madeBy, span }: Call): Thing | undefined {
  const [before = "", receiver = ""] = ["", ...path.slice(0, -1)].slice(-2);
  if (receiver === "git" && (before !== "" || /\.git$|Git$/.test(madeBy) || IMPORTS_IT.test(span.file.text))) {
    return { library, role: "git" };
  }
  if (before === "remotes" || /^(?:origin|upstream)$/.test(receiver)) {
    return { library, role: "remote", name: Word.literal(receiver, span) };
  }
  if (/remote|origin/i.test(receiver) || /remote/i.test(madeBy)) {
    return { library, role: "remote", name: Word.unknown(newHole(receiver, { id: `remote ${receiver}` }), span) };
  }
  if (before === "heads") return { library, role: "head", name: Word.literal(receiver, span) };
  return /repo/i.test(receiver) ? { library, role: "repo" } : undefined;
}

function remoteCall(call: Call, { name }: Thing, method: string): Effect | undefined {
  if (!name) return undefined;
  if (method === "update") return { commands: [gitCommand(call, "remote", "update", ...flags(call), name)] };
  if (!isTransferCommand(method)) return undefined;
  const refspecs = asList(call.values[0] ?? call.fields.get("refspec") ?? []).filter((word) => truthOf(word) !== false);
  // The library always puts `--` here. It matters only before a word that looks like a flag.
  const separator = refspecs.some(({ text }) => text.startsWith("-")) ? ["--"] : [];
  return { commands: [gitCommand(call, method, ...flags(call, "verbose"), ...separator, name, ...refspecs)] };
}

function repositoryCall(call: Call, { role, place, name }: Thing, method: string): Effect | undefined {
  const run = (...words: (Word | string | undefined)[]): Effect => ({
    commands: [gitCommand(call, ...words.filter((word) => word !== undefined))],
  });
  const force = flagIf(optionNamed(call, "force"), "--force");
  if (role === "index") return method === "commit" ? run("commit") : { isUnseen: false };
  if (role === "head" && name && method === "checkout") return run("checkout", ...flags(call), name);
  if (role !== "repo") return undefined;
  if (method === "remote") {
    return {
      gives: { library, place, role: "remote", name: argument(call, 0, "name") ?? Word.literal("origin", call.span) },
    };
  }
  const made = argument(call, 0, method === "create_remote" ? "name" : "path");
  if (!made) return undefined;
  switch (method) {
    case "create_head":
      return {
        ...run("branch", ...force, made, argument(call, 1, "commit")),
        gives: { library, place, role: "head", name: made },
      };
    case "create_tag":
      return run("tag", ...force, made, argument(call, 1, "ref"));
    case "create_remote":
      return {
        ...run("remote", "add", ...flags(call, "name"), made, argument(call, 1, "url")),
        gives: { library, place, role: "remote", name: made },
      };
  }
}
