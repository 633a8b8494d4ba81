import { slug } from "github-slugger";
import type { Element, Root } from "hast";
import { eachElement, isHeading, textOf } from "../../../common/hast.ts";
import { contextOf, type RehypeStep } from "../context.ts";
import { idsIn } from "../ids.ts";

/** Cuts the id from `## Title {#id}`, as Hugo, Zola, kramdown and Pandoc write it. */
function takeOwnId(heading: Element): string | undefined {
  const last = heading.children.at(-1);
  if (last?.type !== "text") return undefined;
  const found = /\{:? ?#([\p{L}\p{N}_:.-]+) ?\}$/u.exec(last.value);
  if (found) last.value = last.value.slice(0, found.index).trimEnd();
  return found?.[1];
}

/** Gives headings GitHub's ids, stepping round those that footnotes or the author's HTML have taken. */
function addHeadingIds(tree: Root, taken: Set<string>): void {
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

/** It runs before any text is changed, so that ids come from what was written, as on GitHub. */
export function rehypeHeadingIds(): RehypeStep {
  return (tree, file) => {
    const context = contextOf(file);
    context.ids = idsIn(tree);
    addHeadingIds(tree, context.ids);
  };
}
