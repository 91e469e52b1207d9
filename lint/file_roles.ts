// What a file is for, where that changes how much a finding in it matters. Paths start at the root of the work tree.

import { looksLikeUrl } from "../git/transfer/remote.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { PROGRAM_KINDS } from "../sources/program/kinds.ts";
import type { ProjectFiles } from "../sources/project_files.ts";

/**
 * "test" runs between repositories that a test set up. "product" is code that the project ships: a library, a tool or
 * an action, which runs in its users' repositories.
 */
export type Role = "test" | "product" | "own";

const TEST_FOLDER = /(?:^|\/)(?:tests?|specs?|__tests?__|testdata|e2e)\//;
const TEST_NAME = /\.bats$|[._-](?:test|spec)s?\.\w+$|(?:^|\/)(?:test_[^/]*\.py|conftest\.py|t\d{4}-[^/]*\.sh)$/;
const SOURCE_FOLDER = /(?:^|\/)(?:src|lib|pkg|internal|cmd)\//;
/** Where a project keeps what it runs on itself. */
const OWN_FOLDER = /(?:^|\/)(?:\.[^/]+|_?scripts?|tools?|tasks?|ci|hack|build|dev|release|deploy|bin)\//;
const OWN_NAME = /(?:^|\/)(?:release|deploy|publish|bump)[^/]*$|(?:^|\/)(?:[Mm]akefile|package\.json)$|\.md$/i;

export function roleOf(transfer: Transfer, files: ProjectFiles | undefined): Role {
  const { file } = transfer.span;
  const path = files?.pathOf(file) ?? file.path;
  if (!transfer.invocation) return "own";
  if (isBetweenTestRepositories(transfer, path)) return "test";
  const isRunByOwnJob = transfer.events.some(({ builds }) => builds !== "unknown");
  return !isRunByOwnJob && !OWN_FOLDER.test(path) && (isInPackage(path, files) || isPartOfAction(path, files))
    ? "product"
    : "own";
}

function isProgram(path: string): boolean {
  const extension = path.slice(path.lastIndexOf(".") + 1);
  return PROGRAM_KINDS.some(({ extensions }) => extensions?.includes(extension));
}

/** A URL in a program's test is one that it made up, but a shell script among the tests may well reach a server. */
function isBetweenTestRepositories({ remote, repo }: Transfer, path: string): boolean {
  const isTest = TEST_NAME.test(path) || TEST_FOLDER.test(path);
  const reachesServer = remote.url !== undefined && looksLikeUrl(remote.url) && !remote.url.text.startsWith("file:") &&
    !(isProgram(path) && TEST_NAME.test(path));
  return isTest && repo.kind !== "checkout" && !reachesServer && !/\.ya?ml$/.test(path);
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
