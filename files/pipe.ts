import { host } from "./host.ts";
import { readBytes } from "./read.ts";

/** All that a pipe gives until its writer closes it, valid until the next read. */
export function readPipe(path: string): Uint8Array {
  const pipe = host.openSync(path);
  // A short read would be taken for the end, as it is of a regular file.
  const fill = (into: Uint8Array): number => {
    let length = 0;
    for (let read; length < into.length && (read = pipe.readSync(into.subarray(length)));) length += read;
    return length;
  };
  try {
    return readBytes({ readSync: fill });
  } finally {
    pipe.close();
  }
}
