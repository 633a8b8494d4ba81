import type { Element, Nodes } from "hast";
import { classesOf, isElement, textOf } from "../../common/hast.ts";
import { parseHtml } from "../html/parse.ts";
import { GHOST_CONTROLS } from "../html/tags.ts";
import { PLACEHOLDER } from "./template-tags.ts";

/** What a reader sees of a post. */
export type Inventory = { prose: string; pictures: string[]; code: string[] };

const INLINE = /^(a|abbr|b|big|cite|code|del|em|font|i|ins|kbd|mark|q|s|small|span|strike|strong|tt|u|var)$/;
const PICTURE_ARGUMENT =
  /["']([^"'\n]+\.(?:a?png|jpe?g|gif|webp|avif|svg))["']|(?<![^\s"'=(,])([^\s"'=(,]+\.(?:a?png|jpe?g|gif|webp|avif|svg))(?=[\s%>}\]),])/gi;
const WORDS_ARGUMENT = /\b(?:caption|summary|text)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
/** These name a file without showing it. */
const SHOWS_NOTHING =
  /^\W*(assign|set|if|literal|link|asset_(path|link)|(rel)?ref|get_url|video|audio)\b|^\{\{\s*["']/;

/** Each engine numbers notes in its own way. */
const isFootnoteMark = (node: Element): boolean =>
  node.tagName === "a" &&
  /^#/.test(String(node.properties.href)) &&
  /^\P{L}*$/u.test(textOf(node)) &&
  !node.children.some((child) => isElement(child, "img"));

/** `tags` are those that the placeholders in the HTML stand for. */
export function inventoryOf(html: string, tags: readonly string[] = []): Inventory {
  const found: Inventory = { prose: "", pictures: [], code: [] };

  function shownBy(tag: string): string {
    if (SHOWS_NOTHING.test(tag)) return " ";
    const [first] = tag.matchAll(PICTURE_ARGUMENT);
    if (first) found.pictures.push(first[1] ?? first[2] ?? "");
    const words = [...tag.matchAll(WORDS_ARGUMENT)].map(([, double, single]) => double ?? single);
    return ` ${textOf(parseHtml(words.join(" ").replace(/\]\((?:[^()]|\([^()]*\))*\)/g, " ")))} `;
  }

  function walk(node: Nodes, isCode: boolean): void {
    if (node.type === "text") {
      found.prose += node.value.replace(PLACEHOLDER, (_, at) => (isCode ? " " : shownBy(tags[at] ?? "")));
    }
    if (node.type === "root") for (const child of node.children) walk(child, isCode);
    if (node.type !== "element" || isElement(node, "script", "style", "noscript", "iframe", "svg")) return;
    const { tagName, properties } = node;
    if (isFootnoteMark(node) || classesOf(node).some((name) => GHOST_CONTROLS.test(name))) return;
    if (tagName === "pre") return void found.code.push(textOf(node));
    if (tagName === "math") {
      found.prose += ` ${textOf(node)} `;
      return;
    }
    if (tagName === "img" && !classesOf(node).some((name) => /^(emoji|wp-smiley)$/.test(name))) {
      const address = String(properties.dataSrc ?? properties.dataLazySrc ?? properties.src ?? "");
      if (address) found.pictures.push(address);
    }
    const gap = INLINE.test(tagName) ? "" : " ";
    found.prose += gap;
    for (const child of node.children) walk(child, isCode || tagName === "code");
    found.prose += gap;
  }

  walk(parseHtml(html), false);
  return found;
}
