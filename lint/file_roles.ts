// What a file is for, where that changes how much a finding in it matters. Paths start at the root of the work tree.

import type { Ruling } from "../advice/cure.ts";
import { looksLikeUrl } from "../git/transfer/remote.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Verdict } from "../rules/support/rule.ts";
import { PROGRAM_KINDS } from "../sources/program/kinds.ts";
import type { ProjectFiles } from "../sources/project_files.ts";

/**
 * - "test" runs between repositories that a test set up.
 * - "sample" may never reach git, or is meant to fail: a config among test data, or a command in a program's test.
 * - "product" is a library, a tool or an action that the project ships, which runs in its users' repositories.
 */
export type Role = "test" | "sample" | "product" | "own";

const TEST_FOLDER = /(?:^|\/)(?:t|tests?|specs?|__tests?__|e2e)\//;
const TEST_DATA = /(?:^|\/)(?:test[_-]?data|(?:__)?fixtures?(?:__)?)\//;
const TEST_NAME = /\.bats$|[._-](?:test|spec)s?\.\w+$|(?:^|\/)(?:test_[^/]*\.py|conftest\.py|t\d{4}-[^/]*\.sh)$/;
const SOURCE_FOLDER = /(?:^|\/)(?:src|lib|pkg|internal|cmd)\//;
/** Where a project keeps what it runs on itself. */
const OWN_FOLDER = /(?:^|\/)(?:\.[^/]+|_?scripts?|tools?|tasks?|ci|hack|build|dev|release|deploy|bin)\//;
const OWN_NAME = /(?:^|\/)(?:release|deploy|publish|bump)[^/]*$|(?:^|\/)(?:[Mm]akefile|package\.json)$|\.md$/i;

/** A command, or with only its place, a line of a config. */
type Subject =
  & Pick<Transfer, "span">
  & Partial<Pick<Transfer, "repo" | "remote" | "events" | "invocation" | "writtenAt">>;

export function roleOf(subject: Subject, files: ProjectFiles | undefined): Role {
  const { file } = subject.span;
  const path = files?.pathOf(file) ?? file.path;
  const isConfig = !subject.invocation && !subject.writtenAt;
  // A repository among the test data is a work tree of its own, so its path there doesn't show where it lies.
  if (isConfig && TEST_DATA.test(file.path)) return "sample";
  if (isBetweenTestRepositories(subject, path)) {
    return isConfig || isProgramTest(path) ? "sample" : "test";
  }
  if (!subject.invocation) return "own";
  const isRunByOwnJob = subject.events?.some(({ builds }) => builds !== "unknown");
  return !isRunByOwnJob && !OWN_FOLDER.test(path) && (isInPackage(path, files) || isPartOfAction(path, files))
    ? "product"
    : "own";
}

/** Lowers a ruling to a note where the file's role makes it no mistake. */
export function inRole(ruling: Ruling<Verdict>, role: Role): Ruling<Verdict> {
  const { rule, verdict } = ruling;
  const asNote = (changes?: Partial<Verdict>): Ruling<Verdict> => ({
    rule,
    verdict: { ...verdict, level: "note", ...changes },
  });
  if (role === "own") return ruling;
  // Where a tool replaces or deletes refs for its users, that is usually the very thing that they run it for.
  if (role === "product") return verdict.mayBeFeature ? asNote() : ruling;
  if (verdict.outcome === "harms") {
    const help = "nothing needs to change if the test made this repository for itself";
    return asNote({ help, aside: undefined, cure: undefined });
  }
  // A test checks its own result, and its remote is a plain repository, with none of a server's rules.
  return role === "sample" || verdict.level === "warning" || rule === "read-only-ref" ? asNote() : ruling;
}

function isProgram(path: string): boolean {
  const extension = path.slice(path.lastIndexOf(".") + 1);
  return PROGRAM_KINDS.some(({ extensions }) => extensions?.includes(extension));
}

function isProgramTest(path: string): boolean {
  return isProgram(path) && TEST_NAME.test(path);
}

/** A URL in a program's test is one that it made up, but a shell script among the tests may well reach a server. */
function isBetweenTestRepositories({ remote, repo }: Subject, path: string): boolean {
  const isTest = TEST_NAME.test(path) || TEST_FOLDER.test(path) || TEST_DATA.test(path);
  const reachesServer = remote?.url !== undefined && looksLikeUrl(remote.url) && !remote.url.text.startsWith("file:") &&
    !isProgramTest(path);
  return isTest && repo?.kind !== "checkout" && !reachesServer && !/\.ya?ml$/.test(path);
}

function isInPackage(path: string, files: ProjectFiles | undefined): boolean {
  if (!isProgram(path)) return false;
  return SOURCE_FOLDER.test(path) ||
    (/\/.*\.py$/.test(path) && files?.typeOf(path.replace(/[^/]*$/, "__init__.py")) === "file");
}

function isPartOfAction(path: string, files: ProjectFiles | undefined): boolean {
  const folder = path.replace(/(?:(?:^|(?<=\/))(?:src|lib)\/.*|[^/]*)$/, "");
  return !OWN_NAME.test(path) && ["action.yml", "action.yaml"].some((name) => files?.typeOf(folder + name) === "file");
}
