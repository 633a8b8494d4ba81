import type { Element } from "hast";
import { annotate, element, text, textOf } from "../../../common/hast.ts";
import { type Block, readBlock } from "../code/block.ts";
import { findCode, languageOf, setLanguage } from "../code/find.ts";
import { takeInlineLanguage } from "../code/inline.ts";
import type { Languages } from "../code/languages.ts";
import { plainText } from "../code/lines.ts";
import type { CodeSetup } from "../code/setup.ts";
import { contextOf, type RehypeStep, type RenderContext } from "../context.ts";

declare module "hast" {
  interface ElementData {
    /** What was read from a `code` element, for the plugin that colours it. */
    block?: Block;
  }
}

async function prepareBlock(
  pre: Element,
  code: Element,
  languages: Languages,
  context: RenderContext,
): Promise<void> {
  const info = `${languageOf(code)} ${code.properties.dataMeta ?? ""}`;
  delete code.properties.dataMeta;
  // The author's own markup stays as it is.
  if (code.children.some((child) => child.type === "element")) return;
  const block = await readBlock({ info, code: textOf(code), position: context.at(pre) }, languages, context);
  const { title, language, isDiff } = block.fence;
  setLanguage(code, isDiff ? "diff" : language);
  annotate(code, { block });
  code.children = [text(plainText(block.lines))];
  if (!title) return;
  const heading = element("div", {}, [element("code", {}, [text(title)])]);
  Object.assign(pre, element("div", {}, [heading, { ...pre }]));
  annotate(pre, { isWhole: true });
}

/** Reads each fence's options and included files, and makes code right as plain text, for feeds and followers too. */
export function rehypeCodeBlocks({ languages }: Pick<CodeSetup, "languages">): RehypeStep {
  return async (tree, file) => {
    const context = contextOf(file);
    for (const { pre, code, parent } of findCode(tree)) {
      if (pre) await prepareBlock(pre, code, languages, context);
      else {
        const name = takeInlineLanguage(code, parent, languages, context);
        if (name) setLanguage(code, name);
      }
    }
  };
}
