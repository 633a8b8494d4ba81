// Takes away the markup that only a WordPress theme gives a meaning to.

import type { Element, ElementContent, Root } from "hast";
import { element } from "../../common/hast.ts";
import { rewriteCode } from "./code.ts";

const THEME_CLASS = /^(wp-|has-|is-|are-|align|size-|attachment-|columns-|blocks-gallery)/;
/** WordPress works these out for each picture, and so does our build. */
const PICTURE_HINT = /^(srcSet|sizes|loading|decoding|data(?!Src$|LazySrc$)[A-Z].*)$/;
const ADDRESS = /^https?:\/\/\S+$/;

const classesOf = ({ properties }: Element): string[] => [properties.className ?? []].flat().map(String);
const isTag = (node: ElementContent, tagName: string): node is Element =>
  node.type === "element" && node.tagName === tagName;
const seen = ({ children }: Element): ElementContent[] =>
  children.filter((node) => node.type !== "text" || node.value.trim());

/** WordPress embeds an address that stands alone. */
function linkLoneAddress(node: Element): boolean {
  const [only, ...others] = seen(node);
  const value = only?.type === "text" && others.length === 0 ? only.value.trim() : "";
  if (ADDRESS.test(value)) node.children = [element("a", { href: value }, [{ type: "text", value }])];
  return ADDRESS.test(value);
}

/** A caption that is left without a picture becomes a paragraph. */
const unwrapped = ({ children }: Element): ElementContent[] =>
  children.map((node) => (isTag(node, "figcaption") ? element("p", {}, node.children) : node));

function tidied(node: ElementContent): ElementContent[] {
  if (node.type === "comment") return /^\s*\/?wp:/.test(node.value) ? [] : [node];
  if (node.type !== "element") return [node];
  const classes = classesOf(node);
  const has = (pattern: RegExp): boolean => classes.some((name) => pattern.test(name));
  const { tagName, properties } = node;
  if (has(/^wp-block-(spacer|file__embed|social-links)$/)) return [];
  if (tagName === "pre" && !has(/^wp-block-verse$/)) rewriteCode(node);
  tidy(node);

  if (has(/^wp-block-footnotes$/))
    return [element("section", { className: ["footnotes"] }, [element("ol", {}, node.children)])];
  if (tagName === "p") linkLoneAddress(node);
  if (has(/^wp-block-embed__wrapper$/) && linkLoneAddress(node)) return [element("p", {}, node.children)];
  if (has(/^wp-block-file__button$/))
    return [{ type: "text", value: " " }, element("a", { href: properties.href }, node.children)];
  if (has(/^(wp-block-(gallery|embed|pullquote)|blocks-gallery-(grid|item))$/) && tagName !== "blockquote")
    return unwrapped(node);
  if (
    has(/^wp-block-/) &&
    /^(div|figure)$/.test(tagName) &&
    !node.children.some((child) => isTag(child, "figcaption"))
  ) {
    const [, src] = /background-image:\s*url\(["']?([^"')]+)/.exec(String(properties.style)) ?? [];
    const isPicture = src && !has(/media-text/);
    const box = element("div", properties.id ? { id: properties.id } : {}, node.children);
    return isPicture ? [element("p", {}, [element("img", { src, alt: "" })]), box] : [box];
  }
  if (tagName === "img")
    for (const name of Object.keys(properties)) if (PICTURE_HINT.test(name)) delete properties[name];
  const own = classes.filter((name) => !THEME_CLASS.test(name));
  if (own.length > 0 && tagName !== "pre") properties.className = own;
  else delete properties.className;
  return [node];
}

export function tidy(parent: Root | Element): void {
  parent.children = parent.children.flatMap((node) => (node.type === "doctype" ? [] : tidied(node)));
}
