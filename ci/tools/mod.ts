import { CHECKS } from "./checks.ts";
import { TOOLS_WITH_EFFECTS } from "./effects.ts";
import { RELEASE_TOOLS } from "./releases.ts";
import { DATING_TOOLS } from "./dates.ts";
import type { Tool } from "./tool.ts";
import { VERSION_TOOLS } from "./versions.ts";

export const TOOLS: readonly Tool[] = [
  ...RELEASE_TOOLS,
  ...VERSION_TOOLS,
  ...CHECKS,
  ...DATING_TOOLS,
  ...TOOLS_WITH_EFFECTS,
];
