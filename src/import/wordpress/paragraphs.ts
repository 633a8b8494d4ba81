// The classic editor stores no <p>: WordPress makes paragraphs of blank lines, and breaks of line ends.

import type { Element, ElementContent, Root, RootContent } from "hast";
import { element } from "../../common/hast.ts";

const names = (list: string): Set<string> => new Set(list.split(/\s+/));

const BLOCKS =
  names(`address article aside blockquote caption center dd details div dl dt fieldset figcaption figure
  footer form h1 h2 h3 h4 h5 h6 header hr legend li menu nav ol p pre section style summary table tbody td tfoot th thead tr ul`);
const VERBATIM = names("pre script style svg math textarea select object audio video iframe picture");

const isBlock = (node: RootContent): node is Element => node.type === "element" && BLOCKS.has(node.tagName);
const isBreak = (node: RootContent | undefined): boolean => node?.type === "element" && node.tagName === "br";
const isUnseen = (node: RootContent): boolean =>
  node.type === "comment" || (node.type === "text" && !node.value.trim());

/** Line ends become breaks only between things that are seen. */
function withBreaks(run: ElementContent[]): ElementContent[] {
  const result: ElementContent[] = [];
  let last: ElementContent | undefined;
  let isDue = false;
  for (const node of run) {
    const parts = node.type === "text" ? node.value.split("\n").map((value) => ({ ...node, value })) : [node];
    for (const [index, part] of parts.entries()) {
      if (index > 0) isDue = true;
      if (!isUnseen(part)) {
        if (isDue)
          result.push(
            last && !isBreak(last) && !isBreak(part) ? element("br") : { type: "text", value: "\n" },
          );
        isDue = false;
        last = part;
      }
      result.push(part);
    }
  }
  return isDue ? [...result, { type: "text", value: "\n" }] : result;
}

/** Blocks, and the runs of text that blocks and blank lines part. */
function split(children: readonly RootContent[]): (Element | ElementContent[])[] {
  let run: ElementContent[] = [];
  const parts: (Element | ElementContent[])[] = [run];
  const part = (...blocks: Element[]): void => {
    run = [];
    parts.push(...blocks, run);
  };
  for (const node of children) {
    if (node.type === "text") {
      for (const [index, value] of node.value.split(/\n[ \t]*\n\s*/).entries()) {
        if (index > 0) part();
        run.push({ ...node, value });
      }
    } else if (isBlock(node)) part(node);
    else if (node.type !== "doctype") run.push(node);
  }
  return parts;
}

/** Block markup has its own paragraphs, so there only loose text at the top gets any. */
export function addParagraphs(parent: Root | Element, isClassic: boolean): void {
  const tagName = parent.type === "root" ? "" : parent.tagName;
  if (VERBATIM.has(tagName)) return;
  if (isClassic)
    for (const child of parent.children) if (child.type === "element") addParagraphs(child, true);
  if (parent.type === "element" && (!BLOCKS.has(tagName) || /^(p|h\d)$/.test(tagName))) {
    if (!parent.children.some(isBlock)) parent.children = withBreaks(parent.children);
    return;
  }
  const parts = split(parent.children);
  const runs = parts.filter((part) => Array.isArray(part) && !part.every(isUnseen));
  const wraps = !tagName || tagName === "blockquote" || runs.length > 1;
  parent.children = parts.flatMap((part) => {
    if (!Array.isArray(part) || part.every(isUnseen)) return part;
    return wraps ? element("p", {}, withBreaks(part)) : withBreaks(part);
  });
}
