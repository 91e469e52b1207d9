import type { Transfer } from "../git/transfer/transfer.ts";
import { looksLikeUrl } from "../git/transfer/remote.ts";

const TEST_FOLDER = /(?:^|\/)(?:tests?|specs?|__tests?__|testdata|e2e)\//;
const TEST_NAME = /\.bats$|[._-](?:test|spec)s?\.\w+$|(?:^|\/)(?:test_[^/]*\.py|conftest\.py|t\d{4}-[^/]*\.sh)$/;

/**
 * Whether a transfer belongs to a test, and so runs between repositories that the test set up.
 * `path` starts at the root of the work tree.
 */
export function isBetweenTestRepositories({ remote, repo, invocation }: Transfer, path: string): boolean {
  const isTest = TEST_NAME.test(path) || TEST_FOLDER.test(path);
  const reachesServer = remote.url !== undefined && looksLikeUrl(remote.url) && !remote.url.text.startsWith("file:");
  return isTest && invocation !== undefined && repo.kind !== "checkout" && !reachesServer && !/\.ya?ml$/.test(path);
}
