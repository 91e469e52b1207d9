import { accepts, choicesOf, valuesOfSetting } from "../git/syntax/values.ts";
import { nearest } from "../text/nearest.ts";
import type { Rule } from "./support/rule.ts";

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
        help: "fix the line, and check the result with `git config --list --file FILE`",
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
      const values = valuesOfSetting(key);
      if (!values || accepts(values, value)) continue;
      const choices = choicesOf(values);
      const meant = nearest(value?.text ?? "", choices, 2);
      yield {
        level: "error",
        at: entry,
        message: `git fails wherever it reads this setting: '${value ?? ""}' is not a value of ${key}`,
        help: meant ? `did you mean ${meant}?` : values.isNumber ? "use a number" : `use one of ${choices.join(", ")}`,
      };
    }
  },
};
