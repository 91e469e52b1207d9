import type { Program } from "../syntax.ts";
import { fastlane } from "./fastlane.ts";
import { gitPython } from "./git_python.ts";
import type { Library } from "./library.ts";
import { rubyGit } from "./ruby_git.ts";
import { simpleGit } from "./simple_git.ts";

const LIBRARIES: readonly Library[] = [simpleGit, gitPython, fastlane, rubyGit];

export function librariesOf({ language, script }: Program): Library[] {
  return LIBRARIES.filter((library) => library.language === language && library.usedBy.test(script.text));
}
