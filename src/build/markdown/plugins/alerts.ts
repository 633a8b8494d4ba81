import type { Element, ElementContent } from "hast";
import { become, eachElement, element, isBlank, isElement, text } from "../../../common/hast.ts";
import type { Say } from "../../../words/words.ts";
import { alertKindOf } from "../alert-kinds.ts";
import { contextOf, type RehypeStep } from "../context.ts";

const MARKER = /^\[!([\w-]+)\]([+-]?)[ \t]*/;

/** Takes the rest of a paragraph's first line out of it. */
function takeFirstLine({ children }: Element): ElementContent[] {
  const end = children.findIndex(
    (child) => isElement(child, "br") || (child.type === "text" && child.value.includes("\n")),
  );
  const line = children.splice(0, end < 0 ? children.length : end);
  const [last] = children;
  if (last?.type !== "text") children.shift();
  else {
    line.push(text(last.value.slice(0, last.value.indexOf("\n"))));
    last.value = last.value.slice(last.value.indexOf("\n") + 1);
  }
  return line.every(isBlank) ? [] : line;
}

/**
 * Gives a quote that opens with GitHub's `[!NOTE]` or one of Obsidian's callouts its title. It stays a quote, for feeds,
 * unless a sign after the bracket makes it fold.
 */
function readAlert(quote: Element, say: Say, takesAnyName: boolean): void {
  const paragraph = quote.children.find((child) => !isBlank(child));
  const first = isElement(paragraph, "p") ? paragraph.children[0] : undefined;
  const [marker = "", name = "", fold] = (first?.type === "text" && MARKER.exec(first.value)) || [];
  const kind = alertKindOf(name) ?? (marker && (takesAnyName || fold) ? "note" : undefined);
  if (!kind || first?.type !== "text" || !isElement(paragraph, "p")) return;
  first.value = first.value.slice(marker.length);
  const written = takeFirstLine(paragraph);
  const usual =
    name.toLowerCase() === kind
      ? say(kind)
      : name.toLowerCase().replace(/^./, (letter) => letter.toUpperCase());
  const title = element(fold ? "summary" : "p", { className: ["alert-title"] }, [
    element("strong", {}, written.length > 0 ? written : [text(usual)]),
  ]);
  quote.children.splice(quote.children.indexOf(paragraph), paragraph.children.every(isBlank) ? 1 : 0, title);
  quote.properties.className = ["alert", `alert-${kind}`];
  if (fold) become(quote, element("details", { ...quote.properties, open: fold === "+" }, quote.children));
}

export function rehypeAlerts({ obsidian }: { obsidian: boolean }): RehypeStep {
  return (tree, file) => {
    const { say } = contextOf(file);
    eachElement(tree, (node) => node.tagName === "blockquote" && readAlert(node, say, obsidian));
  };
}
