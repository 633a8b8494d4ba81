import { slug } from "github-slugger";
import type { Root } from "hast";
import { oneLine } from "../../common/text.ts";
import { eachElement, isBlank, isHeading, textOf } from "./tree.ts";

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

/** The first heading's text. A heading that opens the document leaves it, since the theme prints the title. */
export function takeTitle(tree: Root): string | undefined {
  let title: string | undefined;
  eachElement(tree, (node) => {
    if (isHeading(node) && node.properties.id !== "footnote-label")
      title ??= oneLine(textOf(node)) || undefined;
  });
  const first = tree.children.findIndex((node) => !isBlank(node));
  if (title && isHeading(tree.children[first])) tree.children.splice(first, 1);
  return title;
}
