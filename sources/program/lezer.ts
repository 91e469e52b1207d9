// Walking the trees of Lezer, which parses Python and Go.

import type { parser } from "@lezer/python";

export type Syntax = ReturnType<typeof parser.parse>["topNode"];

export function childrenOf(node: Syntax): Syntax[] {
  const children: Syntax[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (!child.name.endsWith("Comment")) children.push(child);
  }
  return children;
}

/** Punctuation and keywords are nodes too, named after their text. */
export function operandsOf(node: Syntax): Syntax[] {
  return childrenOf(node).filter((child) => /^[A-Z]/.test(child.name) && !child.name.endsWith("Op"));
}
