import { homedir } from "node:os";
import { join } from "node:path";
import { Sandbox } from "../support/sandbox.ts";

/** npm gets the user's own cache, so that each test doesn't download everything again. */
export class NpmSandbox extends Sandbox {
  override run(argv, options = {}) {
    return super.run(argv, { ...options, env: { npm_config_cache: join(homedir(), ".npm"), ...options.env } });
  }
}
