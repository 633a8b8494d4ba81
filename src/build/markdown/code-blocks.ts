import type { Element, ElementContent, Root } from "hast";
import type { ThemedToken } from "shiki/core";
import type { RenderContext } from "./context.ts";
import { isLanguage, isPlainLanguage, suggestLanguage, tokenize } from "./highlighter.ts";
import { classesOf, eachElement, element, isElement, text, textOf } from "./tree.ts";

function tokenNode({ content, htmlStyle }: ThemedToken): ElementContent {
  return htmlStyle?.color && content.trim()
    ? element("span", { style: `color:${htmlStyle.color}` }, [text(content)])
    : text(content);
}

/** Colours every code block whose language is known. Any other stays escaped, plain text. */
export async function highlightCodeBlocks(tree: Root, { report, at }: RenderContext): Promise<void> {
  const blocks: [pre: Element, code: Element][] = [];
  eachElement(tree, (node) => {
    const [code] = node.children;
    if (node.tagName === "pre" && isElement(code, "code")) blocks.push([node, code]);
  });

  for (const [pre, code] of blocks) {
    // A block that scrolls sideways must be reachable by keyboard.
    pre.properties.tabIndex = 0;
    delete code.properties.dataMeta;
    const language = classesOf(code)
      .find((name) => name.startsWith("language-"))
      ?.slice("language-".length)
      .split(/[,{]/)[0]
      ?.toLowerCase();
    if (!language || isPlainLanguage(language)) continue;
    if (!isLanguage(language)) {
      const meant = suggestLanguage(language);
      const fix = meant ? `did you mean ${meant}?` : 'name a language that shiki knows, or "text"';
      report.warning(
        at(pre),
        `the code language "${language}" is unknown, so the block is not coloured`,
        fix,
      );
      continue;
    }
    const lines = await tokenize(textOf(code).replace(/\n$/, ""), language);
    code.children = lines.flatMap((tokens) => [...tokens.map(tokenNode), text("\n")]);
  }
}
