// Mastodon keeps a handful of tags and drops the rest. This says the same things in that handful.
import type { Element, Nodes, Root } from "hast";
import { escapeHtml, escapeText } from "../../common/escape.ts";
import { classesOf, eachElement, isElement, isHeading, textOf } from "../../common/hast.ts";
import { oneLine } from "../../common/text.ts";
import { isHidden } from "./folded.ts";

const KEPT_INLINE: Record<string, string> = {
  ...Object.fromEntries("b strong i em u s del code ruby rt rp".split(" ").map((tag) => [tag, tag])),
  kbd: "code",
  samp: "code",
  tt: "code",
  var: "em",
  cite: "em",
  ins: "u",
  mark: "strong",
  strike: "del",
};
const DROPPED = new Set(
  "script style template svg button select textarea source track head title".split(" "),
);
const MEDIA: Record<string, string> = { img: "Image", video: "Video", audio: "Audio", iframe: "Embed" };
const BLOCKS = new Set(
  `p pre blockquote ul ol li table hr h1 h2 h3 h4 h5 h6 div section article aside header footer nav main
   center address figure figcaption details summary dl dt dd form fieldset`.split(/\s+/),
);

const isWebUrl = (url: unknown): url is string => typeof url === "string" && /^https?:\/\//i.test(url);

export const plainLink = (url: string, html: string): string => `<a href="${escapeHtml(url)}">${html}</a>`;

export const plainHashtag = (url: string, html: string): string =>
  `<a href="${escapeHtml(url)}" class="mention hashtag" rel="tag">${html}</a>`;

function media(node: Element, inLink: boolean): string {
  const description = oneLine(
    String(node.properties.alt ?? node.properties.ariaLabel ?? node.properties.title ?? ""),
  );
  const label = escapeText(`[${MEDIA[node.tagName]}${description && `: ${description}`}]`);
  const url =
    node.properties.src ?? node.children.find((child) => isElement(child, "source"))?.properties.src;
  return isWebUrl(url) && !inLink ? plainLink(url, label) : label;
}

function anchor(node: Element, inLink: boolean): string {
  const { href } = node.properties;
  if ("dataFootnoteBackref" in node.properties) return "";
  const html = inlines(node.children, true);
  if ("dataFootnoteRef" in node.properties) return `[${html}]`;
  if (isWebUrl(href) && classesOf(node).includes("hashtag")) return plainHashtag(href, html);
  // These classes make peers open a profile, and keep the link from getting the preview card.
  if (isWebUrl(href) && classesOf(node).includes("mention")) {
    return `<span class="h-card"><a href="${escapeHtml(href)}" class="u-url mention">${html}</a></span>`;
  }
  if (isWebUrl(href)) return html && !inLink ? plainLink(href, html) : html;
  // Only web links survive, so an address that the text does not show is spelt out.
  const address = /^mailto:([^?]+)/i.exec(String(href))?.[1];
  return address && !textOf(node).includes(address) ? `${html} (${escapeText(address)})` : html;
}

/** Mastodon shows a line feed as a line break, and authors wrap their source. */
function unwrapped(text: string): string {
  if (text === "\n") return " ";
  return text.includes("\n") ? text.replace(/[ \t]*\n\s*/g, " ") : text;
}

function inline(node: Nodes, inLink: boolean): string {
  if (node.type === "text") return escapeText(unwrapped(node.value));
  if (node.type !== "element" || DROPPED.has(node.tagName) || isHidden(node)) return "";
  const { tagName, properties } = node;
  if (tagName === "a") return anchor(node, inLink);
  // KaTeX writes a formula three times: as MathML, as TeX and for the eye.
  if (tagName === "math" || classesOf(node).includes("katex"))
    return `<code>${escapeText(oneLine(textOf(node)))}</code>`;
  if (tagName === "br") return "<br>";
  if (tagName === "input") return properties.type === "checkbox" ? (properties.checked ? "☑" : "☐") : "";
  if (Object.hasOwn(MEDIA, tagName)) return media(node, inLink);

  const html = inlines(node.children, inLink);
  if (tagName === "sup" && !html.startsWith("[")) return `^${html}`;
  if (tagName === "sub") return `_${html}`;
  if (tagName === "q") return `“${html}”`;
  if (BLOCKS.has(tagName)) return `${html} `;
  return html && Object.hasOwn(KEPT_INLINE, tagName)
    ? `<${KEPT_INLINE[tagName]}>${html}</${KEPT_INLINE[tagName]}>`
    : html;
}

function inlines(nodes: readonly Nodes[], inLink = false): string {
  let html = "";
  for (const node of nodes) html += inline(node, inLink);
  return html;
}

/** One line to a row, with bars between the cells. */
function table(node: Element): string[] {
  const lines: string[] = [];
  eachElement(node, (child) => {
    if (child.tagName === "caption") lines.push(`<em>${inlines(child.children).trim()}</em>`);
    if (child.tagName !== "tr") return undefined;
    const cells = child.children.filter((cell) => isElement(cell, "td", "th"));
    const line = cells.map((cell) => inlines(cell.children).trim()).join(" | ");
    lines.push(cells.every((cell) => cell.tagName === "th") ? `<strong>${line}</strong>` : line);
    return "skip";
  });
  return [`<p>${lines.join("<br>")}</p>`];
}

function list(node: Element): string[] {
  const items = node.children
    .filter((child) => isElement(child, "li"))
    .map((item) => {
      const parts = blocks(item.children);
      const isTight = !item.children.some((child) => isElement(child, "p")) || parts.length === 1;
      if (isTight && parts[0]?.startsWith("<p>")) parts[0] = parts[0].slice("<p>".length, -"</p>".length);
      return `<li>${parts.join("")}</li>`;
    });
  const start = Number.isInteger(node.properties.start) ? ` start="${node.properties.start}"` : "";
  return [`<${node.tagName}${start}>${items.join("")}</${node.tagName}>`];
}

function block(node: Element): string[] {
  if (isHidden(node)) return [];
  if (isHeading(node) || isElement(node, "summary", "dt")) {
    return [`<p><strong>${inlines(node.children).trim()}</strong></p>`];
  }
  switch (node.tagName) {
    case "pre":
      return [`<pre><code>${escapeText(textOf(node).replace(/\n$/, ""))}</code></pre>`];
    case "blockquote":
      return [`<blockquote>${blocks(node.children).join("")}</blockquote>`];
    case "ul":
    case "ol":
      return list(node);
    case "table":
      return table(node);
    case "hr":
      return ["<p>⁂</p>"];
    default:
      return blocks(node.children);
  }
}

function blocks(nodes: readonly Nodes[]): string[] {
  const found: string[] = [];
  let run = "";
  const endParagraph = (): void => {
    if (run.trim()) found.push(`<p>${run.trim().replaceAll("<br> ", "<br>")}</p>`);
    run = "";
  };
  for (const node of nodes) {
    if (node.type === "element" && BLOCKS.has(node.tagName)) {
      endParagraph();
      for (const html of block(node)) found.push(html);
    } else run += inline(node, false);
  }
  endParagraph();
  return found;
}

/** The tree's URLs must be absolute already. */
export function plainBlocks(tree: Root): string[] {
  return blocks(tree.children);
}
