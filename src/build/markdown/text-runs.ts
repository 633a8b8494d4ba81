import type { Element, Parents, Root, Text } from "hast";
import { textOf } from "../../common/hast.ts";

const VERBATIM = new Set("code kbd samp tt var pre math svg script style textarea template".split(" "));
const INLINE = new Set("a abbr b bdi cite del dfn em i ins mark q s small span strong sub sup u".split(" "));

/** The text of one block. A string stands for something that is read, but must not be changed. */
export type TextRun = (Text | string)[];

/** Whether a link's text is its own address. */
export function showsItsUrl(link: Element): boolean {
  const shown = textOf(link);
  return /^(\w+:\/\/|www\.)\S+$/.test(shown) || link.properties.href === `mailto:${shown}`;
}

export const isVerbatim = (node: Element): boolean =>
  VERBATIM.has(node.tagName) || (node.tagName === "a" && showsItsUrl(node));

/** The prose of a document: no code, keys, math or addresses. */
export function textRuns(tree: Root): TextRun[] {
  const runs: TextRun[] = [];
  let run: TextRun = [];
  function endRun(): void {
    if (run.length > 0) runs.push(run);
    run = [];
  }
  function visit(parent: Parents): void {
    for (const child of parent.children) {
      if (child.type === "text" && (run.length > 0 || child.value !== "\n")) run.push(child);
      if (child.type !== "element" || "dataFootnoteRef" in child.properties) continue;
      if (child.tagName === "br") run.push("\n");
      else if (child.tagName === "img" || isVerbatim(child)) run.push("x");
      else if (INLINE.has(child.tagName)) visit(child);
      else {
        endRun();
        visit(child);
        endRun();
      }
    }
  }
  visit(tree);
  endRun();
  return runs;
}
