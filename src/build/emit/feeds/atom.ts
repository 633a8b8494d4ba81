import type { Feed, FeedItem } from "./model.ts";
import { xml, xmlDocument } from "./xml.ts";

const author = (name: string): string => xml("author", {}, [xml("name", {}, name)]);

function entry(item: FeedItem): string {
  return xml("entry", { "xml:lang": item.language }, [
    xml("id", {}, item.id),
    xml("title", {}, item.title),
    xml("link", { rel: "alternate", type: "text/html", href: item.url }),
    item.published && xml("published", {}, item.published),
    xml("updated", {}, item.updated),
    ...item.authors.map(author),
    ...item.tags.map((term) => xml("category", { term })),
    item.rights && xml("rights", {}, item.rights),
    item.summary && xml("summary", {}, item.summary),
    xml("content", { type: "html" }, item.html),
  ]);
}

export function atom(feed: Feed, self: string): string {
  return xmlDocument("feed", { xmlns: "http://www.w3.org/2005/Atom", "xml:lang": feed.language }, [
    xml("id", {}, feed.url),
    xml("title", {}, feed.title),
    feed.description && xml("subtitle", {}, feed.description),
    xml("link", { rel: "self", type: "application/atom+xml", href: self }),
    xml("link", { rel: "alternate", type: "text/html", href: feed.url }),
    xml("updated", {}, feed.updated),
    author(feed.author),
    ...feed.items.map(entry),
  ]);
}
