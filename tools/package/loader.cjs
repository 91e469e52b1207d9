// Runs the CommonJS copies of the chunks, each with V8's compiled code where the build left some for this Node.
// Node 20 has no such cache of its own, and the linter writes no file unasked, so it is only ever read here.
const { readFileSync } = require("node:fs");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const { version, platform, arch } = globalThis.process;
/** Stands for `import.meta.url`, by which a chunk finds the files beside it. */
const BUNDLE_URL = pathToFileURL(`${__dirname}/../main.js`).href;
const exportsByName = new Map();
const scriptsByCachePath = new Map();

function readCache(path) {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** Takes a chunk's name, or that of one of Node's own modules. */
function load(specifier) {
  if (!specifier.endsWith(".js")) return require(specifier);
  const name = specifier.replace(/^\.\/|\.js$/g, "");
  if (exportsByName.has(name)) return exportsByName.get(name);

  const filename = `${__dirname}/${name}.cjs`;
  const cachePath = `${__dirname}/${name}.${version}-${platform}-${arch}.cache`;
  // V8 ignores a cache that another version or other flags made, and compiles the source.
  const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData: readCache(cachePath) });
  scriptsByCachePath.set(cachePath, script);
  const chunk = { exports: {} };
  script.runInThisContext()(chunk, load, importChunk, BUNDLE_URL);
  // The copy spares each call into another chunk two getters. But a module that a dependency loads with `require`
  // gets its exports only on first use, so such a chunk keeps its getters.
  const copy = { ...chunk.exports };
  exportsByName.set(name, Object.values(copy).includes(undefined) ? chunk.exports : copy);
  return exportsByName.get(name);
}

/** Stands for `import()`. With `ready`, sources/lazy.ts need not start a replay again. */
function importChunk(specifier) {
  const ready = load(specifier);
  return Object.assign(Promise.resolve(ready), { ready });
}

module.exports = { load, scriptsByCachePath };
