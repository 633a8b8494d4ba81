import type { Root } from "hast";
import { oneLine, shorten } from "../../common/text.ts";
import { eachElement, textOf } from "./tree.ts";

const ENOUGH = 120;
const AT_MOST = 280;

/** The opening paragraphs as text, for a post with no `description`. */
export function summaryOf(tree: Root): string {
  let summary = "";
  eachElement(tree, (node) => {
    if (summary.length >= ENOUGH || "dataFootnotes" in node.properties) return "skip";
    if (node.tagName !== "p" && node.tagName !== "li") return undefined;
    summary = oneLine(`${summary} ${textOf(node)}`);
    return "skip";
  });
  return shorten(summary, AT_MOST);
}
