import type { Config } from "../../../config/schema.ts";
import { urlOfPath } from "../../../manifest/manifest.ts";
import { homeOf } from "../../../words/language.ts";
import { keyOf } from "../../cache/key.ts";
import type { Output } from "../../output/output.ts";
import { lazyFile } from "../../output-file.ts";
import { authorNamesOf, type Catalog, onceEach } from "../../site/catalog.ts";
import type { Entry } from "../../site/entry.ts";
import { FEED_FORMATS } from "../../site/feed-formats.ts";
import { licenseOf } from "../../site/license.ts";
import { atom } from "./atom.ts";
import { jsonFeed } from "./json-feed.ts";
import type { Feed, FeedItem } from "./model.ts";
import { rss } from "./rss.ts";

const WRITERS = { Atom: atom, RSS: rss, "JSON Feed": jsonFeed };

/** Atom demands a date, and the clock's would change the feed with every build. */
const NO_DATE = "1970-01-01T00:00:00Z";

function itemOf(entry: Entry, config: Config): FeedItem {
  const { document } = entry;
  return {
    id: entry.identity.feedId,
    url: urlOfPath(config.url, document.path),
    title: entry.title,
    summary: entry.description,
    html: entry.rendered.feedHtml,
    language: document.lang,
    published: document.date,
    updated: document.updated ?? document.date ?? NO_DATE,
    authors: authorNamesOf(entry, config),
    tags: entry.tags,
    rights: licenseOf(document, config)?.label,
  };
}

/** Adds feeds in each format beside each language's home page and each tag's and section's page. */
export function addFeeds(
  { config, timelines, tags, sections }: Catalog,
  epoch: string,
  output: Output,
): void {
  function feedOf(path: string, title: string, language: string, posts: readonly Entry[]): Feed {
    const items = posts.map((entry) => itemOf(entry, config));
    const updated = items
      .map((item) => item.updated)
      .reduce((a, b) => (Date.parse(b) > Date.parse(a) ? b : a), NO_DATE);
    const url = urlOfPath(config.url, path);
    return {
      title,
      description: config.description,
      language,
      url,
      author: config.author?.name ?? config.title,
      updated,
      items,
    };
  }

  function add(path: string, title: string, language: string, all: readonly Entry[]): void {
    const posts = all.slice(0, config.feedEntries);
    const hash = keyOf(
      epoch,
      title,
      language,
      posts.map((entry) => [entry.hash, entry.identity.feedId]),
    );
    for (const { file, name } of FEED_FORMATS) {
      const make = (): string =>
        WRITERS[name](feedOf(path, title, language, posts), urlOfPath(config.url, path) + file);
      output.add(path + file, lazyFile(hash + file, make), "a feed");
    }
  }
  for (const [language, posts] of timelines)
    add(homeOf(language, config.language), config.title, language, posts);
  for (const { path, name, entries } of [...tags.values(), ...sections]) {
    add(path, `${name} · ${config.title}`, config.language, onceEach(entries, config.language));
  }
}
