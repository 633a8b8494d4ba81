// With `code.transformers`, Shiki itself builds a block's tree, so that each of their hooks runs as it does anywhere.
import type { Element, ElementContent, Parents } from "hast";
import { codeToHast, type ShikiTransformer, splitTokens, type ThemedToken } from "shiki/core";
import { classesOf, element, isElement, text, textOf } from "../../../common/hast.ts";
import type { CodeSettings } from "../../../config/code.ts";
import type { Say } from "../../../words/words.ts";
import type { Block } from "./block.ts";
import type { Highlighter } from "./highlighter.ts";
import type { Line } from "./lines.ts";
import { type Listing, listingElement } from "./markup.ts";
import type { Palette } from "./palette.ts";
import { SHIKI_OPTIONS, shikiFor, styleOf } from "./tokenizer.ts";

type Parts = { pre: Element; code: Element; block: Block; listing: Listing };
type Tools = { settings: CodeSettings; highlighter: Highlighter; say: Say };

const PLAIN = { key: "plain", grammar: { name: "text", bundled: [], own: [] } };

/** In the order of TextMate's bits. */
const FONT_RULES = [
  ["font-style", "italic"],
  ["font-weight", "bold"],
  ["text-decoration", "underline"],
];

/** Gives a token the style that it has in any other block, in place of Shiki's CSS variables. */
function restyle(token: ThemedToken, palette: Palette): void {
  const given = token.htmlStyle ?? {};
  const variant = (scheme: string): { color?: string; fontStyle: number } => ({
    color: given[`--shiki-${scheme}`],
    fontStyle: FONT_RULES.reduce(
      (bits, [rule, value = ""], bit) =>
        bits | (Number(!!given[`--shiki-${scheme}-${rule}`]?.includes(value)) << bit),
      0,
    ),
  });
  const style = styleOf({ variants: { light: variant("light"), dark: variant("dark") } }, palette);
  token.htmlStyle = Object.fromEntries(style ? style.split(";").map((rule) => rule.split(":")) : []);
}

/** Where in the code a marked word begins or ends. */
function edgesOfWords({ lines, words }: Listing, sourceLines: readonly string[]): number[] {
  const edges: number[] = [];
  let start = 0;
  for (const [index, line] of lines.entries()) {
    const marks = words.get(line) ?? [];
    for (let at = 0; at <= marks.length; at++) if (marks[at] !== marks[at - 1]) edges.push(start + at);
    start += (sourceLines[index]?.length ?? 0) + 1;
  }
  return edges;
}

/** Gives how many characters are still to be cut. */
function cutFromEnd(parent: Parents, count: number): number {
  let left = count;
  for (const child of parent.children.toReversed()) {
    if (left === 0) break;
    if (child.type === "element") left = cutFromEnd(child, left);
    else if (child.type === "text") {
      const taken = Math.min(left, child.value.length);
      child.value = child.value.slice(0, child.value.length - taken);
      left -= taken;
    }
  }
  return left;
}

/** Adds our own marks and numbers, and removes a notation that no transformer has taken. */
function finishLine(node: Element, line: Line, isNumbered: boolean): void {
  if (line.notation) {
    const shown = textOf(node);
    cutFromEnd(
      node,
      shown.length -
        (shown.endsWith(line.notation) ? shown.slice(0, -line.notation.length) : shown).trimEnd().length,
    );
  }
  const isMarked = /\bhighlighted\b/.test(String(node.properties.class));
  node.tagName = line.mark ?? (isMarked ? "mark" : node.tagName);
  if (isNumbered) node.properties.dataLine = line.number;
  node.children.push(text("\n"));
}

/** Shiki writes `class` and `tabindex`, where rehype plugins look for `className` and `tabIndex`. */
function useHastNames(node: Element): void {
  const { class: names, tabindex, ...others } = node.properties;
  const className = [
    ...String(names ?? "")
      .split(/[\s,]+/)
      .filter(Boolean),
    ...classesOf(node),
  ];
  node.properties = className.length > 0 ? { className, ...others } : others;
  if (tabindex !== undefined) node.properties.tabIndex = Number(tabindex);
  for (const child of node.children) if (child.type === "element") useHastNames(child);
}

export async function transformedListing(
  { pre, code, block, listing }: Parts,
  { settings, highlighter, say }: Tools,
): Promise<Element> {
  const { lines, isNumbered } = listing;
  const grammar = block.language?.grammar;
  const setup = grammar ? highlighter.setupOf(grammar) : { ...PLAIN, themes: {} };
  const { registry, palette } = await shikiFor(setup);
  const nodes = new Map<Line, Element>();
  const first: ShikiTransformer = {
    enforce: "pre",
    tokens(all) {
      for (const token of all.flat()) restyle(token, palette);
      return splitTokens(all, edgesOfWords(listing, source));
    },
    span(node, number, column) {
      const line = lines[number - 1];
      node.tagName = (line && listing.words.get(line)?.[column]) ?? node.tagName;
    },
    line(node, number) {
      const line = lines[number - 1];
      if (line) nodes.set(line, node);
    },
    code(node) {
      this.addClassToHast(node, classesOf(code));
    },
  };
  let [shownPre, shownCode] = [pre, code];
  const last: ShikiTransformer = {
    enforce: "post",
    root() {
      [shownPre, shownCode] = [this.pre, this.code];
      // A line is a block, so its line break belongs inside it.
      this.code.children = this.code.children.filter((node) => node.type !== "text" || node.value !== "\n");
      for (const [line, node] of nodes) finishLine(node, line, isNumbered);
      this.pre.properties = { ...pre.properties, ...this.pre.properties };
    },
  };
  const source = lines.map((line) => (line.notation ? `${line.text} ${line.notation}` : line.text));
  const { children } = codeToHast(registry, source.join("\n"), {
    ...SHIKI_OPTIONS,
    lang: setup.grammar.name,
    defaultColor: false,
    rootStyle: false,
    tabindex: false,
    meta: { __raw: block.meta },
    transformers: [first, ...(settings.transformers as ShikiTransformer[]), last],
  });
  const whole = element("div", {}, children as ElementContent[]);
  useHastNames(whole);
  if (!lines.some((line) => line.isFolded))
    return children.length === 1 && isElement(children[0], "pre") ? children[0] : whole;
  const kept = new Set(shownCode.children);
  const nodesOf = (run: readonly Line[]): Element[] =>
    run.flatMap((line) => nodes.get(line) ?? []).filter((node) => kept.has(node));
  return listingElement(shownPre, shownCode, lines, nodesOf, say);
}
