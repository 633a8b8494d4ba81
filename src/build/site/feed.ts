import type { Config } from "../../config/schema.ts";
import { urlOfPath } from "../../manifest/manifest.ts";
import type { Entry } from "./entry.ts";
import { XML_DECLARATION, xml } from "./xml.ts";

export const FEED_PATH = "/feed.xml";

/** Atom demands a date, and the clock's would change the feed with every build. */
const NO_DATE = "1970-01-01T00:00:00Z";

const updatedOf = ({ document }: Entry): string => document.updated ?? document.date ?? NO_DATE;

function atomEntry(entry: Entry, siteUrl: string): string {
  const { meta, path, date, lang } = entry.document;
  return xml("entry", { "xml:lang": lang }, [
    xml("id", {}, entry.identity.feedId),
    xml("title", {}, entry.title),
    xml("link", { rel: "alternate", type: "text/html", href: urlOfPath(siteUrl, path) }),
    date && xml("published", {}, date),
    xml("updated", {}, updatedOf(entry)),
    ...(meta.authors ?? []).map((name) => xml("author", {}, [xml("name", {}, name)])),
    ...(meta.tags ?? []).map((term) => xml("category", { term })),
    entry.description && xml("summary", {}, entry.description),
    xml("content", { type: "html" }, entry.rendered.feedHtml),
  ]);
}

export function atomFeed(posts: readonly Entry[], config: Config): string {
  const entries = posts.slice(0, config.feedEntries);
  const updated = entries.map(updatedOf).reduce((a, b) => (Date.parse(b) > Date.parse(a) ? b : a), NO_DATE);
  const feed = xml("feed", { xmlns: "http://www.w3.org/2005/Atom", "xml:lang": config.language }, [
    xml("id", {}, config.url),
    xml("title", {}, config.title),
    config.description && xml("subtitle", {}, config.description),
    xml("link", { rel: "self", type: "application/atom+xml", href: urlOfPath(config.url, FEED_PATH) }),
    xml("link", { rel: "alternate", type: "text/html", href: config.url }),
    xml("updated", {}, updated),
    xml("author", {}, [xml("name", {}, config.author?.name ?? config.title)]),
    ...entries.map((entry) => atomEntry(entry, config.url)),
  ]);
  return `${XML_DECLARATION}${feed}\n`;
}
