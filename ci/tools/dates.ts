// Tools that date each page or file by its last commit.

import { anyOf, fileHas, given } from "./conditions.ts";
import { wholeHistory } from "./demands.ts";
import type { Tool } from "./tool.ts";

const DATES_PAGES = { reads: wholeHistory("gives every page the date of the latest commit"), onlyToPublish: true };

const HUGO_FILES = ["hugo.*", "config.*", "config/_default/hugo.*", "config/_default/config.*"];

export const DATING_TOOLS: readonly Tool[] = [
  {
    ...DATES_PAGES,
    name: "MkDocs",
    commands: ["mkdocs build|gh-deploy", "mike deploy"],
    when: [fileHas(["mkdocs.y*ml"], /^\s*- git-revision-date-localized/m, "the plugin `git-revision-date-localized`")],
    unless: [given("--config-file", "-f", "-F")],
    source: "timvink/mkdocs-git-revision-date-localized-plugin README.md",
  },
  {
    ...DATES_PAGES,
    name: "Hugo",
    commands: ["hugo $", "hugo build"],
    when: [anyOf(
      given("--enableGitInfo"),
      fileHas(HUGO_FILES, /^\s*"?enableGitInfo"?\s*[=:]\s*true/im, "`enableGitInfo` in its settings"),
    )],
    source: "peaceiris/actions-hugo README.md",
  },
  {
    ...DATES_PAGES,
    name: "VitePress",
    commands: ["vitepress build"],
    when: [fileHas([".vitepress/config.*", "*/.vitepress/config.*"], /lastUpdated:\s*true/, "`lastUpdated: true`")],
    source: "vuejs/vitepress docs/en/reference/default-theme-last-updated.md",
  },
  {
    ...DATES_PAGES,
    name: "Docusaurus",
    commands: ["docusaurus build|deploy"],
    when: [fileHas(["docusaurus.config.*"], /showLastUpdateTime:\s*true/, "`showLastUpdateTime: true`")],
    source: "facebook/docusaurus packages/docusaurus-utils/src/gitUtils.ts",
  },
  {
    name: "Sphinx",
    commands: ["sphinx-build|sphinx"],
    when: [
      fileHas(
        ["conf.py", "doc*/conf.py", "source/conf.py", "doc*/source/conf.py"],
        /["']sphinx_last_updated_by_git["']/,
        "the extension `sphinx_last_updated_by_git`",
      ),
    ],
    reads: wholeHistory("can't date the pages"),
    onlyToPublish: true,
    source: "mgeier/sphinx-last-updated-by-git README.rst",
  },
  {
    name: "git-restore-mtime",
    actions: ["chetan/git-restore-mtime-action"],
    reads: wholeHistory("gives every file the time of the latest commit"),
    source: "chetan/git-restore-mtime-action README.md",
  },
];
