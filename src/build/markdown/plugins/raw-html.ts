import type { Nodes } from "hast";
import { annotate, eachElement } from "../../../common/hast.ts";
import type { RehypeStep } from "../context.ts";

function hasRaw(node: Nodes): boolean {
  return node.type === "raw" || ("children" in node && node.children.some(hasRaw));
}

/** rehype-raw, for a document that has HTML in it. */
export function rehypeRawHtml(): RehypeStep {
  return async (tree, file) => {
    if (!hasRaw(tree)) return tree;
    const parsed = (await import("rehype-raw")).default()(tree, file);
    // It drops `data`, where plugins such as rehype-pretty-code look for a fence's options.
    eachElement(parsed, (node) => {
      const meta = node.tagName === "code" && node.properties.dataMeta;
      if (meta) annotate(node, { meta: String(meta) });
    });
    return parsed;
  };
}
