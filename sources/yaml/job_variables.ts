import { newHole } from "../../text/hole.ts";
import { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import { expandVariables } from "../variables.ts";
import type { YamlSystem } from "./system.ts";
import type { Yaml } from "./tree.ts";

/** A scalar with the system's own templates filled in. */
export function valueIn(node: Yaml | undefined, system: YamlSystem, machine: Machine): Word | undefined {
  const word = node?.word;
  return word && (system.interpolate?.(word, machine) ?? word);
}

/** Each name in a map of variables, or in a `name` and `value` pair. One under Azure's `${{ if }}` has no sure value. */
function declarationsIn(item: Yaml): [string, Yaml | undefined][] {
  const itemName = item.get("name")?.text;
  if (itemName && item.get("value")) return [[itemName, item.get("value")]];
  return [...item.entries].flatMap(([name, node]): [string, Yaml | undefined][] =>
    name.startsWith("${{")
      ? node.items.flatMap(declarationsIn).map(([inner]) => [inner, undefined])
      : [[name, node.get("value") ?? node]]
  );
}

/** Sets the variables that a job, a step or a scope around them declares, and returns their names. */
export function setVariables(scope: Yaml, system: YamlSystem, machine: Machine): string[] {
  const names: string[] = [];
  const assign = (name: string, value: Word): void => {
    names.push(system.variableName?.(name) ?? name);
    machine.assign(names.at(-1)!, system.expandsVariables ? expandVariables(value, machine) : value);
  };
  for (const item of system.variables?.flatMap((path) => scope.get(path)?.items ?? []) ?? []) {
    for (const [name, node] of declarationsIn(item)) {
      assign(name, valueIn(node, system, machine) ?? Word.unknown(newHole(`$${name}`), item.span));
    }
    for (const setting of item.word?.pieces(/\w+=(?:"[^"]*"|'[^']*'|\S*)/g) ?? []) {
      const equals = setting.text.indexOf("=");
      assign(setting.text.slice(0, equals), setting.slice(equals + 1).replace(/["']/g, () => ""));
    }
  }
  return names;
}

/** The ways in which a step of GitHub, CircleCI or Azure sets a variable for the steps after it. */
const HANDS_ON = /GITHUB_ENV|BASH_ENV|exportVariable|set-env|task\.setvariable/i;

/** A step may replace a variable that its job declared. The declared value then no longer holds. */
export function replaceHandedOn(
  script: Word,
  declared: ReadonlySet<string>,
  system: YamlSystem,
  machine: Machine,
): void {
  if (declared.size === 0 || !HANDS_ON.test(script.text)) return;
  for (const [, given] of script.text.matchAll(/(?<![\w.$-])([\w.]+)(?=[=;\]]|<<|["'],)/g)) {
    const name = system.variableName?.(given!) ?? given!;
    if (!declared.has(name)) continue;
    machine.assign(name, machine.state.handedOn.get(name) ?? Word.unknown(newHole(`$${name}`), script.span));
  }
}
