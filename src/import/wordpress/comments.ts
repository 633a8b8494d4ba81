import { isIP } from "node:net";
import { toHtml } from "hast-util-to-html";
import { visit } from "unist-util-visit";
import type { ArchivedComment } from "../../build/content/archived-comments.ts";
import { element } from "../../common/hast.ts";
import { bareHostname } from "../../common/local-host.ts";
import { parseHtml } from "../html/to-markdown.ts";
import { instantOf } from "./dates.ts";
import { type Item, plainText } from "./export.ts";
import { addParagraphs } from "./paragraphs.ts";
import { childrenOf, field, type XmlNode } from "./xml.ts";

const part = (node: XmlNode, name: string): string => field(node, `wp:comment_${name}`);

/** Other types are editors' notes, a shop's records and the like. */
export const isShown = (node: XmlNode): boolean =>
  part(node, "approved") === "1" && /^(|comment|pingback|trackback|webmention)$/.test(part(node, "type"));

function nameOf(node: XmlNode): string {
  const words = plainText(part(node, "author")).split(" ");
  const isAddress = (word: string): boolean =>
    (/[^@]@[^@.]+\./.test(word) && !word.startsWith("@")) || isIP(word.replace(/^[([<]|[)\]>,]$/g, "")) > 0;
  return words.filter((word) => !isAddress(word)).join(" ") || "Anonymous";
}

/** People type their e-mail address into the field for a site, and WordPress puts `http://` before it. */
function siteOf(node: XmlNode): string | undefined {
  const url = URL.parse(part(node, "author_url"));
  return url &&
    /^https?:$/.test(url.protocol) &&
    !url.username &&
    !isIP(bareHostname(url.hostname)) &&
    !/\s/.test(url.href)
    ? url.href
    : undefined;
}

function htmlOf(node: XmlNode): string {
  const mail = part(node, "author_email");
  const written = mail.includes("@") ? part(node, "content").replaceAll(mail, "…") : part(node, "content");
  const tree = parseHtml(written);
  addParagraphs(tree, true);
  // A page shows neither pictures nor tables in a comment: keep the address, and the cells' words apart.
  visit(tree, "element", (one) => {
    if (/^(td|th|dt|dd|div)$/.test(one.tagName)) one.children.push({ type: "text", value: " " });
    if (one.tagName !== "img") return;
    const { src, alt } = one.properties;
    Object.assign(one, element("a", { href: src }, [{ type: "text", value: String(alt || src || "") }]));
  });
  return toHtml(tree).trim();
}

/** Oldest first, but never before their parents. An answer to a hidden comment moves to the top. */
export function commentsOf({ node }: Item, timeZone: string): ArchivedComment[] {
  const shown = childrenOf(node, "wp:comment")
    .filter(isShown)
    .map((one, index) => ({
      one,
      id: /^\d+$/.test(part(one, "id")) ? part(one, "id") : `n${index}`,
      date: instantOf(one, "wp:comment_date", timeZone),
    }))
    .sort((a, b) => (a.date ?? 0) - (b.date ?? 0));
  const ids = new Set(shown.map(({ id }) => id));
  const answers = Map.groupBy(shown, ({ one }) => part(one, "parent"));
  const ordered = new Set(shown.filter(({ one }) => !ids.has(part(one, "parent"))));
  for (const { id } of ordered) for (const answer of answers.get(id) ?? []) ordered.add(answer);

  const earlier = new Set<string>();
  return [...new Set([...ordered, ...shown])].map(({ one, id, date }, index) => {
    const parent = earlier.has(part(one, "parent")) ? part(one, "parent") : undefined;
    const unique = earlier.has(id) ? `${id}-${index}` : id;
    earlier.add(id);
    return {
      id: unique,
      parent,
      author: nameOf(one),
      url: siteOf(one),
      date: date === undefined ? undefined : new Date(date).toISOString().replace(".000", ""),
      html: htmlOf(one),
    };
  });
}
