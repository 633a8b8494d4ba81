import type { Nodes } from "mdast";
import type { RemarkStep } from "../context.ts";

function copyMeta(node: Nodes): void {
  if (node.type === "code" && node.meta)
    node.data = { ...node.data, hProperties: { ...node.data?.hProperties, dataMeta: node.meta } };
  else if ("children" in node) node.children.forEach(copyMeta);
}

/** Carries what follows a fence's language in an attribute, since `data` does not survive rehype-raw. */
export function remarkCodeMeta(): RemarkStep {
  return copyMeta;
}
