import type { Root } from "hast";
import { eachElement, isElement, isHeading, textOf } from "../../../common/hast.ts";
import { oneLine } from "../../../common/text.ts";
import type { Heading } from "../../../theme.ts";
import { contextOf, type RehypeStep } from "../context.ts";

const ENOUGH_FOR_CONTENTS = 4;

/** The upper headings, if front matter asks for a table of contents or there are enough to need one. */
function contentsOf(tree: Root, wanted: boolean | undefined): Heading[] {
  if (wanted === false) return [];
  const all: Heading[] = [];
  eachElement(tree, (node) => {
    if (isHeading(node) && node.properties.id) {
      const text = oneLine(textOf(node));
      if (text) all.push({ depth: Number(node.tagName[1]), id: String(node.properties.id), text });
    }
    return ("dataFootnotes" in node.properties || isElement(node, "p", "pre", "blockquote")) && "skip";
  });
  const top = all.reduce((least, { depth }) => Math.min(least, depth), 6);
  const upper = all.filter(({ depth }) => depth <= Math.max(3, top + 1));
  return wanted || upper.length >= ENOUGH_FOR_CONTENTS ? upper : [];
}

/** Gathers the table of contents. */
export function rehypeContents(): RehypeStep {
  return (tree, file) => {
    const { input, result } = contextOf(file);
    result.headings = contentsOf(tree, input.toc);
  };
}
