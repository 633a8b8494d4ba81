import type { Root } from "hast";
import { eachElement, element, isBlank, isHeading, textOf } from "../../../common/hast.ts";
import { oneLine } from "../../../common/text.ts";
import { contextOf, type RehypeStep } from "../context.ts";
import { withEmoji } from "../emoji.ts";
import { isFolded } from "../folded.ts";

/**
 * The given title, else the first heading's text. The theme prints the title, so a heading that opens the
 * document with the same words leaves only its anchor behind.
 */
function takeTitle(tree: Root, given: string | undefined): string | undefined {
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

export function rehypeTitle(): RehypeStep {
  return async (tree, file) => {
    const { input, result } = contextOf(file);
    const title = takeTitle(tree, input.title);
    result.title = input.title ?? (title && (await withEmoji(title)));
  };
}
