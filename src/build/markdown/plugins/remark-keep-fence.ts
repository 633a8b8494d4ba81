import type { Root } from "mdast";
import { visit } from "unist-util-visit";

/** Carries what follows a fence's language in an attribute: `data` does not survive the parsing of raw HTML. */
export function remarkKeepFence(): (tree: Root) => void {
  return (tree) => {
    visit(tree, "code", (code) => {
      if (code.meta)
        code.data = { ...code.data, hProperties: { ...code.data?.hProperties, dataMeta: code.meta } };
    });
  };
}
