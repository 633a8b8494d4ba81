// Mobiledoc and Lexical as HTML, for an export that lacks Ghost's own rendering.
import { escapeHtml } from "../../common/escape.ts";
import { type Row, rowsOf, textAt } from "./export.ts";
import { gated, PAYWALL } from "./members.ts";

export type Renderers = { markdown(text: string): string; onUnknown(card: string): void };

/** By the bits of a Lexical text's `format`, from the lowest. */
const FORMATS = ["strong", "em", "s", "u", "code", "sub", "sup", "mark"];

const within = (tag: unknown, html: string): string =>
  /^[a-z][a-z\d]*$/i.test(String(tag)) ? `<${tag}>${html}</${tag}>` : `<p>${html}</p>`;

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

function cardContent(name: string, card: Row, renderers: Renderers): string {
  const html = (...keys: string[]): string => keys.map((key) => textAt(card, key)).find(Boolean) ?? "";
  const plain = (...keys: string[]): string => escapeHtml(html(...keys));
  const link = (url: string, label: string): string => (url ? `<a href="${url}">${label || url}</a>` : label);
  const picture = (src: string): string => (src ? `<img src="${src}" alt="${plain("alt")}">` : "");
  const figure = (inner: string): string =>
    within("figure", inner + (html("caption") && within("figcaption", html("caption"))));
  const parts = (...all: string[]): string => all.map((part) => within("div", part)).join("");
  const button = link(plain("buttonUrl", "productUrl"), plain("buttonText", "productButton"));
  switch (name.replace(/^card-/, "")) {
    case "markdown":
      return renderers.markdown(html("markdown"));
    case "html":
    case "embed":
      return figure(html("html") || link(plain("url"), ""));
    case "image":
      return figure(link(plain("href"), picture(plain("src"))));
    case "gallery":
      return figure(parts(...rowsOf(card.images).map((image) => cardContent("image", image, renderers))));
    case "code":
    case "codeblock":
      return figure(`<pre><code class="language-${plain("language")}">${plain("code")}</code></pre>`);
    case "hr":
    case "horizontalrule":
      return "<hr>";
    case "bookmark": {
      const about = (key: string): string => escapeHtml(textAt(Object(card.metadata), key));
      return figure(within("blockquote", parts(link(plain("url"), about("title")), about("description"))));
    }
    case "callout":
      return within("blockquote", `${plain("calloutEmoji")} ${html("calloutText")}`);
    case "toggle":
      return within("details", within("summary", html("heading")) + html("content"));
    case "audio":
    case "video":
      return figure(`<${name} controls src="${plain("src")}"></${name}>${parts(plain("title"))}`);
    case "file":
      return parts(link(plain("src"), plain("fileTitle", "fileName")), plain("fileCaption"));
    case "button":
    case "header":
    case "product":
    case "call-to-action":
      return parts(
        picture(plain("backgroundImageSrc", "productImageSrc", "imageUrl")),
        html("header", "productTitle", "sponsorLabel"),
        html("subheader", "productDescription", "textValue"),
        button,
      );
    case "paywall":
      return PAYWALL;
    case "email":
    case "email-cta":
      return gated(parts(html("html"), button));
    default:
      renderers.onUnknown(name);
      return "";
  }
}

function cardToHtml(name: string, card: Row, renderers: Renderers): string {
  const { web, showOnWeb, emailOnly } = Object(card.visibility);
  const isClosed = web ? web.nonMember !== true : showOnWeb === false || emailOnly === true;
  const html = cardContent(name, card, renderers);
  return isClosed ? gated(html) : html;
}

export function lexicalToHtml(node: Row, renderers: Renderers): string {
  const type = textAt(node, "type").replace(/^extended-/, "");
  if (typeof node.text === "string") {
    const tags = FORMATS.filter((_, bit) => Number(node.format) & (1 << bit));
    return tags.reduce((html, tag) => within(tag, html), escapeHtml(node.text));
  }
  if (type === "linebreak") return "<br>";
  if (!Array.isArray(node.children)) return cardToHtml(type, node, renderers);
  const inner = rowsOf(node.children)
    .map((child) => lexicalToHtml(child, renderers))
    .join("");
  if (type === "root") return inner;
  if (node.url) return `<a href="${escapeHtml(textAt(node, "url"))}">${inner}</a>`;
  if (node.tag === "ol") return `<ol start="${Number(node.start) || 1}">${inner}</ol>`;
  if (type === "listitem") return /^<[ou]l/.test(inner) ? inner : within("li", inner);
  return within(/^(quote|aside)$/.test(type) ? "blockquote" : (node.tag ?? "p"), inner);
}

export function mobiledocToHtml({ sections, markups, atoms, cards }: Row, renderers: Renderers): string {
  const entry = (table: unknown, index: unknown): unknown[] => listOf(listOf(table)[Number(index)]);
  function inline(markers: unknown): string {
    const open: string[] = [];
    let html = "";
    for (const [isAtom, opened, closed, value] of listOf(markers).map(listOf)) {
      for (const [tag, attributes] of listOf(opened).map((index) => entry(markups, index))) {
        const at = listOf(attributes).indexOf("href");
        open.push(/^[a-z]+$/i.test(String(tag)) ? String(tag) : "span");
        html += `<${open.at(-1)}${at < 0 ? "" : ` href="${escapeHtml(String(listOf(attributes)[at + 1]))}"`}>`;
      }
      const [atom, text = ""] = isAtom ? entry(atoms, value) : ["", value];
      html += atom === "soft-return" ? "<br>" : escapeHtml(String(text));
      for (let left = Number(closed); left > 0 && open.length > 0; left--) html += `</${open.pop()}>`;
    }
    return html;
  }
  const blocks = listOf(sections).map((section) => {
    const [type, first, content] = listOf(section);
    if (type === 2) return cardToHtml("image", { src: first }, renderers);
    if (type === 3)
      return within(
        first,
        listOf(content)
          .map((item) => within("li", inline(item)))
          .join(""),
      );
    if (type !== 10) return within(first === "aside" ? "blockquote" : first, inline(content));
    const [name, card] = entry(cards, first);
    return cardToHtml(String(name), Object(card), renderers);
  });
  return blocks.join("");
}
