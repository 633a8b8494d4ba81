import type { Element } from "hast";
import { eachElement, element, isBlank, isElement, text } from "../../../common/hast.ts";
import type { Word } from "../../../common/word-names.ts";
import type { Say } from "../../../words/words.ts";
import { contextOf, type RehypeStep } from "../context.ts";

const MARKER = /^\[!(note|tip|important|warning|caution)\][ \t]*(\n|$)/i;

/** Gives a quote that opens with GitHub's `[!NOTE]` or the like its title. It stays a quote, for feeds. */
function readAlert(quote: Element, say: Say): void {
  const paragraph = quote.children.find((child) => !isBlank(child));
  if (!isElement(paragraph, "p")) return;
  const [first, second] = paragraph.children;
  const match = first?.type === "text" && MARKER.exec(first.value);
  if (!match || (!match[2] && second && !isElement(second, "br"))) return;

  first.value = first.value.slice(match[0].length);
  if (!match[2]) paragraph.children.splice(0, 2);
  const kind = match[1]?.toLowerCase() as Word;
  const title = element("p", { className: ["alert-title"] }, [element("strong", {}, [text(say(kind))])]);
  quote.children.splice(quote.children.indexOf(paragraph), paragraph.children.every(isBlank) ? 1 : 0, title);
  quote.properties.className = ["alert", `alert-${kind}`];
}

export function rehypeAlerts(): RehypeStep {
  return (tree, file) => {
    const { say } = contextOf(file);
    eachElement(tree, (node) => node.tagName === "blockquote" && readAlert(node, say));
  };
}
