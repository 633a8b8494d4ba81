import type { RemarkStep } from "../context.ts";
import { eachNode, PAD } from "../reparse.ts";

/** Takes out what plugins have put into the source to steer the parser. */
export function remarkPadding(): RemarkStep {
  return (tree, file) => {
    if (!String(file).includes(PAD)) return;
    eachNode(tree, (node) => {
      if ("value" in node) node.value = node.value.replaceAll(PAD, "");
      if ("alt" in node && node.alt) node.alt = node.alt.replaceAll(PAD, "");
    });
  };
}
