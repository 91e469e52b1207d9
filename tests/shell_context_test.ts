import { newRepo } from "../git/clone/repo_state.ts";
import { Config } from "../git/clone/config.ts";
import { readAs, SHELL } from "../sources/kinds.ts";
import { withLoading } from "../sources/lazy.ts";
import { Reading } from "../sources/reading.ts";
import { assert } from "./support/assert.ts";

/** How the script's last fetch is started. */
async function invocationIn(text: string) {
  const { transfers } = await withLoading(async () => {
    const reading = new Reading({ repo: newRepo("working"), userConfig: Config.EMPTY, wrappers: [] });
    await readAs(SHELL, { path: "a.sh", text }, reading);
    return reading;
  });
  return transfers.at(-1)!.invocation!;
}

const FAILURES = {
  tolerated: [
    "git fetch || true",
    "set -e; git fetch || echo offline",
    "git fetch || git clone x || exit 1",
    "git fetch && make || :",
    "git fetch || exit 0",
    "git fetch || { echo offline; exit; }",
    "if git fetch; then make; fi",
    "if ! git fetch; then echo offline; fi",
    "until git fetch; do sleep 1; done",
    "set -e; x=$(git fetch || echo none)",
    "set -e; x=$(git fetch) || x=none",
    "set -e; x=$(git fetch 2>/dev/null)",
    "git fetch >/dev/null 2>&1",
    "set -e; set +e; git fetch; status=$?",
    "git fetch\nif [ $? -ne 0 ]; then echo offline; fi",
    "f() { git fetch; }; if f; then make; fi",
    "error() { echo $1; }; git fetch || error offline",
    "sh -c 'git fetch' || true",
    "! git fetch || exit 1",
  ],
  stops: [
    "set -e; git fetch",
    "git fetch || exit 1",
    "git fetch || exit",
    "git fetch || die offline",
    "git fetch && make || { echo failed; exit 2; }",
    "git fetch || (echo failed && exit 1)",
    "f() { git fetch || return 1; }; f",
    "stop() { echo $1; exit 1; }; git fetch || stop offline",
    "if ! git fetch; then echo offline; exit 1; fi",
    "if git fetch; then make; else exit 1; fi",
    "git fetch; if [ $? != 0 ]; then exit 1; fi",
    "git fetch; [ $? -eq 0 ] || exit 1",
    "set -e; git fetch; status=$?",
    "set -e; git fetch 2>/dev/null",
    "set -e; x=$(git fetch)",
    "set -eo pipefail; git fetch | tee log",
  ],
  unnoticed: [
    "git fetch",
    "git fetch 2>&1 >/dev/null",
    "set -e; git fetch && make",
    "set -e; git fetch | tee log",
    "set -e; echo $(git fetch)",
    "set -e; export x=$(git fetch)",
    "set -e; git fetch &",
  ],
};

Deno.test("a failure is tolerated only where the script expects it and goes on", async () => {
  for (const [wanted, scripts] of Object.entries(FAILURES)) {
    for (const script of scripts) {
      const { failureHandled, failureStops } = await invocationIn(script);
      const found = failureHandled ? "tolerated" : failureStops ? "stops" : "unnoticed";
      assert.equal(found, wanted, script);
    }
  }
});

Deno.test("a command behind a condition that can't be read is marked", async () => {
  const guards = {
    "git fetch": undefined,
    "make && git fetch": undefined,
    "if [ -f x ]; then make; fi; git fetch": undefined,
    "[ -f x ] || exit 1; git fetch": undefined,
    "f() { [ -f x ] || return; make; }; f; git fetch": undefined,
    "for a in $b; do [ $a ] || continue; done; git fetch": undefined,
    "if [ -f x ]; then git fetch; fi": "other",
    "[ -f x ] && git fetch": "other",
    "make || git fetch": "other",
    "case $1 in a) git fetch;; esac": "other",
    "[ -f x ] || exit 0; git fetch": "other",
    "if (( n > 1 )); then sh -c 'git fetch'; fi": "other",
    "git rev-parse -q --verify HEAD~1 && git fetch": "git",
    "n=$(git rev-list --count HEAD); if [ $n -gt 1 ]; then git fetch; fi": "git",
    'if [ -z "$(git tag)" ]; then exit 0; fi; git fetch': "git",
  };
  for (const [script, guard] of Object.entries(guards)) assert.equal((await invocationIn(script)).guard, guard, script);
});

Deno.test("output only prints where nothing takes it", async () => {
  const prints = {
    "git fetch": true,
    "git fetch >&2": true,
    "git fetch 2>log": true,
    "yes | git fetch": true,
    "git fetch >log": false,
    "git fetch | cat": false,
    "x=$(git fetch)": false,
    "{ git fetch; } >log": false,
    "f() { git fetch; }; f >log": false,
  };
  for (const [script, wanted] of Object.entries(prints)) {
    assert.equal((await invocationIn(script)).printsOnly, wanted, script);
  }
});
