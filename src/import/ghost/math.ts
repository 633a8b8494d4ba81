import type { ElementContent, Root } from "hast";
import { eachElement, element, isElement, text } from "../../common/hast.ts";

const FORMULA = /(\$\$[^$]+\$\$|\\\[(?:(?!\\\[).)+?\\\]|\\\((?:(?!\\\().)+?\\\))/s;

/** Ghost has no math of its own. Blogs inject KaTeX or MathJax, which look for these delimiters in the text. */
export function markMath(tree: Root): void {
  eachElement(tree, (node) => {
    if (isElement(node, "pre", "code", "script", "style", "textarea")) return "skip";
    node.children = node.children.flatMap((child): ElementContent | ElementContent[] => {
      if (child.type !== "text") return child;
      return child.value.split(FORMULA).flatMap((part, at) => {
        if (at % 2 === 0) return part ? text(part) : [];
        const className = ["language-math", part.startsWith("\\(") ? "math-inline" : "math-display"];
        return element("code", { className }, [text(part.slice(2, -2).trim())]);
      });
    });
    return undefined;
  });
}
