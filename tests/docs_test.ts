import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { HELP } from "../cli/arguments.ts";
import { rules } from "../mod.ts";
import { LIMITS } from "../text/limits.ts";
import { generatedDocs } from "../tools/generated_docs.ts";
import { assert } from "./support/assert.ts";
import { CLI, PROJECT, Sandbox } from "./support/sandbox.ts";

const read = (path: string) => readFileSync(join(PROJECT, path), "utf8");
const PAGES = [".", "docs"].flatMap((folder) =>
  readdirSync(join(PROJECT, folder)).filter((name) => name.endsWith(".md")).map((name) => join(folder, name))
);

Deno.test("the generated pages are current; if not, run `deno task docs`", async () => {
  for (const [path, text] of await generatedDocs()) assert.equal(read(path), text, path);
  assert.equal(readdirSync(join(PROJECT, "docs/rules")).length, rules.length);
});

for (const page of PAGES.filter((path) => read(path).includes("```console"))) {
  Deno.test(`the terminal sessions of ${page} print what they show`, () => {
    using box = Sandbox.repository();
    const steps = [...read(page).matchAll(/```console\n([^]*?)```/g)].flatMap(([, session]) =>
      session!.split(/^\$ /m).slice(1)
    );
    assert.ok(steps.length > 0);
    for (const step of steps) {
      const [command, ...shown] = step.split("\n");
      // `cat` shows the file that the next commands read.
      if (command!.startsWith("cat ")) box.write({ [command!.slice(4)]: shown.join("\n") });
      const { stdout } = box.run(["bash", "-c", `lint-refspecs() { ${CLI.join(" ")} "$@" 2>&1; }; ${command}`]);
      assert.equal(stdout.trimEnd(), shown.join("\n").trimEnd(), command);
    }
  });
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page: string): string[] {
  return [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title!.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
  );
}

function leadsSomewhere(page: string, link: string): boolean {
  const [path, anchor] = link.split("#");
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(PROJECT, target)) && (!anchor || anchorsOf(target).includes(anchor));
}

Deno.test("every link between pages leads to a file, and to a heading if it names one", () => {
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].filter(([, link]) => !leadsSomewhere(page, link!))
      .map(([, link]) => `${page}: ${link}`)
  );
  assert.deepEqual(broken, []);
});

Deno.test("the manual names every flag and every limit", () => {
  const manual = PAGES.map(read).join("\n");
  assert.deepEqual(HELP.match(/--[a-z-]+/g)!.filter((flag) => !manual.includes(flag)), []);
  assert.deepEqual(
    Object.values(LIMITS).filter((limit) => !read("docs/limits.md").includes(` ${limit.toLocaleString("en-US")}`)),
    [],
  );
});
