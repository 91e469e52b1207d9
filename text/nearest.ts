/** How many insertions, deletions, replacements and swaps of neighbours turn one text into the other. */
export function editDistance(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= from.length; i++) {
    const above = rows[i - 1]!;
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      const swapped = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      const replaced = above[j - 1]! + (from[i - 1] === to[j - 1] ? 0 : 1);
      row.push(Math.min(above[j]! + 1, row[j - 1]! + 1, replaced, swapped ? rows[i - 2]![j - 2]! + 1 : Infinity));
    }
    rows.push(row);
  }
  return rows[from.length]![to.length]!;
}

/** The candidate that a mistyped or cut-off name most likely meant, if one is at most `most` edits away. */
export function nearest(name: string, candidates: Iterable<string>, most = Infinity): string | undefined {
  const typed = name.slice(0, 64).toLowerCase();
  let best: string | undefined;
  let least = most + 1;
  for (const candidate of candidates) {
    const isPart = typed.length > 3 && candidate.includes(typed);
    const mayBeNearer = Math.abs(typed.length - candidate.length) < least;
    const distance = Math.min(mayBeNearer ? editDistance(typed, candidate) : Infinity, isPart ? 2 : Infinity);
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** The candidate that a name most likely meant, but only if it is close for a name of that length. */
export function closeTo(name: string, candidates: readonly string[]): string | undefined {
  const typed = name.toLowerCase();
  const containing = typed.length > 3 ? candidates.filter((candidate) => candidate.includes(typed)) : [];
  const most = Math.min(3, Math.floor(typed.length / 4));
  const near = nearest(typed, candidates.filter((candidate) => editDistance(typed.slice(0, 64), candidate) <= most));
  return near ?? (containing.length === 1 ? containing[0] : undefined);
}
