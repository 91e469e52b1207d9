import { summarise } from "../advice/summary.ts";
import { DEFAULT_POLICY } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { verdictsOn } from "./judge.ts";

/** What a transfer does, in agreement with the findings about it. */
export interface Behaviour {
  /** A sentence without a subject. */
  readonly summary: string;
  readonly isRefused: boolean;
}

const SUBJECT = /^(?:this|a plain `git \w+`) /;
const REFUSAL = /^(?:git refuses [^:]*?|this fails|a plain `git \w+` fails): /;

export function behaviourOf(transfer: Transfer): Behaviour {
  const verdicts = verdictsOn(transfer, DEFAULT_POLICY).filter(({ outcome }) => outcome !== "harms");
  const refusal = verdicts.find(({ outcome }) => outcome === "fails");
  if (refusal) {
    const { message } = refusal;
    const summary = /^this fails[^:]/.test(message)
      ? message.replace(SUBJECT, "")
      : `fails: ${message.replace(REFUSAL, "")}`;
    return { summary, isRefused: true };
  }
  // A refspec that doesn't do what it seems to say is described by its finding.
  const surprises = verdicts.filter(({ level, outcome, message }) =>
    level === "error" && !outcome && SUBJECT.test(message)
  );
  const told = new Map(surprises.map(({ at, message }) => [at, message.replace(SUBJECT, "")]));
  const risks = verdicts.filter(({ level, outcome }) => outcome === "may-fail" && level !== "note");
  const summary = [summarise(transfer, told), ...risks.map(({ message }) => `but ${message.replace(/^this /, "it ")}`)];
  return { summary: summary.join("; "), isRefused: false };
}
