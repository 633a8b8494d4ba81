import type { Element } from "hast";
import { eachElement, text } from "../../../common/hast.ts";
import type { Say } from "../../../words/words.ts";
import { contextOf, type RehypeStep } from "../context.ts";

function translateFootnotes(section: Element, say: Say): void {
  eachElement(section, (node) => {
    const { properties } = node;
    if (properties.id === "footnote-label") node.children = [text(say("footnotes"))];
    if (!("dataFootnoteBackref" in properties)) return;
    properties.ariaLabel = `${say("backToText")} (${String(properties.ariaLabel).split(" ").at(-1)})`;
    // The selector keeps phones from drawing the arrow as an emoji.
    node.children = [text("↩\ufe0e")];
  });
}

/** Labels footnotes and the boxes of task lists in the document's language. */
export function rehypeLabels(): RehypeStep {
  return (tree, file) => {
    const { say } = contextOf(file);
    eachElement(tree, (node) => {
      const { tagName, properties } = node;
      if (tagName === "section" && "dataFootnotes" in properties) translateFootnotes(node, say);
      else if (tagName === "input" && properties.type === "checkbox" && properties.disabled && !properties.id)
        properties.ariaLabel ??= say(properties.checked ? "done" : "notDone");
    });
  };
}
