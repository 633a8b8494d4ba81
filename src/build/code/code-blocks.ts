import type { Element, Parents, Root } from "hast";
import type { Config } from "../../config/schema.ts";
import type { RenderContext } from "../markdown/context.ts";
import { annotate, classesOf, eachElement, element, isElement, text, textOf } from "../markdown/tree.ts";
import { type Block, readBlock } from "./block.ts";
import { createHighlighters, type Highlighter } from "./highlighter.ts";
import { takeInlineLanguage } from "./inline.ts";
import { readLanguages } from "./languages.ts";
import { plainText } from "./lines.ts";
import { copyButton, hasGutter, listingElement, tokenNodes } from "./markup.ts";
import { paint } from "./paint.ts";
import { readThemes } from "./themes.ts";
import { findWords } from "./words.ts";

declare module "hast" {
  interface ElementData {
    /** What `prepare` read from a `code` element, for `decorate`. */
    block?: Block;
  }
}

export type CodeSteps = {
  /** For one document, given what its last highlighter saved. */
  highlighter(saved: string): Highlighter;
  /** Makes code right as plain text, for feeds and the fediverse too. */
  prepare(tree: Root, context: RenderContext): Promise<void>;
  /** Adds what only our own pages can show. */
  decorate(tree: Root, context: RenderContext): Promise<void>;
};

const PREFIX = "language-";

/** `pre` is missing for inline code. `parent` holds whichever is outermost. */
type Found = { code: Element; pre?: Element; parent: Parents };

function findCode(tree: Root, onOtherPre?: (pre: Element) => void): Found[] {
  const found: Found[] = [];
  eachElement(tree, (node, parent) => {
    const [first] = node.children;
    if (node.tagName === "code") found.push({ code: node, parent });
    else if (node.tagName !== "pre") return undefined;
    else if (isElement(first, "code") && node.children.length === 1)
      found.push({ code: first, pre: node, parent });
    else onOtherPre?.(node);
    return "skip";
  });
  return found;
}

const languageOf = (code: Element): string =>
  classesOf(code)
    .find((name) => name.startsWith(PREFIX))
    ?.slice(PREFIX.length) ?? "";

function setLanguage(code: Element, language: string | undefined): void {
  const names = classesOf(code).filter((name) => !name.startsWith(PREFIX));
  if (language) names.push(PREFIX + language);
  code.properties.className = names.length > 0 ? names : undefined;
}

export async function createCodeSteps({ code: settings }: Config, root: string): Promise<CodeSteps> {
  const languages = await readLanguages(settings, root);
  const themes = await readThemes(settings.themes, root);
  const themeStyle = async ({ highlighter }: RenderContext): Promise<string | undefined> =>
    themes.areChosen ? (await highlighter.surface()).style : undefined;

  async function prepareBlock(pre: Element, code: Element, context: RenderContext): Promise<void> {
    const info = `${languageOf(code)} ${code.properties.dataMeta ?? ""}`;
    delete code.properties.dataMeta;
    // The author's own markup stays as it is.
    if (code.children.some((child) => child.type === "element")) return;
    const block = await readBlock(
      { info, code: textOf(code), position: context.at(pre) },
      languages,
      context,
    );
    const { title, language, isDiff } = block.fence;
    setLanguage(code, isDiff ? "diff" : language);
    annotate(code, { block });
    code.children = [text(plainText(block.lines))];
    if (!title) return;
    const heading = element("div", {}, [element("code", {}, [text(title)])]);
    Object.assign(pre, element("div", {}, [heading, { ...pre }]));
  }

  function prepareInline({ code, parent }: Found, context: RenderContext): void {
    const name = takeInlineLanguage(code, parent, languages, context);
    if (name) setLanguage(code, name);
  }

  async function decorateInline(code: Element, context: RenderContext): Promise<void> {
    const language = languages.find(languageOf(code).toLowerCase());
    if (language?.kind !== "code" || code.children.some((child) => child.type !== "text")) return;
    const line = { text: textOf(code).replaceAll("\n", " ") };
    const block = { language, lines: [line], position: context.at(code) };
    code.children = context.gaps.leave(
      paint(block, context).then((painted) => tokenNodes(painted.get(line) ?? [line])),
    );
    code.properties.style ??= await themeStyle(context);
  }

  function warnOfLanguage({ fence, language, position }: Block, { report }: RenderContext): void {
    if (language || !fence.language) return;
    const meant = languages.suggest(fence.language);
    report.warning(
      position,
      `the code language "${fence.language}" is unknown, so the block is not coloured`,
      meant
        ? `did you mean ${meant}?`
        : 'name a language that Shiki knows or "text", or add it to "code.aliases"',
    );
  }

  async function decorateBlock(pre: Element, { code, parent }: Found, context: RenderContext): Promise<void> {
    const block = code.data?.block;
    const className = ["code-block"];
    const styles = [await themeStyle(context)];
    let body = { ...pre };
    if (block) {
      const { fence, lines } = block;
      warnOfLanguage(block, context);
      setLanguage(code, fence.language);
      const isNumbered =
        fence.lineNumbers ??
        (fence.firstNumber !== undefined || (settings.lineNumbers && block.language?.kind === "code"));
      const listing = {
        lines,
        isNumbered,
        tokens: paint(block, context),
        words: findWords(block, context),
      };
      body = listingElement(pre, code, listing, context);
      if (hasGutter(listing)) className.push("code-lined");
      if (fence.wrap) className.push("code-wrap");
      if (isNumbered) styles.push(`--digits:${String(lines.at(-1)?.number ?? 0).length + 1}`);
    }
    // A block that scrolls sideways must be reachable by keyboard.
    body.properties = { ...body.properties, tabIndex: 0 };
    const title = block?.fence.title;
    const children = title ? [element("div", { className: ["code-title"] }, [text(title)]), body] : [body];
    const hasCode =
      block?.lines.some((line) => line.text.trim() && !line.isOutput && line.mark !== "del") ?? true;
    if (hasCode && block?.fence.copy !== false) {
      children.push(copyButton(context.say));
      context.scripts.add("copy");
    }
    const style = styles.filter(Boolean).join(";") || undefined;
    Object.assign(title ? parent : pre, element("div", { className, dir: "ltr", style }, children));
  }

  return {
    highlighter: createHighlighters(languages, themes),
    async prepare(tree, context) {
      for (const found of findCode(tree)) {
        if (found.pre) await prepareBlock(found.pre, found.code, context);
        else prepareInline(found, context);
      }
    },
    async decorate(tree, context) {
      for (const found of findCode(tree, (pre) => Object.assign(pre.properties, { tabIndex: 0 }))) {
        if (found.pre) await decorateBlock(found.pre, found, context);
        else if (found.code.properties.className) await decorateInline(found.code, context);
      }
    },
  };
}
