import { readFileSync } from "node:fs";
import { type Config, handleOf } from "../../config/schema.ts";
import { type Context, type Link, type Post, raw, type Tag, type Theme } from "../../theme.ts";
import type { Output } from "../output/output.ts";
import { baseOf, isExternal } from "../paths.ts";
import type { Entry } from "./entry.ts";
import { type TagGroup, tagPath } from "./tags.ts";

function usualMenu(entries: readonly Entry[]): Link[] {
  const topPages = entries.filter(
    ({ document }) => document.kind === "page" && /^\/[^/]+\/$/.test(document.path),
  );
  return [
    { label: "Archive", url: "/archive/" },
    ...(entries.some(({ document }) => document.meta.tags?.length) ? [{ label: "Tags", url: "/tags/" }] : []),
    ...topPages
      .toReversed()
      .slice(0, 4)
      .map(({ title, document }) => ({ label: title, url: document.path })),
  ];
}

export function createContext(
  config: Config,
  entries: readonly Entry[],
  theme: Theme,
  output: Output,
): Context {
  const base = baseOf(config.url);
  const url = (path: string): string => (path.startsWith("/") && !isExternal(path) ? base + path : path);
  const assets = new Map<string, string>();
  const dateFormats = new Map<string, Intl.DateTimeFormat>();
  return {
    site: {
      title: config.title,
      description: config.description,
      language: config.language,
      author: config.author,
      menu: (config.menu ?? usualMenu(entries)).map((link) => ({ label: link.label, url: url(link.url) })),
      handle: `@${handleOf(config)}`,
    },
    url,
    asset(name) {
      const path = assets.get(name) ?? output.addAsset(name, readFileSync(new URL(name, theme.assets)));
      assets.set(name, path);
      return url(path);
    },
    formatDate(date, options = { dateStyle: "long" }) {
      const key = JSON.stringify(options);
      // "en" as the fallback, or an unknown language would get the machine's own.
      const format =
        dateFormats.get(key) ??
        new Intl.DateTimeFormat([config.language, "en"], { timeZone: config.timezone, ...options });
      dateFormats.set(key, format);
      return format.format(Date.parse(date));
    },
  };
}

export function tagView({ name, path, entries }: TagGroup, { url }: Context): Tag {
  return { name, url: url(path), count: entries.length };
}

export function postView(entry: Entry, tags: ReadonlyMap<string, TagGroup>, context: Context): Post {
  const { meta, path, lang, date, updated, extra } = entry.document;
  const groups = new Set(meta.tags?.flatMap((tag) => tags.get(tagPath(tag)) ?? []));
  return {
    title: entry.title,
    description: entry.description,
    url: context.url(path),
    language: lang,
    date,
    updated,
    authors: meta.authors ?? [],
    tags: [...groups].map((group) => tagView(group, context)),
    draft: meta.draft ?? false,
    content: raw(entry.rendered.html),
    extra,
  };
}
