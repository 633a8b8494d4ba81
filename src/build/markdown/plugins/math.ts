import type { Element, Root } from "hast";
import { messageOf } from "../../../common/errors.ts";
import { become, classesOf, codeOfLanguage, eachElement, textOf } from "../../../common/hast.ts";
import { oneLine } from "../../../common/text.ts";
import { contextOf, type RehypeStep, type RenderContext } from "../context.ts";
import { parseElement } from "../parse-html.ts";

/** Turns code of the language "math" into MathML, whose `alttext` is the TeX. */
async function renderMath(tree: Root, { report, at }: RenderContext): Promise<void> {
  const formulas: [node: Element, code: Element][] = [];
  eachElement(tree, (node) => {
    const code = codeOfLanguage(node, "math");
    if (code) formulas.push([node, code]);
    return node.tagName === "pre" && "skip";
  });
  if (formulas.length === 0) return;

  const { default: temml } = await import("temml");
  // What \gdef defines lasts to the end of this document.
  const macros = {};
  for (const [node, code] of formulas) {
    const tex = textOf(code).trim();
    const displayMode = node !== code || classesOf(code).includes("math-display");
    try {
      const math = await parseElement(temml.renderToString(tex, { displayMode, macros, throwOnError: true }));
      math.properties.alttext = tex;
      become(node, math);
    } catch (error) {
      report.warning(
        at(node),
        `the formula cannot be read, so it is shown as code: ${oneLine(messageOf(error)).replaceAll("\u0332", "")}`,
        "correct the TeX, or write \\$ for a dollar sign",
      );
      code.properties.className = node === code ? undefined : ["language-text"];
    }
  }
}

export function rehypeMath(): RehypeStep {
  return (tree, file) => renderMath(tree, contextOf(file));
}
