import type { Element, ElementContent, Root } from "hast";
import type { ThemedToken } from "shiki/core";
import type { Config } from "../../config/schema.ts";
import type { RenderContext } from "../markdown/context.ts";
import { classesOf, eachElement, element, isElement, text, textOf } from "../markdown/tree.ts";
import { isLanguage, isPlainLanguage, suggestLanguage, tokenize } from "./highlighter.ts";

function tokenNode({ content, htmlStyle }: ThemedToken): ElementContent {
  return htmlStyle?.color && content.trim()
    ? element("span", { style: `color:${htmlStyle.color}` }, [text(content)])
    : text(content);
}

/** Colours every code block whose language is known. Any other stays escaped, plain text. */
async function highlightCodeBlocks(tree: Root, { report, at }: RenderContext): Promise<void> {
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

export type CodeSteps = {
  /** Makes code right as plain text, for feeds and the fediverse too. */
  prepare(tree: Root, context: RenderContext): Promise<void>;
  /** Adds what only our own pages can show. */
  decorate(tree: Root, context: RenderContext): Promise<void>;
};

export async function createCodeSteps(_config: Config, _root: string): Promise<CodeSteps> {
  return { prepare: () => Promise.resolve(), decorate: highlightCodeBlocks };
}
