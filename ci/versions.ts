/** The numbers of `v4` or `3.7.1`. A branch or a commit id has none. */
function numbersIn(version: string): number[] | undefined {
  return /^(?:releases?\/)?v?\.?(\d{1,3}(?:\.\d+)*)(?:$|-)/.exec(version)?.[1]?.split(".").map(Number);
}

/**
 * Whether an action's version is older than a release; undefined where the version doesn't say.
 * A short one such as `v6` follows the newest release of its line.
 */
export function isBefore(version: string | undefined, release: string): boolean | undefined {
  if (version === "main" || version === "master" || version === "latest") return false;
  const numbers = numbersIn(version ?? "");
  if (!numbers) return undefined;
  for (const [index, wanted] of numbersIn(release)!.entries()) {
    const given = numbers[index] ?? Infinity;
    if (given !== wanted) return given < wanted;
  }
  return false;
}
