// Turns our own records into the shapes that themes are promised.

import { shortHash } from "../../../common/hash.ts";
import { memoize } from "../../../common/memoize.ts";
import { authorPath, baseOf, seriesPath, tagPath } from "../../../common/paths.ts";
import {
  type Author,
  type Html,
  type Post,
  raw,
  type Series,
  type Tag,
  type Translation,
} from "../../../theme.ts";
import { directionOf, nameOfLanguage } from "../../../words/language.ts";
import { authorNamesOf, type Catalog, detailsOfAuthor, isListed, onceEach, partsOf } from "../catalog.ts";
import type { Entry } from "../entry.ts";
import { FEED_FORMATS } from "../feed-formats.ts";
import { licenseOf } from "../license.ts";
import type { Term } from "../terms.ts";

export type Views = {
  post(entry: Entry): Post;
  /** For what `post` gave: a hash of all that it holds. */
  hashOf(value: unknown): string | undefined;
  tag(term: Term): Tag;
  author(name: string): Author;
  series(term: Term, language: string): Series;
  translation(language: string, path: string): Translation;
};

export function createViews(catalog: Catalog): Views {
  const { config } = catalog;
  const base = baseOf(config.url);
  const hashes = new Map<unknown, string>();

  function placeInSeries({ document }: Entry): Post["series"] {
    const term = document.meta.series && catalog.series.get(seriesPath(document.meta.series));
    if (!term) return undefined;
    const series = views.series(term, document.lang);
    const index = series.parts.findIndex(({ url }) => url === base + document.path);
    const own = series.parts[index];
    return (
      own && { ...series, part: own.part, previous: series.parts[index - 1], next: series.parts[index + 1] }
    );
  }

  function factsOf(entry: Entry): Omit<Post, "content" | "excerpt"> {
    const { document, rendered } = entry;
    const tags = new Set(entry.tags.flatMap((tag) => catalog.tags.get(tagPath(tag)) ?? []));
    const others =
      catalog.groups
        .get(document.group)
        ?.filter((other) => other.document.lang !== document.lang && isListed(other)) ?? [];
    return {
      title: entry.title,
      isNote: document.isNote,
      inReplyTo: entry.inReplyTo?.href,
      pinned: document.meta.pinned ?? false,
      description: entry.description,
      url: base + document.path,
      language: document.lang,
      direction: directionOf(document.lang),
      date: document.date,
      updated: document.updated,
      authors: authorNamesOf(entry, config).map(views.author),
      tags: [...tags].map(views.tag),
      draft: document.meta.draft ?? false,
      hasMore: rendered.hasMore,
      headings: rendered.headings,
      readingMinutes: rendered.readingMinutes,
      license: licenseOf(document, config),
      series: placeInSeries(entry),
      translations: others.map((other) => views.translation(other.document.lang, other.document.path)),
      image: entry.image?.href,
      backlinks: onceEach(catalog.backlinks.get(document.path) ?? [], document.lang).map((other) => ({
        label: other.title,
        url: base + other.document.path,
      })),
      extra: { ...document.extra, ...entry.rendered.extra },
    };
  }

  function createPost(entry: Entry): Post {
    const facts = factsOf(entry);
    const post = {
      ...facts,
      get content(): Html {
        return raw(entry.rendered.html);
      },
      get excerpt(): Html {
        return raw(entry.rendered.excerptHtml);
      },
    };
    // The rest comes from the document alone.
    const { url, inReplyTo, image, authors, tags, series, translations, backlinks } = facts;
    hashes.set(
      post,
      shortHash(
        JSON.stringify([entry.hash, url, inReplyTo, image, authors, tags, series, translations, backlinks]),
      ),
    );
    return post;
  }

  const views: Views = {
    hashOf: (value) => hashes.get(value),
    post: memoize(createPost),
    tag: memoize(({ name, path, entries }) => ({
      name,
      url: base + path,
      feed: base + path + FEED_FORMATS[0].file,
      count: new Set(entries.map(({ document }) => document.group)).size,
    })),
    author: memoize((written) => {
      const { name, url: website, bio } = detailsOfAuthor(written, config);
      const page = catalog.authors.get(authorPath(name));
      return { name, url: page && base + page.path, website, bio };
    }),
    series: (term, language) => ({
      name: term.name,
      url: base + term.path,
      parts: partsOf(term, language).map(({ entry, part }) => ({
        part,
        label: entry.title,
        url: base + entry.document.path,
      })),
    }),
    translation: (language, path) => ({ language, label: nameOfLanguage(language), url: base + path }),
  };
  return views;
}
