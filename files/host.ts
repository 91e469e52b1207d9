/** A file or stream that is read from its current position. At the end it gives null or 0. */
export interface Source {
  readSync(into: Uint8Array): number | null;
}

export interface Stream {
  writeSync(bytes: Uint8Array): number;
  isTerminal(): boolean;
}

export interface FileType {
  readonly isFile: boolean;
  readonly isDirectory: boolean;
  readonly isSymlink: boolean;
}

export interface FolderEntry extends FileType {
  readonly name: string;
}

/** The part of Deno's API that an ordinary run needs. */
interface Host {
  readonly args: readonly string[];
  readonly env: { get(name: string): string | undefined };
  readonly stdin: Source;
  readonly stdout: Stream;
  readonly stderr: Stream;
  cwd(): string;
  exit(code: number): never;
  statSync(path: string): FileType;
  lstatSync(path: string): FileType;
  realPathSync(path: string): string;
  readDirSync(path: string): Iterable<FolderEntry>;
  openSync(path: string): Source & { close(): void };
}

function nodeHost(process: NodeJS.Process): Host {
  const fs = process.getBuiltinModule("node:fs");
  const fileType = (found: Record<"isFile" | "isDirectory" | "isSymbolicLink", () => boolean>): FileType => (
    { isFile: found.isFile(), isDirectory: found.isDirectory(), isSymlink: found.isSymbolicLink() }
  );
  const source = (descriptor: number): ReturnType<Host["openSync"]> => ({
    readSync: (into) => fs.readSync(descriptor, into),
    close: () => fs.closeSync(descriptor),
  });
  const stream = (descriptor: number): Stream => ({
    writeSync: (bytes) => fs.writeSync(descriptor, bytes),
    isTerminal: () => process.getBuiltinModule("node:tty").isatty(descriptor),
  });
  return {
    args: process.argv.slice(2),
    env: { get: (name) => process.env[name] },
    stdin: source(0),
    stdout: stream(1),
    stderr: stream(2),
    cwd: () => process.cwd(),
    exit: (code) => process.exit(code),
    statSync: (path) => fileType(fs.statSync(path)),
    lstatSync: (path) => fileType(fs.lstatSync(path)),
    realPathSync: (path) => fs.realpathSync(path),
    readDirSync: (path) =>
      fs.readdirSync(path, { withFileTypes: true }).map((entry) => ({ name: entry.name, ...fileType(entry) })),
    openSync: (path) => source(fs.openSync(path, "r")),
  };
}

/** The runtime's own API. Deno takes as long to load its `node:fs` and `node:process` as we take to lint a script. */
export const host: Host = "Deno" in globalThis ? Deno : nodeHost(globalThis.process);
