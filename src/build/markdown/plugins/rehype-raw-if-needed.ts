import type { Nodes, Root } from "hast";
import type { VFile } from "vfile";

function hasRaw(node: Nodes): boolean {
  return node.type === "raw" || ("children" in node && node.children.some(hasRaw));
}

/** Parses the HTML that an author wrote. That reparses the whole tree, so documents with none skip it. */
export function rehypeRawIfNeeded(): (tree: Root, file: VFile) => Promise<Root> {
  return async (tree, file) => (hasRaw(tree) ? (await import("rehype-raw")).default()(tree, file) : tree);
}
