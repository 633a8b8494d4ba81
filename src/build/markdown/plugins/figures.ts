import type { Element } from "hast";
import {
  annotate,
  become,
  classesOf,
  eachElement,
  element,
  isBlank,
  isElement,
  onlyChild,
  text,
  textOf,
} from "../../../common/hast.ts";
import type { Say } from "../../../words/words.ts";
import { contextOf, type RehypeStep } from "../context.ts";
import { claimId } from "../ids.ts";

const BADGE = /shields\.io|badgen\.net|\bbadges?\b/;
const NUMBERED = /^\s*(fig(ure|ura)?|abb(ildung)?|table|listing)\.?\s*\d/i;

function imageIn(node: Element["children"][number] | undefined): Element | undefined {
  const inner = isElement(node, "a") ? onlyChild(node) : node;
  return isElement(inner, "img") ? inner : undefined;
}

/** Makes a lone image with a title a figure, and marks a paragraph of nothing but images as a row. */
function readImageParagraph(paragraph: Element): void {
  const first = paragraph.children.find((child) => !isBlank(child));
  const image = imageIn(first);
  if (!first || !image) return;
  const content = paragraph.children.filter((child) => !isBlank(child));
  if (!content.every(imageIn)) return;
  const { title, src } = image.properties;
  if (content.length > 1 || BADGE.test(String(src))) {
    paragraph.properties.className = [...classesOf(paragraph), "badges"];
  } else if (title) {
    image.properties.title = undefined;
    const caption = element("figcaption", {}, [text(String(title))]);
    become(paragraph, element("figure", paragraph.properties, [first, caption]));
  }
}

/** Gives a function that numbers each captioned figure passed to it. A quotation and its source are no figure. */
function figureNumberer(taken: Set<string>, say: Say): (figure: Element) => void {
  let number = 0;
  return (figure) => {
    const caption = figure.children.find((child) => isElement(child, "figcaption"));
    if (!caption || figure.children.some((child) => isElement(child, "blockquote"))) return;
    // A plugin such as rehype-pretty-code makes a caption of a code block's title.
    if (!caption.position && figure.children.some((child) => isElement(child, "pre"))) return;
    const written = textOf(caption);
    const isNumbered = NUMBERED.test(written);
    if (isNumbered && /^\s*(table|listing)/i.test(written)) return;
    number++;
    figure.properties.id ??= claimId(`figure-${number}`, taken);
    if (isNumbered) return;
    const label = element("b", { className: ["figure-number"] }, [text(`${say("figure", { number })}.`)]);
    const first = caption.children.find((child) => !isBlank(child));
    (isElement(first, "p") ? first : caption).children.unshift(label, text(" "));
    annotate(label, { figure: String(figure.properties.id) });
  };
}

declare module "hast" {
  interface ElementData {
    /** On a figure's number: the id that it links to on our own pages. */
    figure?: string;
  }
}

/** Makes figures of images with titles, and numbers them. */
export function rehypeFigures(): RehypeStep {
  return (tree, file) => {
    const { ids, say } = contextOf(file);
    const number = figureNumberer(ids, say);
    eachElement(tree, (node) => {
      if (node.tagName === "p") readImageParagraph(node);
      if (node.tagName === "figure") number(node);
    });
  };
}
