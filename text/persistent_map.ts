const BITS = 5;
const WIDTH = 1 << BITS;

/** The entries whose keys share a slot, as a linked list. */
interface Entry<V> {
  readonly key: string;
  readonly value: V;
  readonly next: Entry<V> | undefined;
}

type Row<V> = readonly (Entry<V> | undefined)[];

const NOTHING: readonly undefined[] = Array.from({ length: WIDTH }, () => undefined);

/**
 * An immutable map whose versions share what they didn't change. Following both sides of an `if` and joining them
 * then costs only as much as they differ, however many variables the script has.
 */
export class PersistentMap<V> {
  readonly #rows: readonly (Row<V> | undefined)[];

  constructor(rows: readonly (Row<V> | undefined)[] = NOTHING) {
    this.#rows = rows;
  }

  get(key: string): V | undefined {
    const slot = slotOf(key);
    return find(this.#rows[slot >> BITS]?.[slot % WIDTH], key);
  }

  /** A new version with the key set, or removed where the value is undefined. */
  set(key: string, value: V | undefined): PersistentMap<V> {
    const slot = slotOf(key);
    const first = this.#rows[slot >> BITS]?.[slot % WIDTH];
    const old = find(first, key);
    if (old === value) return this;
    const next = old === undefined ? first : without(first!, key);
    const row: (Entry<V> | undefined)[] = (this.#rows[slot >> BITS] ?? NOTHING).slice();
    row[slot % WIDTH] = value === undefined ? next : { key, value, next };
    const rows = this.#rows.slice();
    rows[slot >> BITS] = row;
    return new PersistentMap(rows);
  }

  /** A map with the entries on which both agree, and what `settle` makes of each of the others. */
  join(other: PersistentMap<V>, settle: (key: string, mine?: V, theirs?: V) => V | undefined): PersistentMap<V> {
    if (other === this) return this;
    return this.#differences(other).reduce<PersistentMap<V>>(
      (map, key) => map.set(key, settle(key, this.get(key), other.get(key))),
      this,
    );
  }

  #differences(other: PersistentMap<V>): string[] {
    const keys: string[] = [];
    for (let index = 0; index < WIDTH; index++) {
      const myRow = this.#rows[index] ?? NOTHING;
      const theirRow = other.#rows[index] ?? NOTHING;
      for (let column = 0; myRow !== theirRow && column < WIDTH; column++) {
        const mine = myRow[column];
        const theirs = theirRow[column];
        if (mine === theirs) continue;
        for (let one = mine; one; one = one.next) if (find(theirs, one.key) !== one.value) keys.push(one.key);
        for (let one = theirs; one; one = one.next) if (find(mine, one.key) === undefined) keys.push(one.key);
      }
    }
    return keys;
  }
}

function find<V>(first: Entry<V> | undefined, key: string): V | undefined {
  let entry = first;
  while (entry && entry.key !== key) entry = entry.next;
  return entry?.value;
}

/** A list that lacks a key which `first` has. The order of the rest doesn't matter. */
function without<V>(first: Entry<V>, key: string): Entry<V> | undefined {
  let found = first;
  while (found.key !== key) found = found.next!;
  let { next } = found;
  for (let one = first; one !== found; one = one.next!) next = { key: one.key, value: one.value, next };
  return next;
}

function slotOf(key: string): number {
  let hash = 0;
  for (let index = 0; index < key.length; index++) hash = Math.imul(hash + key.charCodeAt(index), 0x9e3779b1);
  return hash >>> (32 - 2 * BITS);
}
