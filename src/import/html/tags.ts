// What each element means to a conversion, and how one is written when it stays HTML.
import type { Element, Nodes } from "hast";
import { toHtml } from "hast-util-to-html";

const setOf = (names: string): Set<string> => new Set(names.split(" "));

export const WRAPPERS = setOf(
  "div section article main header footer center hgroup body html li dd dt figcaption summary",
);
/** Their tags stay, round markdown. */
export const BLOCK_SHELLS = setOf("details aside address nav figure");
export const KEPT_BLOCKS = setOf(
  "dl script style form fieldset iframe video audio object embed canvas noscript template textarea map link meta dialog menu applet xmp",
);
export const PLAIN_SPANS = setOf("span font big nobr");
export const KEPT_SPANS = setOf("svg math picture input button select");
const BLOCKS = new Set([
  ...WRAPPERS,
  ...BLOCK_SHELLS,
  ...KEPT_BLOCKS,
  ...setOf("p h1 h2 h3 h4 h5 h6 ul ol blockquote pre hr table"),
]);
/** Ids that editors make up, and that nobody links to. */
const MADE_UP_ID =
  /^(attachment_|caption-attachment-|docs-internal-guid|gallery-\d|blogger_photo_id|cb\d|org[\da-f]{7}$)/i;

/** Classes of the icons, buttons and forms in Ghost's cards, which are no part of what the author wrote. */
export const GHOST_CONTROLS =
  /^kg-(bookmark-icon|(audio|video)-(player|thumbnail|overlay)|file-card-icon|toggle-card-icon|product-card-rating|signup-card)$/;

const known = new WeakMap<Element, boolean>();

/** Whether it is a block, or holds one. */
export function isBlock(node: Nodes): boolean {
  if (node.type !== "element" || KEPT_SPANS.has(node.tagName)) return false;
  const answer = known.get(node) ?? (BLOCKS.has(node.tagName) || node.children.some(isBlock));
  known.set(node, answer);
  return answer;
}

/** The name by which a link can lead to this element. */
export function anchorOf({ tagName, properties }: Element): string | undefined {
  const id = String(properties.id || (tagName === "a" && properties.name) || "");
  return id && !MADE_UP_ID.test(id) ? id : undefined;
}

export const serialize = (node: Nodes): string =>
  toHtml(node, { allowDangerousHtml: true, characterReferences: { useNamedReferences: true } });

/** The opening and closing tag, on one line. */
export function tagsOf(node: Element): [open: string, close: string] {
  const whole = serialize({ ...node, children: [] }).replace(/\n\s*/g, " ");
  const close = whole.endsWith(`</${node.tagName}>`) ? `</${node.tagName}>` : "";
  return [whole.slice(0, whole.length - close.length), close];
}

/** As one block of HTML, which a blank line would end. */
export function blockHtml(node: Element): string {
  const html = serialize(node);
  if (/^(script|style|pre|textarea)$/.test(node.tagName)) return html;
  const closed = html
    .split(/(<pre[\s>][\s\S]*?<\/pre>)/)
    .map((part, at) => part.replace(/\n(?=[ \t]*\n)/g, at % 2 ? "&#10;" : ""))
    .join("");
  // These open a block only if their tag is alone on its line.
  const isLate = /^(video|audio|object|canvas|noscript|template|map|applet|xmp|a)$/.test(node.tagName);
  return isLate
    ? closed.replace(/^<(?:[^>"]|"[^"]*")*>\n?/, (tag) => `${tag.trimEnd().replaceAll("\n", " ")}\n`)
    : closed;
}

/** As HTML within a line, where markdown would be read between the tags. */
export function spanHtml(node: Nodes): string {
  if (node.type === "text") {
    return node.value
      .replace(/[ \t\n]+/g, " ")
      .replace(/[\\`*_~[\]<>&$|@]|(?<=www)\.|:(?=\/\/)/gi, (mark) => `&#${mark.charCodeAt(0)};`);
  }
  if (node.type !== "element") return "";
  const [open, close] = tagsOf(node);
  return open + node.children.map(spanHtml).join("") + close;
}
