import { closeTo } from "../text/nearest.ts";

/** The caller asked for something that can't be done: a bad flag, settings file or baseline. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** `given`, if it is one of the choices. Otherwise an error that names a close one, or else says where to look. */
export function oneOfChoices<T extends string>(given: string, choices: readonly T[], what: string, where = ""): T {
  const choice = choices.find((one) => one === given);
  if (choice !== undefined) return choice;
  const meant = closeTo(given, choices);
  const all = what === "rule" ? "`lint-refspecs rules` lists them" : `the choices are ${choices.join(", ")}`;
  throw new UsageError(`${where}unknown ${what} '${given}'; ${meant ? `did you mean '${meant}'?` : all}`);
}
