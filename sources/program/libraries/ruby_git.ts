import { isTransferCommand } from "../../../git/commands/replay.ts";
import { asList } from "../../../text/value.ts";
import { Word } from "../../../text/word.ts";
import { gitCommand } from "../calls.ts";
import { truthOf } from "../objects.ts";
import { argument, keywordFlag, type Library, unknownOptions } from "./library.ts";

const UNSEEN = /^(?:checkout|branch|add_tag|add_remote|reset|merge|commit|config|set_remote_url)/;

/** The `git` gem. */
export const rubyGit: Library = {
  language: "ruby",
  source: "https://github.com/ruby-git/ruby-git: lib/git/repository/remote_operations.rb",
  usedBy: /require ["']git["']|\bGit\.(?:open|clone|init|bare)\b/,

  call(call, things) {
    const { path, values, receiver, span } = call;
    const method = path.at(-1)!;
    if (path.at(-2) === "Git" && /^(?:open|clone|init|bare)$/.test(method)) {
      const folder = things.folder(argument(call, method === "clone" ? 1 : 0, "path"));
      return { gives: { library: "git", place: { folder } } };
    }
    if (!receiver?.library && !/^(?:g|git|repo)$/.test(path.at(-2) ?? "")) return undefined;
    if (!isTransferCommand(method)) return UNSEEN.test(method) ? { isUnseen: true } : undefined;
    const given = [...values, call.fields.get("ref") ?? []].flatMap(asList).filter((word) => truthOf(word) !== false);
    const [remote = method === "fetch" ? Word.literal("origin", span) : undefined, ...refs] = given;
    const flags = call.options.filter(({ name }) => name !== "ref").flatMap(keywordFlag);
    return {
      commands: [gitCommand(call, method, ...flags, ...unknownOptions(call), ...remote ? [remote] : [], ...refs)],
    };
  },
};
