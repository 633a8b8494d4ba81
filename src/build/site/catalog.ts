import { authorPath, pagePath, seriesPath, slugify, tagPath } from "../../common/paths.ts";
import type { Config } from "../../config/schema.ts";
import type { Entry } from "./entry.ts";
import { groupByTerm, type Term } from "./terms.ts";

/** How the entries relate to one another. */
export type Catalog = {
  config: Config;
  entries: readonly Entry[];
  /** Those that are listed, in every language, newest first. */
  posts: Entry[];
  notes: Entry[];
  /** What each language's home page lists. The site's own language has every post, once. */
  timelines: Map<string, Entry[]>;
  tags: Map<string, Term>;
  authors: Map<string, Term>;
  series: Map<string, Term>;
  /** The folders that the config names, with their pages. `intro` is the `index.md` in one. */
  sections: (Term & { description?: string; intro?: Entry })[];
  /** By a document's path, the listed ones that link to it. */
  backlinks: Map<string, Entry[]>;
  /** Each document with its translations, by group. */
  groups: Map<string, Entry[]>;
};

/** Keeps one of each post's translations: the one in `language` if there is one, else the first written. */
export function onceEach(entries: readonly Entry[], language: string): Entry[] {
  const chosen = new Map<string, Entry>();
  for (const entry of entries) {
    const { group } = entry.document;
    if (chosen.get(group)?.document.lang !== language) chosen.set(group, entry);
  }
  return entries.filter((entry) => chosen.get(entry.document.group) === entry);
}

/** A series in reading order. A post with no `part` follows the one published before it. */
export function partsOf(series: Term, language: string): { entry: Entry; part: number }[] {
  const entries = onceEach(series.entries, language).toReversed();
  const given = new Set(entries.map(({ document }) => document.meta.part));
  let last = 0;
  const parts = entries.map((entry) => {
    let part = entry.document.meta.part;
    if (part === undefined) for (part = Math.floor(last) + 1; given.has(part); ) part++;
    given.add(part);
    last = part;
    return { entry, part };
  });
  return parts.sort((a, b) => a.part - b.part);
}

/** What the config says of an author whom posts name by key or by name. */
export function detailsOfAuthor(name: string, { author, authors }: Config): NonNullable<Config["author"]> {
  const path = authorPath(name);
  const known = [...Object.entries(authors), ...(author ? [[author.name, author] as const] : [])];
  const [, details] =
    known.find(([key, person]) => [key, person.name ?? key].map(authorPath).includes(path)) ?? [];
  return { ...details, name: details?.name ?? name };
}

export const authorNamesOf = ({ document }: Entry, config: Config): string[] =>
  (document.meta.authors ?? []).map((name) => detailsOfAuthor(name, config).name);

export const isListed = ({ document }: Entry): boolean => !document.meta.unlisted;

function sectionsOf(entries: readonly Entry[], { sections }: Config): Catalog["sections"] {
  return Object.entries(sections).map(([folder, { title, description }]) => {
    const path = pagePath(folder.split("/").map(slugify).join("/"));
    const inside = entries.filter(
      ({ document }) =>
        document.kind === "page" && (document.source.startsWith(`${folder}/`) || document.path === path),
    );
    const intro = inside.find(({ document }) => document.path === path);
    return {
      name: title,
      description,
      path,
      intro,
      entries: inside.filter((entry) => entry.document.group !== intro?.document.group),
    };
  });
}

function backlinksOf(listed: readonly Entry[], all: readonly Entry[]): Catalog["backlinks"] {
  const byAddress = new Map(
    all.flatMap(({ document }) =>
      [...document.aliases, document.path].map((path) => [path.replace(/\/$/, ""), document]),
    ),
  );
  const backlinks = new Map<string, Entry[]>();
  for (const entry of listed) {
    const { group, kind } = entry.document;
    const targets = new Set(
      entry.rendered.links.map(({ path }) => byAddress.get(path.replace(/\/(index\.html)?$/, ""))),
    );
    for (const target of kind === "home" ? [] : targets) {
      if (!target || target.group === group) continue;
      const linking = backlinks.get(target.path) ?? [];
      linking.push(entry);
      backlinks.set(target.path, linking);
    }
  }
  return backlinks;
}

export function catalogOf(entries: readonly Entry[], config: Config): Catalog {
  const listed = entries.filter(isListed);
  const posts = listed.filter(({ document }) => document.kind === "post");
  // An answer makes little sense away from its thread, so it stays off home pages and feeds.
  const standalone = posts.filter(({ inReplyTo }) => !inReplyTo);
  const timelines = Map.groupBy(standalone, ({ document }) => document.lang);
  for (const { document } of entries) {
    if (document.kind === "home" && document.path !== "/")
      timelines.set(document.lang, timelines.get(document.lang) ?? []);
  }
  timelines.set(config.language, onceEach(standalone, config.language));
  return {
    config,
    entries,
    posts,
    notes: posts.filter(({ document }) => document.isNote),
    timelines,
    tags: groupByTerm(posts, ({ tags }) => tags, tagPath),
    authors: groupByTerm(posts, (entry) => authorNamesOf(entry, config), authorPath),
    series: groupByTerm(posts, ({ document: { meta } }) => (meta.series ? [meta.series] : []), seriesPath),
    sections: sectionsOf(listed, config),
    backlinks: backlinksOf(listed, entries),
    groups: Map.groupBy(entries, ({ document }) => document.group),
  };
}
