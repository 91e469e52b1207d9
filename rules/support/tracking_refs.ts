import { replace, setDestination, type WordEdit } from "../../advice/edits.ts";
import { after } from "../../git/syntax/ref_name.ts";
import type { Refspec } from "../../git/syntax/refspec.ts";
import type { Transfer } from "../../git/transfer/transfer.ts";

/** The folder below `refs/remotes/` to suggest for a transfer's remote. */
export function trackingName({ remote }: Transfer): string {
  return remote.kind === "name" ? remote.label : remote.isOrigin ? "origin" : "NAME";
}

/** Makes a fetch refspec store its refs where none of the user's own work lies. */
export function intoTrackingRefs(fetch: Transfer, refspec: Refspec): WordEdit[] {
  const { word, source, destination, mappedBy } = refspec;
  if (mappedBy || !destination) return [];
  const name = trackingName(fetch);
  const notes = after("refs/notes/", destination);
  if (notes) return [setDestination(refspec, [`refs/notes/${name}/`, notes])];
  if (/^(?:refs\/)?\*$/.test(source.text)) return [replace(word, `+refs/heads/*:refs/remotes/${name}/*`)];
  const branch = after("refs/heads/", destination) ?? after("refs/", destination) ?? destination;
  return [setDestination(refspec, [`refs/remotes/${name}/`, branch])];
}
