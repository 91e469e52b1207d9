// Preloaded into a measured Node process, to report its peak resident memory in kilobytes as it ends.
import process from "node:process";

process.on("exit", () => console.error(`peak ${process.resourceUsage().maxRSS}`));
