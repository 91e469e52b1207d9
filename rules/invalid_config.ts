import { booleanOf } from "../git/clone/config.ts";
import type { ConfigEntry } from "../git/syntax/config_syntax.ts";
import { nearest } from "../text/nearest.ts";
import type { Rule } from "./support/rule.ts";

interface Accepted {
  readonly keys: RegExp;
  readonly words: readonly string[];
  readonly boolean: boolean;
}

const ACCEPTED: readonly Accepted[] = [
  {
    keys: /^push\.default$/,
    words: ["simple", "current", "upstream", "matching", "nothing", "tracking"],
    boolean: false,
  },
  { keys: /^(?:pull|branch\..+)\.rebase$/, words: ["merges", "interactive", "m", "i"], boolean: true },
  { keys: /^pull\.ff$/, words: ["only"], boolean: true },
  {
    keys:
      /^(?:core\.bare|fetch\.(?:prune|prunetags|all)|push\.(?:followtags|autosetupremote|useforceifincludes)|remote\..+\.(?:prune|prunetags|mirror|skipdefaultupdate|skipfetchall))$/,
    words: [],
    boolean: true,
  },
];

function accepts({ words, boolean }: Accepted, { value }: ConfigEntry): boolean {
  if (value && value.known === undefined) return true;
  return (boolean && booleanOf(value) !== undefined) || words.includes(value?.text ?? "");
}

export const invalidConfig: Rule = {
  name: "invalid-config",
  level: "error",
  summary: "Git can't read the config, or a value that steers pushes and fetches.",
  explanation:
    `Git reads its config before nearly every command, and stops at the first line that it can't parse. It also stops at a value that it doesn't know, such as a mistyped \`push.default\` or a boolean that is none of true, false, yes, no, on, off and a number. \`git config\` writes such values without complaint.`,
  ignorable: "When the file is a template that is filled in before git reads it.",
  proofs: [{
    given: "main has a commit that origin lacks.",
    setup: "commit",
    bad: { script: "git config push.default currnet\ngit push", error: "push.default" },
    good: { script: "git config push.default current\ngit push", remote: { "refs/heads/main": "advanced" } },
  }],

  *checkConfig({ settings, configErrors }) {
    for (const { span, reason } of configErrors) {
      const message = `git can't parse this line, so every git command that reads the file fails: ${reason}`;
      yield {
        level: "error",
        at: { span },
        message,
        help: "mend the line, and check the result with `git config --list --file FILE`",
      };
    }
    for (const entry of settings) {
      const { key, value } = entry;
      if (/^remote\..+\.(?:fetch|push|url)$/.test(key) && !value) {
        yield {
          level: "error",
          at: entry,
          message: `git fails on this setting: ${key} needs a value`,
          help: "add `= VALUE`, or remove the line",
        };
      }
      const accepted = ACCEPTED.find(({ keys }) => keys.test(key));
      if (!accepted || accepts(accepted, entry)) continue;
      const choices = [
        ...accepted.boolean ? ["true", "false"] : [],
        ...accepted.words.filter((word) => word.length > 1),
      ];
      const meant = nearest(value?.text ?? "", choices, 2);
      yield {
        level: "error",
        at: entry,
        message: `git fails wherever it reads this setting: '${value ?? ""}' is not a value of ${key}`,
        help: meant ? `did you mean ${meant}?` : `use one of ${choices.join(", ")}`,
      };
    }
  },
};
