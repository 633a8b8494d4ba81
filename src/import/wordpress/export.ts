// WXR 1.0 to 1.2 as plain records.
import { decodeHTML } from "entities";
import { oneLine } from "../../common/text.ts";
import type { Place, Report } from "../model.ts";
import { readExport } from "../source-text.ts";
import { childOf, childrenOf, field, notAnExport, parseRss, type XmlNode } from "./xml.ts";

export type Term = { taxonomy: string; slug: string; name: string };

export type Item = {
  node: XmlNode;
  at: Place;
  id: string;
  parent: string;
  type: string;
  status: string;
  slug: string;
  link: string;
  title: string;
  excerpt: string;
  content: string;
  contentLine: number;
  /** Whether it has a password. The password itself is never kept. */
  isLocked: boolean;
  terms: Term[];
  meta: Map<string, string[]>;
};

export type Export = {
  channel: XmlNode;
  at: Place;
  items: Item[];
  byId: Map<string, Item>;
  /** By the id of the post that they were uploaded to. */
  attachments: Map<string, Item[]>;
  /** By login. */
  authors: Map<string, { id: string; name: string }>;
};

export const plainText = (html: string): string =>
  oneLine(decodeHTML(html.replace(/<(\/p|br)\b[^<>]*>/gi, " ").replace(/<(\/?[a-z]|!--)[^<>]*>/gi, "")));

export const metaOf = (item: Item, key: string): string | undefined => item.meta.get(key)?.[0];

/** WXR 1.0 has the address only in the guid. */
export const fileUrlOf = ({ node }: Item): string => field(node, "wp:attachment_url") || field(node, "guid");

export const isOpen = ({ status, isLocked }: Item): boolean => /^(publish|future)$/.test(status) && !isLocked;

export const isLive = (item: Item): boolean => isOpen(item) && item.status !== "future";

/** People log in with their e-mail address, and WordPress shows the login when it has no other name. */
export const withoutMailHost = (name: string): string => name.replace(/(?<=\S)@[^\s@.]+\.\S+/g, "");

function termsOf(item: XmlNode): Term[] {
  const terms = childrenOf(item, "category").map(({ attributes: { domain, nicename }, text }) => ({
    taxonomy: domain === "tag" ? "post_tag" : String(domain ?? "category"),
    slug: String(nicename ?? ""),
    name: plainText(text),
  }));
  // WXR 1.0 names each term twice, once without its slug.
  const withSlug = new Set(terms.filter(({ slug }) => slug).map(({ name }) => name));
  return terms.filter(({ name, slug }) => name && (slug || !withSlug.has(name)));
}

function itemOf(node: XmlNode, file: string): Item {
  const content = childOf(node, "content:encoded");
  const meta = Map.groupBy(childrenOf(node, "wp:postmeta"), (one) => field(one, "wp:meta_key"));
  return {
    node,
    at: { file, line: node.line },
    id: field(node, "wp:post_id"),
    parent: field(node, "wp:post_parent"),
    type: field(node, "wp:post_type") || "post",
    status: field(node, "wp:status"),
    slug: field(node, "wp:post_name"),
    link: field(node, "link"),
    title: plainText(field(node, "title")),
    excerpt: field(node, "excerpt:encoded"),
    content: content?.text ?? "",
    contentLine: (content ?? node).line,
    isLocked: Boolean(childOf(node, "wp:post_password")?.text.replace(/\n\s*/g, "")),
    terms: termsOf(node),
    meta: new Map([...meta].map(([key, all]) => [key, all.map((one) => field(one, "wp:meta_value"))])),
  };
}

export function readWxr(file: string, report: Report): Export {
  const channel = childOf(parseRss(readExport(file, report), file, report), "channel");
  if (!channel || !childOf(channel, "wp:wxr_version")) throw notAnExport(file);
  const items = childrenOf(channel, "item").map((node) => itemOf(node, file));
  const authors = childrenOf(channel, "wp:author").map((node) => {
    const part = (name: string): string => plainText(field(node, `wp:author_${name}`));
    const name =
      part("display_name") || oneLine(`${part("first_name")} ${part("last_name")}`) || part("login");
    return [part("login"), { id: part("id"), name: withoutMailHost(name) }] as const;
  });
  return {
    channel,
    at: { file, line: channel.line },
    items,
    byId: new Map(items.map((item) => [item.id, item])),
    attachments: Map.groupBy(
      items.filter(({ type }) => type === "attachment"),
      ({ parent }) => parent,
    ),
    authors: new Map(authors),
  };
}

export function authorOf({ node }: Item, { authors }: Export): { login: string; id?: string; name: string } {
  const login = plainText(field(node, "dc:creator")).replace(/^>/, "");
  return { login, name: withoutMailHost(login), ...authors.get(login) };
}
