import { CHECKS } from "./checks.ts";
import { TOOLS_WITH_EFFECTS } from "./effects.ts";
import { RELEASE_TOOLS } from "./releases.ts";
import { SITE_GENERATORS } from "./sites.ts";
import type { Tool } from "./tool.ts";
import { VERSION_TOOLS } from "./versions.ts";

export const TOOLS: readonly Tool[] = [
  ...RELEASE_TOOLS,
  ...VERSION_TOOLS,
  ...CHECKS,
  ...SITE_GENERATORS,
  ...TOOLS_WITH_EFFECTS,
];
