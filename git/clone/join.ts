import { joinHistories } from "./history.ts";
import { type Head, isComplete, type Ref, type Table, UNKNOWN_HEAD, withRows } from "./table.ts";

/** The table after two branches of a script. What only one of them did is only possibly so. */
export function joinTables(first: Table, second: Table): Table {
  if (first === second) return first;
  const complete = first.complete === second.complete ? first.complete : [
    ...new Set([...first.complete, ...second.complete]),
  ].filter((space) => isComplete(first, space) && isComplete(second, space));
  return withRows({
    head: joinHeads(first.head, second.head),
    history: joinHistories(first.history, second.history),
    refs: [],
    complete,
    shallow: first.shallow === second.shallow ? first.shallow : undefined,
    maker: second.maker && first.maker,
  }, joinRefs(first.refs, second.refs));
}

function joinHeads(first: Head, second: Head): Head {
  if (first.kind !== second.kind) return UNKNOWN_HEAD;
  const isSameBranch = first.kind !== "attached" ||
    (second.kind === "attached" && first.branch?.key === second.branch?.key);
  return isSameBranch ? first : { kind: "attached" };
}

function joinRefs(first: readonly Ref[], second: readonly Ref[]): readonly Ref[] {
  if (first === second) return first;
  const others = new Map(second.map((ref) => [ref.space + ref.name.key, ref]));
  const joined = first.flatMap((ref) => {
    const twin = others.get(ref.space + ref.name.key);
    others.delete(ref.space + ref.name.key);
    return twin ? joinTwins(ref, twin) : onOnePath(ref);
  });
  return [...joined, ...[...others.values()].flatMap(onOnePath)];
}

function onOnePath(ref: Ref): Ref[] {
  if (ref.presence === "absent") return ref.origin === "made" ? [ref] : [];
  return [ref.presence === "possible" ? ref : { ...ref, presence: "possible", unseen: false }];
}

function joinTwins(first: Ref, second: Ref): Ref {
  if (first === second) return first;
  return {
    space: first.space,
    name: first.name,
    presence: first.presence === second.presence ? first.presence : "possible",
    origin: second.origin === "made" ? "made" : first.origin,
    fetch: first.fetch,
    history: joinHistories(first.history, second.history),
    built: first.built && second.built,
    unseen: first.unseen && second.unseen,
    lightweight: first.lightweight && second.lightweight,
    moved: first.moved && second.moved,
    nearOnly: first.nearOnly && second.nearOnly,
  };
}
