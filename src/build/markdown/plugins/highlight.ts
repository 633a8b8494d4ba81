import type { Element, ElementContent } from "hast";
import { element, text, textOf } from "../../../common/hast.ts";
import type { Block } from "../code/block.ts";
import { type Found, findCode, languageOf, setLanguage } from "../code/find.ts";
import type { Highlighter } from "../code/highlighter.ts";
import type { Line } from "../code/lines.ts";
import { codeNodes, copyButton, hasGutter, listingElement, tokenNodes } from "../code/markup.ts";
import { paint } from "../code/paint.ts";
import type { CodeSetup } from "../code/setup.ts";
import { findWords } from "../code/words.ts";
import { contextOf, type RehypeStep, type RenderContext } from "../context.ts";

type Context = RenderContext & Omit<CodeSetup, "highlighter"> & { highlighter: Highlighter };

async function themeStyle({ themes, highlighter }: Context): Promise<string | undefined> {
  return themes.areChosen ? (await highlighter.surface()).style : undefined;
}

async function colourInline(code: Element, context: Context): Promise<void> {
  const language = context.languages.find(languageOf(code).toLowerCase());
  if (language?.kind !== "code" || code.children.some((child) => child.type !== "text")) return;
  const line = { text: textOf(code).replaceAll("\n", " ") };
  const painted = await paint({ language, lines: [line], position: context.at(code) }, context);
  code.children = tokenNodes(painted.get(line) ?? [line]);
  code.properties.style ??= await themeStyle(context);
}

function warnOfLanguage({ fence, language, position }: Block, { report, languages }: Context): void {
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

/** Prompts and terminal colours are ours: Shiki has no tokens for them that a transformer could be given. */
const isForShiki = ({ language, lines }: Block): boolean =>
  language?.kind !== "session" && !lines.some((line) => line.escaped || line.isOutput);

async function colourBlock(pre: Element, { code, parent }: Found, context: Context): Promise<void> {
  const block = code.data?.block;
  const { settings } = context;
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
    const listing = { lines, isNumbered, words: findWords(block, context) };
    const isTransformed = settings.transformers.length > 0 && isForShiki(block);
    if (isTransformed) {
      const { transformedListing } = await import("../code/transformers.ts");
      body = await transformedListing({ pre, code, block, listing }, context);
    } else {
      const painted = await paint(block, context);
      const nodesOf = (run: readonly Line[]): ElementContent[] => codeNodes(run, listing, painted);
      body = listingElement(pre, code, lines, nodesOf, context.say);
    }
    if (isTransformed || hasGutter(listing)) className.push("code-lined");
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

/** Colours code with Shiki, and adds what only our own pages can show: line numbers, folds, the copy button. */
export function rehypeHighlight(setup: CodeSetup): RehypeStep {
  return async (tree, file) => {
    const shared = contextOf(file);
    const context = { ...shared, ...setup, highlighter: setup.highlighter(shared.colours) };
    const all = findCode(tree, (pre) => Object.assign(pre.properties, { tabIndex: 0 }));
    shared.onColouring?.();
    // All at once, so that Shiki's thread never waits for the next block.
    await Promise.all(
      all.map((found) =>
        found.pre
          ? colourBlock(found.pre, found, context)
          : found.code.properties.className && colourInline(found.code, context),
      ),
    );
    shared.colours = context.highlighter.saved();
  };
}
