import type { Root } from "hast";
import { classesOf, eachElement, textOf } from "../../common/hast.ts";
import { oneLine, shorten } from "../../common/text.ts";

const AT_MOST = 280;

/** The paragraphs of an excerpt as text, for a post with no `description`. */
export function summaryOf(tree: Root): string {
  let summary = "";
  eachElement(tree, (node) => {
    if (summary.length > AT_MOST || "dataFootnotes" in node.properties) return "skip";
    if (node.tagName !== "p" && node.tagName !== "li") return undefined;
    summary = oneLine(`${summary} ${textOf(node)}${classesOf(node).includes("alert-title") ? ":" : ""}`);
    return "skip";
  });
  return shorten(summary, AT_MOST);
}
