import { newHole } from "../../text/hole.ts";
import { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import type { Yaml } from "./tree.ts";

/** The name under which a variable reaches the shell. */
export function variableName(name: string): string {
  return name.toUpperCase().replaceAll(".", "_");
}

/** The entries of a map whose keys are `${{ if … }}` and the like. */
export function directivesIn(node: Yaml): [string, Yaml][] {
  return [...node.entries].filter(([key]) => /^\$\{\{\s*(?:if|elseif|else|each)\b/.test(key));
}

/** The lists under `${{ if … }}` and `${{ each … }}`. */
export function nested(step: Yaml): Yaml[] {
  return directivesIn(step).map(([, value]) => value).filter((value) => value.isList);
}

export function allSteps(list: Yaml): Yaml[] {
  return list.isList ? list.items.flatMap((step) => [step, ...nested(step).flatMap(allSteps)]) : [];
}

/** `$(name)` is a macro, whatever a shell would make of it. */
export function interpolate(text: Word, machine: Machine): Word {
  return text.replace(
    /\$\(([A-Za-z_][\w.-]*)\)|\$\{\{\s*(?:variables(?:\.|\[')([\w.]+)(?:'\])?\s*|[^\n]{0,500}?)\}\}|^\$\[.*\]$/g,
    ([whole, macro, variable], span) => {
      const name = macro ?? variable;
      return name
        ? machine.lookupWord(variableName(name), span, whole)
        : Word.unknown(newHole(whole, { id: whole }), span);
    },
  );
}
