import { toHtml } from "hast-util-to-html";
import remarkRehype from "remark-rehype";
import { unified } from "unified";
import type { Parse } from "../../build/markdown/parser.ts";
import { escapeHtml } from "../../common/escape.ts";
import { lexicalToHtml, mobiledocToHtml, type Renderers } from "./editor-formats.ts";
import { type Row, textAt } from "./export.ts";

/** Reports on the post at hand. */
export type Tell = (cause: string, fix: string) => void;

const toHast = unified().use(remarkRehype, { allowDangerousHtml: true }).freeze();

const parsed = (value: unknown): Row => Object(typeof value === "string" ? JSON.parse(value) : value);

function bodyOf(row: Row, parse: Parse, tell: Tell): string {
  if (textAt(row, "html").trim()) {
    if (
      /"type":\s*"email(-cta)?"|\["email(-cta)?",/.test(textAt(row, "lexical") + textAt(row, "mobiledoc"))
    ) {
      tell("has a card for the e-mail only, which was left out", "copy its text from Ghost if you want it");
    }
    return textAt(row, "html");
  }
  const renderers: Renderers = {
    markdown: (text) => toHtml(toHast.runSync(parse(text)), { allowDangerousHtml: true }),
    onUnknown: (card) => tell(`has a ${card} card, which was left out`, "write what should stand there"),
  };
  try {
    if (row.lexical) return lexicalToHtml(Object(parsed(row.lexical).root), renderers);
    if (row.mobiledoc) return mobiledocToHtml(parsed(row.mobiledoc), renderers);
    return renderers.markdown(textAt(row, "markdown"));
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
    tell("has a text that cannot be read, and is empty now", "save it again in Ghost, and export again");
    return "";
  }
}

export const featureImageOf = (row: Row): string => textAt(row, "feature_image") || textAt(row, "image");

/** All that Ghost showed under the title, to a reader who may see everything. */
export function htmlOf(row: Row, parse: Parse, tell: Tell): string {
  const [image, caption] = [featureImageOf(row), textAt(row, "feature_image_caption")];
  const body = bodyOf(row, parse, tell);
  if (!image || /^(0|false)$/.test(String(row.show_title_and_feature_image))) return body;
  const picture = `<img src="${escapeHtml(image)}" alt="${escapeHtml(textAt(row, "feature_image_alt"))}">`;
  return `<figure>${picture}${caption && `<figcaption>${caption}</figcaption>`}</figure>${body}`;
}
