// Ghost's cards rely on its styles and scripts. These rules make plain HTML of them.
import type { Element, ElementContent, Parents } from "hast";
import { classesOf, eachElement, element, isElement, text, textOf } from "../../common/hast.ts";
import { GHOST_CONTROLS } from "../html/tags.ts";

function find(card: Element, isWanted: (node: Element) => boolean): Element | undefined {
  let found: Element | undefined;
  eachElement(card, (node) => {
    if (!found && isWanted(node)) found = node;
  });
  return found;
}

const part = (card: Element, name: string): ElementContent[] =>
  find(card, (node) => classesOf(node).includes(`kg-${name}`))?.children ?? [];
const first = (card: Element, tag: string): Element | undefined => find(card, (node) => node.tagName === tag);
const block = (...children: ElementContent[]): Element => element("div", {}, children);
const captionOf = (card: Element): ElementContent[] =>
  card.children.filter((child) => isElement(child, "figcaption"));
const linkOf = (card: Element, label: ElementContent[]): Element => {
  const href = String(first(card, "a")?.properties.href ?? "");
  return element("a", { href }, textOf(block(...label)).trim() ? label : [text(href)]);
};
const player = (card: Element, tag: string): Element =>
  element(tag, {
    src: first(card, tag)?.properties.src,
    controls: true,
    poster: String(card.properties.dataKgCustomThumbnail ?? "") || undefined,
  });

const CARDS: Record<string, (card: Element) => Element> = {
  "kg-bookmark-card": (card) =>
    element("figure", {}, [
      element("blockquote", {}, [
        block(linkOf(card, part(card, "bookmark-title"))),
        block(...part(card, "bookmark-description")),
        block(...part(card, "bookmark-metadata").flatMap((child) => [child, text(" ")])),
        block(...part(card, "bookmark-thumbnail")),
      ]),
      ...captionOf(card),
    ]),
  "kg-callout-card": (card) =>
    element("blockquote", {}, [...part(card, "callout-emoji"), text(" "), ...part(card, "callout-text")]),
  "kg-toggle-card": (card) =>
    element("details", {}, [
      element("summary", {}, part(card, "toggle-heading-text")),
      block(...part(card, "toggle-content")),
    ]),
  "kg-audio-card": (card) => block(block(...part(card, "audio-title")), player(card, "audio")),
  "kg-video-card": (card) => element("figure", {}, [player(card, "video"), ...captionOf(card)]),
  "kg-file-card": (card) =>
    block(
      block(linkOf(card, part(card, "file-card-title"))),
      block(...part(card, "file-card-caption")),
      block(...part(card, "file-card-filename"), text(" "), ...part(card, "file-card-filesize")),
    ),
};

/** `onSignup` hears of each form that only Ghost could answer, which is left out. */
export function plainCards(parent: Parents, onSignup: () => void): void {
  parent.children = parent.children.flatMap((node): ElementContent[] => {
    if (node.type === "comment") return /^\s*(kg-|members-only)/.test(node.value) ? [] : [node];
    if (node.type !== "element") return [node as ElementContent];
    const classes = classesOf(node);
    if (classes.includes("kg-signup-card")) onSignup();
    if (classes.some((name) => GHOST_CONTROLS.test(name))) return [];
    const rule = classes.find((name) => Object.hasOwn(CARDS, name));
    const plain = (rule && CARDS[rule]?.(node)) || node;
    plainCards(plain, onSignup);
    // The editor puts each run of text in a span, and doubles bold and italics.
    const [only, ...others] = plain.children;
    const isDoubled =
      others.length === 0 &&
      isElement(plain, "b", "i") &&
      isElement(only, plain.tagName === "b" ? "strong" : "em");
    const isRun =
      plain.tagName === "span" && /^white-space:\s*pre-wrap;?$/.test(String(plain.properties.style));
    return isDoubled || isRun ? plain.children : [plain];
  });
}
