import type { Word } from "../text/word.ts";

/** The public host whose repositories each system builds, for the systems that belong to one. */
const OWN_HOSTS: Readonly<Record<string, RegExp>> = { github: /github/, gitlab: /gitlab/, bitbucket: /bitbucket/ };

/** Hosts that nobody runs a copy of under another name, so that a URL on one of them is on no company's own server. */
const PUBLIC_HOSTS =
  /(?:^|\.)(?:(?:github|gitlab|heroku|gitee|wpengine|amazonaws|azure)\.com|(?:bitbucket|codeberg)\.org|huggingface\.co|azurewebsites\.net|sr\.ht)$/;

function hostOf(url: Word | undefined): string | undefined {
  const host = /^(?:[\w+]+:\/\/)?(?:[^/]*@)?([^/:@]+)[/:]/.exec(url?.text ?? "")?.[1];
  return host && /^[\w-]+(?:\.[\w-]+)+$/.test(host) ? host.toLowerCase() : undefined;
}

/**
 * Whether a URL leads to another server than the one that a clone came from: `origin` if the script cloned it, else the
 * host of the CI system. A URL with a token is usually the project's own, spelled out to add credentials.
 */
export function isSurelyAnotherHost(
  url: Word | undefined,
  origin: Word | undefined,
  system: string | undefined,
): boolean {
  const host = hostOf(url);
  if (!host || url!.holes.some(({ role }) => role === "own-repository") && !PUBLIC_HOSTS.test(host)) return false;
  if (/heroku|dokku/.test(url!.text)) return true;
  if (origin && origin !== url) return (hostOf(origin) ?? host) !== host;
  const own = OWN_HOSTS[system ?? ""];
  return own !== undefined && !own.test(host) &&
    (PUBLIC_HOSTS.test(host) || (system === "github" && !/^https?:/.test(url!.text)));
}
