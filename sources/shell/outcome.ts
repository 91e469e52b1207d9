import { joinStates, type State, unreached } from "../state.ts";

/** The state after a command, where it succeeded and where it failed. */
export interface Outcome {
  readonly success: State;
  readonly failure: State;
}

/** A command whose status is an answer: either is ordinary. */
export function answers(state: State): Outcome {
  return { success: state, failure: state };
}

/** A command that is run for its effect, so that what follows its `&&` is as good as certain. */
export function works(state: State): Outcome {
  return { success: state, failure: unreached(state) };
}

export function stops(state: State): Outcome {
  return answers(unreached(state));
}

/** A test whose answer is known. */
export function decided(state: State, holds: boolean): Outcome {
  const outcome = { success: state, failure: { ...state, ruledOut: true } };
  return holds ? outcome : negated(outcome);
}

export function negated({ success, failure }: Outcome): Outcome {
  return { success: failure, failure: success };
}

export function joinOutcomes(first: Outcome, second: Outcome): Outcome {
  if (first.success === first.failure && second.success === second.failure) {
    return answers(joinStates(first.success, second.success));
  }
  return { success: joinStates(first.success, second.success), failure: joinStates(first.failure, second.failure) };
}

export function whichever({ success, failure }: Outcome): State {
  return joinStates(success, failure);
}
