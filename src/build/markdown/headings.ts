import { slug } from "github-slugger";
import type { Element, Root } from "hast";
import { oneLine } from "../../common/text.ts";
import type { Heading } from "../../theme.ts";
import { isFolded } from "./folded.ts";
import { eachElement, element, isBlank, isElement, isHeading, textOf } from "./tree.ts";

const ENOUGH_FOR_CONTENTS = 4;

/** Cuts the id from `## Title {#id}`, as Hugo, Zola, kramdown and Pandoc write it. */
function takeOwnId(heading: Element): string | undefined {
  const last = heading.children.at(-1);
  if (last?.type !== "text") return undefined;
  const found = /\{:? ?#([\p{L}\p{N}_:.-]+) ?\}$/u.exec(last.value);
  if (found) last.value = last.value.slice(0, found.index).trimEnd();
  return found?.[1];
}

/** Gives headings GitHub's ids, stepping round those that footnotes or the author's HTML have taken. */
export function addHeadingIds(tree: Root, taken: Set<string>): void {
  const repeats = new Map<string, number>();
  const headings: [Element, string | undefined][] = [];
  eachElement(
    tree,
    (node) => isHeading(node) && !node.properties.id && headings.push([node, takeOwnId(node)]),
  );
  // Chosen ids first, so that a generated one never displaces them.
  for (const [node, own] of headings.sort(([, a], [, b]) => Number(!a) - Number(!b))) {
    const base = own ?? (slug(textOf(node)) || "section");
    let count = repeats.get(base) ?? 0;
    let id = base;
    while (taken.has(id)) id = `${base}-${++count}`;
    repeats.set(base, count);
    taken.add(id);
    node.properties.id = id;
  }
}

/**
 * The given title, else the first heading's text. The theme prints the title, so a heading that opens the
 * document with the same words leaves only its anchor behind.
 */
export function takeTitle(tree: Root, given: string | undefined): string | undefined {
  let title = given;
  eachElement(tree, (node) => {
    if (title !== undefined || isFolded(node)) return "skip";
    if (isHeading(node) && node.properties.id !== "footnote-label")
      title = oneLine(textOf(node)) || undefined;
    return undefined;
  });
  const index = tree.children.findIndex((node) => !isBlank(node));
  const first = tree.children[index];
  if (isHeading(first) && oneLine(textOf(first)) === title) {
    tree.children[index] = element("span", { id: first.properties.id });
  }
  return title;
}

/** The upper headings, if front matter asks for a table of contents or there are enough to need one. */
export function contentsOf(tree: Root, wanted: boolean | undefined): Heading[] {
  if (wanted === false) return [];
  const all: Heading[] = [];
  eachElement(tree, (node) => {
    if (isHeading(node) && node.properties.id) {
      const text = oneLine(textOf(node));
      if (text) all.push({ depth: Number(node.tagName[1]), id: String(node.properties.id), text });
    }
    return ("dataFootnotes" in node.properties || isElement(node, "p", "pre", "blockquote")) && "skip";
  });
  const top = all.reduce((least, { depth }) => Math.min(least, depth), 6);
  const upper = all.filter(({ depth }) => depth <= Math.max(3, top + 1));
  return wanted || upper.length >= ENOUGH_FOR_CONTENTS ? upper : [];
}
