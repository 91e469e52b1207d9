// Runs generated commands on real git, and with them each command that a help shows and each fix.
// AGAINST_GIT="COUNT SEED" runs more of them, or others.
import { cpSync, rmSync } from "node:fs";
import process from "node:process";
import { applyFixes } from "../lint/fixes.ts";
import { type Finding, lintText } from "../mod.ts";
import { type Random, seededRandom } from "../tools/random.ts";
import { assert } from "./support/assert.ts";
import { changesIn, commandIn, lossesAmong, refsOf } from "./support/refs.ts";
import { Sandbox } from "./support/sandbox.ts";

const [COUNT = 150, SEED = 1] = process.env.AGAINST_GIT?.split(" ").map(Number) ?? [];

/** main is ahead of origin's; topic and the tag v0.9.0 differ; each side has a branch and a tag of its own. */
const FIXTURE = `
commit() { echo "$1" > "$1"; git add "$1"; git commit -m "$1"; }
mkdir fixture; cd fixture
git init --template= --bare -b main origin.git; git init --template= -b main work; cd work
git config maintenance.auto false; git config pull.rebase false; git -C ../origin.git config receive.autogc false
git remote add origin ../origin.git
commit base; git tag v1.0.0; git branch stable
git checkout -b topic; commit theirs; git tag v0.9.0
git push origin main stable topic topic:refs/heads/shared stable:refs/heads/staging v1.0.0 v0.9.0 topic:refs/tags/v0.8.0
git checkout -B topic main; commit ours; git tag -f v0.9.0
git checkout -b mine main; commit unpushed; git tag v1.1.0
git checkout main; commit ahead; git branch -u origin/main
git gc; git -C ../origin.git gc
`;

/** A list of choices, in which a | joins words that belong together. */
function choices(text: string) {
  return text.trim().split(/\s+/).map((choice) => choice.split("|"));
}

const ANY_OPTION = "-f --force -q -v --tags --prune --all --dry-run --no-force --forc -force -quiet --bogus -4";
const DOWNLOAD = `-p -t --no-tags --depth=1 --depth=0 --deepen=1 --deepen=0 --deepen=-1 --deepen=x --refmap= --jobs|2
  --refmap=+refs/heads/*:refs/heads/* --refmap=refs/heads/* --recurse-submodules=check --recurse-submodules=no`;
const ANY_REF = `main topic +topic stable HEAD @ v1.0.0 +v0.9.0 tag|v1.0.0 tag topic:topic +topic:topic main:main
  main:HEAD main: : +: origin/main main:origin/main HEAD~1 a..b topic:new.lock refs/heads/* refs/heads/*:refs/heads/*
  +refs/heads/*:refs/heads/* +refs/tags/*:refs/tags/* refs/heads/*:refs/remotes/origin/* refs/heads/*:new +refs/*:refs/*
  +refs/heads/*:refs/heads/*|^refs/heads/main ^topic ^a:b main:new|topic:new topic:refs/head/new topic:refs/new
  heads/topic refs/heads/*:* main::new`;
const PUSH = {
  verb: "push",
  options: choices(`${ANY_OPTION} --mirror --delete -d -u -fu --force-with-lease --force-with-lease=topic --atomic
    --force-if-includes --follow-tags --recurse-submodules=yes --signed=no --signed=maybe --f --dry-run=yes`),
  refs: choices(`${ANY_REF} mine HEAD:new HEAD~1:new HEAD~1:refs/heads/new :shared :stable :refs/tags/v0.8.0 +shared
    refs/tags/* :refs/heads/* HEAD:tags/new v1.1.0:new|mine:new main|HEAD:main main|main main:stable :origin/stable`),
};
const FETCH = {
  verb: "fetch",
  options: choices(`${ANY_OPTION} ${DOWNLOAD} -P --prune-tags -pP -u --atomic --multiple --prefetch --no-prune`),
  refs: choices(`${ANY_REF} shared:new :new +shared:mine topic:refs/remotes/origin/topic v0.8.0:v0.8.0
    +refs/heads/*:refs/remotes/origin/* +refs/remotes/origin/*:refs/heads/*`),
};
const PULL = {
  verb: "pull",
  options: choices(
    `${ANY_OPTION} ${DOWNLOAD} --rebase -rebase --no-rebase --rebase=preserve --ff-only --no-ff --squash`,
  ),
  refs: choices(`${ANY_REF} shared topic|stable shared:new +main:main +shared:main`),
};

/** What runs first, and the command under test. */
interface Script {
  start: string;
  command: string;
}

function generate({ pick, below }: Random): Script {
  const { verb, options, refs } = pick([PUSH, PUSH, FETCH, FETCH, PULL]);
  const some = (
    all: string[][],
    counts: number[],
  ) => [...new Set(Array.from({ length: pick(counts) }, () => pick(all)))];
  const flags = [...some(options, [0, 1, 1, 1, 2]), ...below(4) === 0 ? [[pick(["--force", "--prune"])]] : []];
  const remote = below(4) > 0 ? "origin" : pick(["../origin.git", "../origin.git", "origin/main", "", ""]);
  const operands = remote ? [[remote], ...some(refs, [0, 1, 1, 1, 1, 2])] : [];
  const words = (below(5) > 0 ? [...flags, ...operands] : [...operands, ...flags]).flat();
  return {
    start: `git checkout -q ${below(4) > 0 ? "main" : pick(["--detach", "-bscratch"])}`,
    command: ["git", verb, ...words.map((word) => word.includes("*") ? `'${word}'` : word)].join(" "),
  };
}

/** Commands whose advice once failed on git or lost refs. Where one fetches first, a lease is at stake. */
const CHOSEN: Script[] = [
  ...["main:staging", "HEAD:refs/heads/staging", "main"].map((refspec) => ({
    start: "git fetch -q origin; git checkout -q main",
    command: `git push -f origin ${refspec}`,
  })),
  ...[
    "git push origin --delete origin/stable",
    "git push -f origin -- topic",
    "git push --mirror --prune origin",
    "git push -f origin topic:HEAD",
    "git push origin +topic mine:main",
    "git push -force -quiet origin topic",
    "git push -f --force-with-lease ../origin.git main",
  ].map((command) => ({ start: "git checkout -q main", command })),
  {
    start: "git config fetch.prune true; git checkout -q --detach",
    command: "git fetch -quiet origin 'refs/heads/*:refs/heads/*'",
  },
];

const SAYS_IT_FAILS = /^(?:git refuses this(?! as stale)|this fails(?::| to find))/;
const REFUSED_FOR_ITS_TEXT = new RegExp(
  [
    "unknown (option|switch)|ambiguous option|did you mean `--|takes no value|invalid refspec|cannot be used together",
    "(is|are) incompatible|can't be combined|--delete (only|doesn't)|fetch --all does not|not a positive number",
    "negative depth|expects an? (numerical|integer|non-negative)|bad [\\w-]+ argument|[Ii]nvalid (value|cleanup mode)",
    "tag shorthand without|specify a tag name|--refmap option is only|can only be used when|more than one src",
    "Cannot fetch both|Cannot (rebase onto|fast-forward to) multiple|funny ref",
  ].join("|"),
);

/** Runs scripts, each in a fresh copy of the fixture. */
function runner(box: Sandbox) {
  box.sh(FIXTURE);
  const [remoteRefs, localRefs] = [refsOf(box, "fixture/origin.git"), refsOf(box, "fixture/work")];
  return ({ start, command }: Script) => {
    rmSync(box.path("copy"), { recursive: true, force: true });
    cpSync(box.path("fixture"), box.path("copy"), { recursive: true });
    const { status, stderr } = box.run(["sh", "-c", `${start}\n${command}`], {
      cwd: "copy/work",
      env: { GIT_EDITOR: "true" },
    });
    // The history is all there, but git hides some of it once a fetch has set a depth.
    rmSync(box.path("copy/work/.git/shallow"), { force: true });
    const losses = lossesAmong({
      origin: changesIn(box, "copy/origin.git", remoteRefs),
      clone: changesIn(box, "copy/work", localRefs),
    });
    const isAccepted = status === 0;
    return { isAccepted, stderr, losses, refusal: isAccepted ? undefined : REFUSED_FOR_ITS_TEXT.exec(stderr)?.[0] };
  };
}

async function findingsIn({ start, command }: Script, cwd: string): Promise<readonly Finding[]> {
  return (await lintText(`${start}\n${command}`, { cwd })).findings;
}

/** The script once all fixes have been made, over as many passes as they need. */
async function fixed(script: Script, cwd: string): Promise<Script> {
  const { text, applied } = applyFixes(`${script.start}\n${script.command}`, await findingsIn(script, cwd));
  return applied > 0 ? fixed({ ...script, command: text.split("\n")[1]! }, cwd) : script;
}

/** A deletion or a local overwrite by name, a leased push, a forced fetch of tags, or a rebase. */
function isAskedFor(loss: string, command: string) {
  const [side, how, ref] = loss.split(" ") as [string, string, string];
  const isNamed = command.split(/[ :+']/).some((word) => word === ref || word === ref.replace(/^refs\/\w+\//, ""));
  if (how === "deleted") return isNamed;
  if (side === "origin:") return command.includes("--force-with-lease");
  return isNamed || ref.startsWith("refs/tags/") || command.includes("--rebase");
}

Deno.test("findings, helps and fixes agree with git on generated commands", async () => {
  using box = new Sandbox();
  const run = runner(box);
  const random = seededRandom(SEED);
  const wrong: string[] = [];
  const tried = { mistakes: 0, helps: 0, fixes: 0 };
  for (const script of [...CHOSEN, ...Array.from({ length: COUNT }, () => generate(random))]) {
    const complain = (what: string) => wrong.push(`${script.start}; ${script.command}: ${what}`);
    const findings = await findingsIn(script, box.root);
    const seen = run(script);
    if (seen.isAccepted && findings.some(({ message }) => SAYS_IT_FAILS.test(message))) complain("git accepts it");
    if (findings.length === 0 && seen.refusal) complain(`no finding, but git says "${seen.refusal}"`);
    const unasked = seen.losses.filter((loss) => !isAskedFor(loss, script.command));
    if (findings.length === 0 && unasked.length > 0) complain(`no finding, but ${unasked}`);
    if (findings.length === 1 && findings[0]!.level !== "note") tried.mistakes++;

    const [command, other] = new Set(findings.flatMap(({ help }) => commandIn(help) ?? []));
    if (other) complain(`two corrected commands, ${command} and ${other}`);
    if (command) {
      if (findings.length === 1) tried.helps++;
      const { refusal, losses } = run({ ...script, command });
      const errors = (await findingsIn({ ...script, command }, box.root)).filter(({ level }) => level === "error");
      if (refusal || errors.length > 0) complain(`the help's ${command} is wrong: ${refusal ?? errors[0]!.message}`);
      const isSaid = findings.some(({ help }) => help.includes(`\`${command}\`, which `));
      const added = losses.filter((loss) => !seen.losses.includes(loss));
      if (added.length > 0 && !isSaid && seen.isAccepted) complain(`the help's ${command} doesn't say ${added}`);
    }

    const after = await fixed(script, box.root);
    if (after.command === script.command) continue;
    tried.fixes++;
    const { losses, stderr } = run(after);
    const added = losses.filter((loss) => !seen.losses.includes(loss));
    if (added.length > 0) complain(`after the fix to ${after.command}, ${added}`);
    const wasFastForward = seen.isAccepted && seen.losses.length === 0;
    if (wasFastForward && /stale info|since checkout/.test(stderr)) complain(`git refuses the fix ${after.command}`);
  }
  assert.deepEqual(wrong, []);
  assert.ok(
    tried.helps > tried.mistakes / 2 && tried.fixes > COUNT / 15,
    `too little was tried: ${JSON.stringify(tried)}`,
  );
});
