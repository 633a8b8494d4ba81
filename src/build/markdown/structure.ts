import type { Element, Root } from "hast";
import type { Say } from "../../words/words.ts";
import { readAlert } from "./alerts.ts";
import type { RenderContext } from "./context.ts";
import { figureNumberer, readImageParagraph } from "./figures.ts";
import { readLoneAddress, readMedia } from "./media.ts";
import { eachElement, text } from "./tree.ts";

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

/** Reads the conventions that mean something in every copy of a post: alerts, figures, media and footnotes. */
export function readStructure(tree: Root, ids: Set<string>, { say }: RenderContext): void {
  const numberFigure = figureNumberer(ids, say);
  eachElement(tree, (node, parent) => {
    if (node.tagName === "p") {
      readLoneAddress(node);
      readImageParagraph(node);
    }
    switch (node.tagName) {
      case "figure":
        return numberFigure(node);
      case "blockquote":
        return readAlert(node, say);
      case "img":
      case "iframe":
        return readMedia(node, parent);
      case "section":
        return "dataFootnotes" in node.properties && translateFootnotes(node, say);
      case "input":
        if (node.properties.type === "checkbox" && node.properties.disabled && !node.properties.id)
          node.properties.ariaLabel ??= say(node.properties.checked ? "done" : "notDone");
    }
  });
}
