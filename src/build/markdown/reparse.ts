// Some syntax cannot be told from the tree, since the parser has read it as something else. A plugin then learns from
// the tree where code is, rewrites the source with every line in its place, and parses that. So it works with any parser.

import type { Nodes, Root } from "mdast";
import type { Processor } from "unified";
import type { VFile } from "vfile";
import type { Parse } from "./parser.ts";
import type { Range } from "./verbatim.ts";

export type Edit = Range & { text: string };

/** To a parser it is a letter, and no text has it. It is taken out again. */
export const PAD = "\ufdd1";

const MAX_LABEL_LENGTH = 5000;

export function parserOf(processor: Processor, { path }: VFile): Parse {
  return (value) => processor.parse({ path, value }) as Root;
}

/** Of edits that overlap, the first counts. */
export function reparse(processor: Processor, file: VFile, tree: Root, edits: readonly Edit[]): Root {
  if (edits.length === 0) return tree;
  const source = String(file);
  let [edited, from] = ["", 0];
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    if (start < from) continue;
    edited += source.slice(from, start) + text;
    from = end;
  }
  file.value = edited + source.slice(from);
  return parserOf(processor, file)(String(file));
}

/** Calls `visitor` on each node in document order. */
export function eachNode(node: Nodes, visitor: (node: Nodes) => void): void {
  visitor(node);
  if ("children" in node) for (const child of node.children) eachNode(child, visitor);
}

/** Where the bracket closes that opens at `start`, if it does so in the same paragraph and not in code. */
export function closingBracket(source: string, start: number, isCode: Uint8Array): number | undefined {
  for (let [index, depth] = [start, 0]; index < Math.min(source.length, start + MAX_LABEL_LENGTH); index++) {
    const character = isCode[index] ? "" : source[index];
    if (character === "\\") index++;
    else if (character === "[") depth++;
    else if (character === "]" && --depth === 0) return index;
    else if (character === "\n" && /^[ \t>]*\n/.test(source.slice(index + 1, index + 40))) break;
  }
  return undefined;
}

/** A flag for each character that is code, a comment, or in another format than markdown. */
export function codeIn(tree: Root, source: string): Uint8Array {
  const isCode = new Uint8Array(source.length);
  eachNode(tree, (node) => {
    const isOpaque = node.type === "html" && /^\s*<(!--|(pre|script|style|textarea)\b)/i.test(node.value);
    if (!isOpaque && (!("value" in node) || node.type === "text" || node.type === "html")) return;
    isCode.fill(1, node.position?.start.offset ?? 0, node.position?.end.offset ?? 0);
  });
  return isCode;
}
