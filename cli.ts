import { main } from "./cli/main.ts";
import { host } from "./files/host.ts";

// All output is written synchronously, and leaving at once spares the runtime's slow shutdown.
host.exit(await main(host.args));
