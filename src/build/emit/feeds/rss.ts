import { escapeText } from "../../../common/escape.ts";
import type { Feed, FeedItem } from "./model.ts";
import { xml, xmlDocument } from "./xml.ts";

const NAMESPACES = {
  "xmlns:atom": "http://www.w3.org/2005/Atom",
  "xmlns:content": "http://purl.org/rss/1.0/modules/content/",
  "xmlns:dc": "http://purl.org/dc/elements/1.1/",
};

/** Keeps the offset, so that the day is the author's. */
function rfc822(date: string): string {
  const offset = date.slice(19).replace("Z", "+0000").replace(":", "");
  return new Date(`${date.slice(0, 19)}Z`).toUTCString().replace("GMT", offset);
}

function item(post: FeedItem): string {
  return xml("item", {}, [
    xml("guid", { isPermaLink: "false" }, post.id),
    xml("title", {}, post.title),
    xml("link", {}, post.url),
    post.published && xml("pubDate", {}, rfc822(post.published)),
    ...post.authors.map((name) => xml("dc:creator", {}, name)),
    ...post.tags.map((tag) => xml("category", {}, tag)),
    // Readers take this as HTML.
    xml("description", {}, escapeText(post.summary)),
    xml("content:encoded", {}, post.html),
  ]);
}

export function rss(feed: Feed, self: string): string {
  return xmlDocument("rss", { version: "2.0", ...NAMESPACES }, [
    xml("channel", {}, [
      xml("title", {}, feed.title),
      xml("link", {}, feed.url),
      xml("description", {}, feed.description || feed.title),
      xml("language", {}, feed.language),
      xml("lastBuildDate", {}, rfc822(feed.updated)),
      xml("atom:link", { rel: "self", type: "application/rss+xml", href: self }),
      ...feed.items.map(item),
    ]),
  ]);
}
