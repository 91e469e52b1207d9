// Lints the working folder with the loader at the given path, and stores what V8 compiled on the way.
const { writeFileSync } = require("node:fs");
const process = require("node:process");

const { load, scriptsByCachePath } = require(process.argv[2]);

const RUNS = [["--", "scripts/release.sh"], ["--", ".github/workflows/release.yml"], ["--format", "sarif"], []];
const FOUND_SOMETHING = 1;

async function warmUp() {
  for (const args of RUNS) {
    const code = await load("main.js").main(args);
    if (code !== FOUND_SOMETHING) throw new Error(`the built command exited ${code} for: ${args.join(" ")}`);
  }
  for (const [path, script] of scriptsByCachePath) writeFileSync(path, script.createCachedData());
}

warmUp();
