import { joinWorlds, type World } from "../git/clone/world.ts";
import { newHole } from "../text/hole.ts";
import { PersistentMap } from "../text/persistent_map.ts";
import { asList, eitherValue, type Value } from "../text/value.ts";
import { Word } from "../text/word.ts";

export interface ShellOptions {
  readonly errexit?: boolean;
  readonly pipefail?: boolean;
  readonly allexport?: boolean;
  readonly noglob?: boolean;
  readonly nullglob?: boolean;
  readonly failglob?: boolean;
}

/** All that is known at one point of a script. Immutable, so following a branch costs nothing to undo. */
export interface State {
  readonly world: World;
  readonly variables: PersistentMap<Value>;
  /** What a CI step hands on to the steps after it. */
  readonly handedOn: PersistentMap<Value>;
  /** The ids of holes that a test has shown not to be empty. */
  readonly checked: PersistentMap<true>;
  readonly options: ShellOptions;
  readonly pushedFolders: readonly string[];
  readonly previousFolder?: string;
  /** No ordinary run gets here: it follows an `exit`, or the failure of a command that is expected to work. */
  readonly unreached?: boolean;
  /** No run at all gets here: it follows the answer of a test that known values rule out. */
  readonly ruledOut?: boolean;
}

export function newState(world: World): State {
  const none = new PersistentMap<never>();
  // With every key present from the start, all states have one shape, which makes copying them quick.
  const rest = { options: {}, pushedFolders: [], previousFolder: undefined, unreached: false, ruledOut: false };
  return { world, variables: none, handedOn: none, checked: none, ...rest };
}

export function unreached(state: State): State {
  return state.unreached ? state : { ...state, unreached: true };
}

export function reached(state: State): State {
  return state.unreached || state.ruledOut ? { ...state, unreached: false, ruledOut: false } : state;
}

/** The state once a test has shown that a word isn't empty. */
export function withChecked(state: State, word: Word): State {
  return word.hole ? { ...state, checked: state.checked.set(word.hole.id, true) } : state;
}

/** A value with what tests have shown about its holes. */
export function applyChecks(state: State, word: Word): Word {
  if (word.known !== undefined || !word.holes.some((hole) => state.checked.get(hole.id))) return word;
  return word.with(({ hole }) => hole && state.checked.get(hole.id) ? { hole: { ...hole, empty: "never" } } : {});
}

/** The state where many paths meet. Joining them in halves keeps a `case` with thousands of arms quick. */
export function joinAll(states: readonly State[]): State {
  const half = states.length >> 1;
  return half === 0 ? states[0]! : joinStates(joinAll(states.slice(0, half)), joinAll(states.slice(half)));
}

/** The state where two paths meet. */
export function joinStates(first: State, second: State): State {
  if (first === second) return first;
  if (Boolean(first.ruledOut) !== Boolean(second.ruledOut)) return first.ruledOut ? second : first;
  if (Boolean(first.unreached) !== Boolean(second.unreached)) return first.unreached ? second : first;
  const settle = (name: string, mine?: Value, theirs?: Value): Value => {
    const label = `$${name}`;
    const side = (state: State, value: Value | undefined, other: Value): Value => {
      if (value) return value instanceof Word ? applyChecks(state, value) : value;
      const [sample] = asList(other);
      if (!sample || !(other instanceof Word)) return [];
      return applyChecks(state, Word.unknown(newHole(label, { id: label, empty: "unchecked" }), sample.span));
    };
    return eitherValue(side(first, mine, theirs!), side(second, theirs, mine!), label);
  };
  const inBoth = (option: keyof ShellOptions): boolean | undefined => first.options[option] && second.options[option];
  const inEither = (option: keyof ShellOptions): boolean | undefined => first.options[option] || second.options[option];
  return {
    world: joinWorlds(first.world, second.world),
    variables: first.variables.join(second.variables, settle),
    handedOn: first.handedOn.join(second.handedOn, settle),
    checked: first.checked.join(second.checked, () => undefined),
    // An option that may be on counts as on only where that makes the rules quieter.
    options: first.options === second.options ? first.options : {
      errexit: inEither("errexit"),
      pipefail: inEither("pipefail"),
      allexport: inBoth("allexport"),
      noglob: inEither("noglob"),
      nullglob: inBoth("nullglob"),
      failglob: inBoth("failglob"),
    },
    pushedFolders: first.pushedFolders.length === second.pushedFolders.length ? first.pushedFolders : [],
    previousFolder: first.previousFolder === second.previousFolder ? first.previousFolder : undefined,
    unreached: first.unreached,
    ruledOut: first.ruledOut,
  };
}
