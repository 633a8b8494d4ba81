// Four formats, read into one shape.
import { type AtomFeed, type JsonFeed, parseFeed, type RdfFeed, type RssFeed } from "feedsmith";
import { messageOf, UserError } from "../../common/errors.ts";
import { escapeText } from "../../common/escape.ts";
import { textOf } from "../../common/hast.ts";
import { oneLine } from "../../common/text.ts";
import { parseHtml } from "../html/parse.ts";
import type { Report } from "../model.ts";
import { readExport } from "../source-text.ts";
import { type EntrySource, jsonSources, withoutEntities, xmlSources } from "./source.ts";

export type Entry = {
  line: number;
  /** Blogger's exports hold more than posts. */
  kind?: string;
  isDraft?: boolean;
  id?: string;
  link?: string;
  title?: string;
  /** Both are HTML. */
  content?: string;
  summary?: string;
  /** What relative addresses in the content start from, outermost first. */
  bases?: (string | undefined)[];
  published?: string;
  updated?: string;
  tags: (string | undefined)[];
  authors: (string | undefined)[];
  image?: string;
  enclosures?: { url?: string; title?: string }[];
  /** The id of what a comment answers. */
  answers?: string;
};

export type Feed = {
  format: "rss" | "rdf" | "atom" | "json";
  title?: string;
  description?: string;
  language?: string;
  link?: string;
  self?: string;
  next?: string;
  entries: Entry[];
};

type Links = AtomFeed.Link<string>[] | undefined;
type Found = Omit<Feed, "format" | "entries"> & { entries: Omit<Entry, "line">[] };

export const plainText = (html: string | undefined): string | undefined =>
  (html && oneLine(textOf(parseHtml(html)))) || undefined;
/** RSS does not say whether a title is text or HTML, and `Vec<T>` is text. */
const titleOf = (title: string | undefined): string | undefined =>
  title && /&#?\w+;|<\/\w+>/.test(title) ? plainText(title) : title;
const fromText = (text: string | undefined): string | undefined =>
  text && escapeText(text).replaceAll("\n", "<br>");
const linkTo = (links: Links, rel: string): string | undefined =>
  links?.find((link) => (link.rel ?? "alternate") === rel)?.href;

function htmlOf(text: AtomFeed.Content | undefined): string | undefined {
  const type = text?.type ?? "text";
  // XHTML may close any element in its opening tag, which HTML ignores.
  if (type.includes("xhtml")) return text?.value?.replace(/<(?!br\b)([\w:-]+)([^<>]*)\/>/g, "<$1$2></$1>");
  return type.includes("html") ? text?.value : fromText(text?.value);
}

const resolved = (href: string | undefined, ...bases: (string | undefined)[]): string | undefined =>
  href &&
  [...bases, href].reduce((base, next) => (next ? (URL.parse(next, base)?.href ?? next) : base), undefined);

function fromAtom(feed: AtomFeed.Feed<string>): Found {
  const self = linkTo(feed.links, "self");
  const base = resolved(feed.xml?.base, self) ?? self;
  const isKind = ({ scheme }: { scheme?: string }): boolean => !!scheme?.endsWith("#kind");
  return {
    title: plainText(htmlOf(feed.title)),
    description: plainText(htmlOf(feed.subtitle)),
    language: feed.xml?.lang,
    link: resolved(linkTo(feed.links, "alternate"), base),
    self,
    next: linkTo(feed.links, "next"),
    entries: (feed.entries ?? []).map((entry) => ({
      kind: entry.categories?.find(isKind)?.term?.split("#")[1],
      isDraft: entry.app?.control?.draft,
      id: entry.id,
      link: resolved(linkTo(entry.links, "alternate"), base, entry.xml?.base),
      title: plainText(htmlOf(entry.title)),
      content: htmlOf(entry.content),
      summary: htmlOf(entry.summary),
      bases: [feed.xml?.base && base, entry.xml?.base, entry.content?.xml?.base],
      published: entry.published ?? entry.updated,
      updated: entry.updated,
      tags: (entry.categories ?? []).filter((one) => !isKind(one)).map(({ label, term }) => label ?? term),
      authors: (entry.authors ?? feed.authors ?? []).map(({ name }) => name),
      enclosures: [
        ...(entry.links ?? [])
          .filter(({ rel }) => rel === "enclosure")
          .map(({ href, title }) => ({ url: href, title })),
        { url: entry.content?.src },
      ],
      answers: entry.thr?.inReplyTos?.[0]?.ref,
    })),
  };
}

function fromRss(feed: RssFeed.Feed<string> & RdfFeed.Feed<string>): Found {
  const items: (RssFeed.Item<string> & RdfFeed.Item<string>)[] = feed.items ?? [];
  return {
    title: titleOf(feed.title),
    description: titleOf(feed.description),
    language: feed.language ?? feed.dc?.languages?.[0],
    link: feed.link,
    self: linkTo(feed.atom?.links, "self"),
    next: linkTo(feed.atom?.links, "next"),
    entries: items.map((item) => ({
      id: item.guid?.value ?? item.rdf?.about,
      link:
        item.link ??
        (item.guid?.isPermaLink !== false && /^https?:/.test(item.guid?.value ?? "")
          ? item.guid?.value
          : undefined),
      title: titleOf(item.title),
      // Many feeds put the whole text in the description.
      content:
        item.content?.encoded ??
        (/<\/(p|div)>|<br|<p>/i.test(item.description ?? "") ? item.description : undefined),
      summary: item.description,
      bases: [feed.xml?.base, item.xml?.base],
      published: item.pubDate ?? item.dc?.dates?.[0] ?? item.atom?.published,
      updated: item.atom?.updated,
      tags: [...(item.categories ?? []).map(({ name }) => name), ...(item.dc?.subjects ?? [])],
      authors: item.dc?.creators ?? (item.authors ?? []).map(({ name }) => name),
      enclosures: item.enclosures,
    })),
  };
}

function fromJson(feed: JsonFeed.Feed<string>): Found {
  return {
    title: feed.title,
    description: feed.description,
    language: feed.language,
    link: feed.home_page_url,
    self: feed.feed_url,
    next: feed.next_url,
    entries: (feed.items ?? []).map((item) => ({
      id: item.id,
      link: item.url,
      title: item.title,
      content: item.content_html ?? fromText(item.content_text),
      summary: fromText(item.summary),
      published: item.date_published,
      updated: item.date_modified,
      tags: item.tags ?? [],
      authors: (item.authors ?? feed.authors ?? []).map(({ name }) => name),
      image: item.image ?? item.banner_image,
      enclosures: [...(item.attachments ?? []), { url: item.external_url }],
    })),
  };
}

/** What Blogger's newer exports say in elements of their own. */
function bloggerFields({ text }: EntrySource): Partial<Entry> {
  const field = (name: string): string | undefined =>
    new RegExp(`<blogger:${name}>([^<]+)<`).exec(text)?.[1]?.trim();
  const kind = field("type")?.toLowerCase();
  return kind
    ? { kind, isDraft: field("status") !== "LIVE", link: field("filename"), answers: field("parent") }
    : {};
}

export function readFeed(file: string, report: Report): Feed {
  const written = readExport(file, report);
  const isJson = /^\s*\{/.test(written);
  const text = isJson
    ? written
    : withoutEntities(written, (line, cause, fix) => report({ file, line }, cause, fix));
  let found: Found & Pick<Feed, "format">;
  try {
    const { format, feed } = parseFeed(isJson ? JSON.parse(text) : text);
    found = {
      format,
      ...(format === "atom" ? fromAtom(feed) : format === "json" ? fromJson(feed) : fromRss(feed)),
    };
  } catch (error) {
    throw new UserError(
      `${file} cannot be read as a feed: ${messageOf(error)}`,
      "save the RSS, Atom or JSON Feed file itself, whole",
    );
  }
  const sources = isJson ? jsonSources(text) : xmlSources(text);
  const isCut = !isJson && !/<\/(\w+:)?(rss|feed|rdf)\s*>/i.test(text.slice(-10_000));
  if (isCut || sources.length > found.entries.length) {
    const cause = isCut
      ? "the file ends in the middle of the feed"
      : `only ${found.entries.length} of its ${sources.length} entries could be read`;
    report(
      { file, line: sources.at(-1)?.line ?? 1 },
      cause,
      "save the feed again, or look for broken entries",
    );
  }
  const entries = found.entries.map((entry, at) => {
    const source = sources[at] ?? { line: 1, text: "" };
    return { ...entry, ...bloggerFields(source), line: source.line };
  });
  return { ...found, entries };
}
