import { slug } from "github-slugger";
import type { Root } from "hast";
import { oneLine } from "../../common/text.ts";
import { eachElement, element, isBlank, isHeading, textOf } from "./tree.ts";

/** Gives headings GitHub's ids, stepping round those that footnotes or the author's HTML have taken. */
export function addHeadingIds(tree: Root): void {
  const taken = new Set<string>();
  eachElement(tree, ({ properties }) => properties.id && taken.add(String(properties.id)));
  const repeats = new Map<string, number>();
  eachElement(tree, (node) => {
    if (!isHeading(node) || node.properties.id) return;
    const base = slug(textOf(node)) || "section";
    let count = repeats.get(base) ?? 0;
    let id = base;
    while (taken.has(id)) id = `${base}-${++count}`;
    repeats.set(base, count);
    taken.add(id);
    node.properties.id = id;
  });
}

/**
 * The given title, else the first heading's text. The theme prints the title, so a heading that opens the
 * document with the same words leaves only its anchor behind.
 */
export function takeTitle(tree: Root, given: string | undefined): string | undefined {
  let title = given;
  eachElement(tree, (node) => {
    if (isHeading(node) && node.properties.id !== "footnote-label")
      title ??= oneLine(textOf(node)) || undefined;
  });
  const index = tree.children.findIndex((node) => !isBlank(node));
  const first = tree.children[index];
  if (isHeading(first) && oneLine(textOf(first)) === title) {
    tree.children[index] = element("span", { id: first.properties.id });
  }
  return title;
}
