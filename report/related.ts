import type { Finding } from "../lint/types.ts";

/** A finding's related places in other files, for a format that can't point at them. */
export function placesElsewhere({ path, related = [] }: Finding, fromRoot: (path: string) => string): string[] {
  return related.filter((place) => place.path !== path)
    .map((place) => `${fromRoot(place.path)}:${place.line}: ${place.message}`);
}
