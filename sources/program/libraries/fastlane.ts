import { newHole } from "../../../text/hole.ts";
import { Word } from "../../../text/word.ts";
import { type Call, gitCommand } from "../calls.ts";
import { truthOf } from "../objects.ts";
import { argument, type Effect, flagIf, type Library, optionNamed } from "./library.ts";

const BY_NAME = -1;

function flagsFor(call: Call, ...names: string[]): Word[] {
  return names.flatMap((name) => flagIf(optionNamed(call, name), `--${name.replaceAll("_", "-")}`));
}

function remoteOf(call: Call): Word | string {
  return argument(call, BY_NAME, "remote") ?? "origin";
}

/** The commands of each action, with its defaults. */
const ACTIONS: Readonly<Record<string, (call: Call) => Effect["commands"]>> = {
  push_to_git_remote(call) {
    const current = Word.unknown(
      newHole("{the current branch}", { id: "fastlane branch", kind: "branch", role: "current-branch" }),
      call.span,
    );
    const local = argument(call, BY_NAME, "local_branch") ?? current;
    const target = argument(call, BY_NAME, "remote_branch") ?? local;
    const refspec = Word.join([local, ":", target], target.span);
    const tags = optionNamed(call, "tags") ? flagsFor(call, "tags") : ["--tags"];
    const flags = flagsFor(call, "force", "force_with_lease", "no_verify", "set_upstream");
    return [gitCommand(call, "push", remoteOf(call), refspec, ...tags, ...flags)];
  },
  push_git_tags(call) {
    const tag = argument(call, BY_NAME, "tag");
    const refs = tag ? Word.join(["refs/tags/", tag], tag.span) : "--tags";
    return [gitCommand(call, "push", remoteOf(call), refs, ...flagsFor(call, "force"))];
  },
  git_pull(call) {
    const pull = truthOf(call.fields.get("only_tags")) ? [] : [gitCommand(call, "pull", ...flagsFor(call, "rebase"))];
    return [...pull, gitCommand(call, "fetch", "--tags")];
  },
  add_git_tag(call) {
    const tag = argument(call, BY_NAME, "tag") ?? Word.unknown(newHole("{tag}"), call.span);
    return [gitCommand(call, "tag", "-a", ...flagsFor(call, "force"), tag)];
  },
  git_commit: (call) => [gitCommand(call, "commit")],
};

export const fastlane: Library = {
  language: "ruby",
  source: "https://github.com/fastlane/fastlane: fastlane/lib/fastlane/actions/",
  usedBy: /\b(?:lane|private_lane) +:|\bother_action\./,

  call(call) {
    const [name = "", more] = call.path.filter((one) => one !== "other_action");
    if (more) return undefined;
    if (Object.hasOwn(ACTIONS, name)) return { commands: ACTIONS[name]!(call) };
    return /^(?:ensure_git_branch|commit_version_bump)$/.test(name) ? { isUnseen: true } : undefined;
  },
};
