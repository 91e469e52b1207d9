// Which words reach git from each way of starting it. `?` marks a word that is only possibly there.

import { withLoading } from "../sources/lazy.ts";
import { kindByPath } from "../sources/kinds.ts";
import { Config } from "../git/clone/config.ts";
import { newRepo } from "../git/clone/repo_state.ts";
import { Reading } from "../sources/reading.ts";
import { assert } from "./support/assert.ts";

async function commandsIn(path: string, text: string) {
  const kind = kindByPath(path);
  assert.ok(typeof kind === "object");
  if (!kind.filter(text, [])) return [];
  const read = await kind.load();
  const { transfers, problems } = await withLoading(async () => {
    const reading = new Reading({ repo: newRepo("working"), userConfig: Config.EMPTY, wrappers: [] });
    await read({ path, text }, reading);
    return reading;
  });
  assert.deepEqual([...problems], []);
  const spell = (word: typeof transfers[0]["args"]["words"][0]) =>
    word.known ? `${word}${word.conditional ? "?" : ""}` : word.text.replaceAll("\uFFFC", "_");
  return transfers.map(({ verb, args }) => [verb, ...args.words.map(spell)].join(" "));
}

const SIMPLE_GIT = "import simpleGit from 'simple-git'; const git = simpleGit();\n";
const GIT_PYTHON = "import git\nrepo = git.Repo('.')\n";
const go = (body: string, rest = "") => `package main\nfunc f() {\n${body}\n}\n${rest}`;

const PROGRAMS: [path: string, text: string, ...commands: string[]][] = [
  ["a.js", `${SIMPLE_GIT}git.fetch('upstream')`, "fetch"],
  ["a.js", `${SIMPLE_GIT}git.fetch('upstream', 'main', ['--tags'])`, "fetch --tags upstream main"],
  ["a.js", `${SIMPLE_GIT}git.pull('upstream', { '--rebase': 'true' })`, "pull --rebase=true"],
  ["a.js", `${SIMPLE_GIT}git.push(['-u', 'origin', 'a'], () => {})`, "push -u origin a"],
  ["a.js", `${SIMPLE_GIT}git.pushTags('upstream')`, "push upstream --tags"],
  ["a.js", `${SIMPLE_GIT}git.raw('push', 'origin', { '--tags': null })`, "push origin --tags"],
  ["a.js", `${SIMPLE_GIT}list.push('origin', 'main')`],
  ["a.js", "const go = (line, { cwd } = {}) => execSync(`git ${line}`, { cwd }); go('push origin a')", "push origin a"],
  ["a.js", "const go = (args) => spawn('git', [...args, '--quiet']); go(['fetch', 'a'])", "fetch a --quiet"],
  ["a.js", "for (const line of ['git add .', 'git push a']) execSync(line)", "push a"],
  ["a.js", "import { go } from './git.js'; go(['push', 'origin', b])", "push origin _"],
  ["a.js", "// git\nexec('docker', ['push', image]); exec('hg', ['push', 'upstream']); on(['push', 'pull'])"],
  ["a.js", "export const step = { name: 'git push it', run: `git push origin ${b}` }", "push origin _"],
  ["a.js", "Git.prototype.get = function (r) { return this.exec('fetch', r) }", "fetch _"],
  [
    "a.py",
    `${GIT_PYTHON}repo.remote().push(['a', 'b'], force=hard, o=['x', 'y'])`,
    "push --force? -o x -o y origin a b",
  ],
  ["a.py", `${GIT_PYTHON}there = repo.remotes['up']\nthere.fetch(depth=n, tags=False)`, "fetch --depth=_ up"],
  ["a.py", `${GIT_PYTHON}g = repo.git\ng.pull('origin', None, **more)`, "pull _ origin"],
  ["a.py", "def go(*args, cwd=None):\n  run(('git',) + args, cwd=cwd)\ngo('push', 'a')", "push a"],
  ["a.py", "def args():\n  return ['git', 'push', 'a']\nrun(args())", "push a"],
  [
    "a.py",
    `${
      "def idle():\n  return 1 + 2 + 3\n".repeat(400)
    }class A:\n  def go(self, *a):\n    run(['git', *a])\n  def b(self):\n    self.go('push', 'a')`,
    "push a",
  ],
  ["a.rb", "system 'git', 'push', *%w[origin a]", "push origin a"],
  ["a.rb", "%x(git fetch #{remote} a)", "fetch _ a"],
  ["a.rb", "out, status = Open3.capture2e({ 'A' => 'b' }, 'git pull a', chdir: dir)", "pull a"],
  ["a.rb", "c = %W[git push #{r}]\nc << '-f' if hard\nc << 'a' << 'b'\nsh c.join(' ')", "push _ -f? a b"],
  ["a.rb", "def vcs(*a) = system('git', *a)\nvcs :push, 'a'", "push a"],
  ["a.rb", "sh 'git push %s a' % remote.shellescape", "push _ a"],
  ["a.rb", "g = Git.open('.')\ng.push('origin', 'a', force: true)\ng.fetch", "push --force origin a", "fetch origin"],
  ["a.rb", "# git\nrepo.fetch('name'); list.push('origin'); puts 'git push a'; raise 'git pull a'"],
  [
    "Fastfile",
    "lane :a do\n git_pull(rebase: true)\n push_git_tags(tag: 'v1')\nend",
    "pull --rebase",
    "fetch --tags",
    "push origin refs/tags/v1",
  ],
  ["a.go", go('exec.CommandContext(ctx, "git", "push", r, "HEAD:"+o.Branch())'), "push _ HEAD:_"],
  [
    "a.go",
    go('a := []string{"push"}\nif hard { a = append(a, "-f") }\nexec.Command("git", append(a, "b")...)'),
    "push -f? b",
  ],
  ["a.go", go('c := exec.Command("git", "push")\nc.Args = append(c.Args, more...)'), "push _"],
  ["a.go", go('g.MustGit(fmt.Sprintf("fetch %s a", r), nil)'), "fetch _ a"],
  ["a.go", go('runGit(ctx, dir, "pull", "a")'), "pull a"],
  [
    "a.go",
    go("", 'func (r *R) do(a ...string) { exec.Command("git", a...) }\nfunc (x R) P() { x.do("push", "a") }'),
    "push a",
  ],
  ["a.go", go('fmt.Errorf("git push %s", r)\nlog.Printf("git fetch a")\nexec.Command("docker", "push", "origin")')],
  ["a.ps1", "function go { git @args }\ngo fetch a", "fetch a"],
  ["a.ps1", "$a = 'push', 'b'\nif ($hard) { $a += '-f' }\nInvoke-Git -Arguments $a -WorkingDirectory $d", "push b -f?"],
  ["a.groovy", 'def go(String a) { sh "git ${a}" }\ngo "push a"', "push a"],
  ["a.groovy", "def a = ['git', 'push']\na << 'b'\na.execute()", "push b"],
];

for (const [path, text, ...commands] of PROGRAMS) {
  Deno.test(`${path}: ${text.slice(-120)}`, async () => assert.deepEqual(await commandsIn(path, text), commands));
}
