import { main } from "./cli/main.ts";
import { host } from "./files/host.ts";

const code = await main(host.args);

// All output is written by now, and an outright exit spares the runtime's slow shutdown.
// Deno stores its code cache only once its event loop has turned, so there we wait for that.
if ("Deno" in globalThis) addEventListener("unload", () => host.exit(code));
else host.exit(code);
