import { authorPath, tagPath } from "../../common/paths.ts";
import type { Page, Redirects } from "../folder/site.ts";
import { strftime } from "../liquid/strftime.ts";
import type { ReadOptions } from "../model.ts";
import { firstFile } from "../site/settings-file.ts";
import { readExport } from "../source-text.ts";
import type { Config } from "./config.ts";

/** Fills in `{slug}` and `{date:%Y}`. Feeds had `%s` for the slug before Pelican 4. */
export function fill(
  pattern: string,
  valueFor: (key: string) => string | number | undefined,
  timeZone: string,
): string {
  const path = pattern
    .replace(/^([^{]*)%s/, "$1{slug}")
    .replace(/\{(\w+)(?:\.\w+)?(?::([^}]*))?\}/g, (written, key: string, format = "%F") => {
      const value = valueFor(key);
      return typeof value === "number" ? strftime(value, timeZone, format) : (value ?? written);
    });
  return `/${path}`.replace(/\/+/g, "/");
}

/** By link. Pelican's versions made ids in several ways, so a feed that it built is the best evidence. */
export function idsOfBuiltFeed(config: Config, { source, report }: ReadOptions): Map<string, string> {
  const path = config.text("FEED_ALL_ATOM") ?? config.text("FEED_ATOM");
  const folders = [config.text("OUTPUT_PATH") ?? "output", "docs", "."];
  const file =
    path &&
    firstFile(
      source,
      folders.map((folder) => `${folder}/${path}`),
    );
  const entries = file ? readExport(file, report).split("<entry>").slice(1) : [];
  return new Map(
    entries.flatMap((entry) => {
      const [link, id] = [/<link href="([^"]+)"/, /<id>([^<]+)/].map((pattern) => pattern.exec(entry)?.[1]);
      return link && id ? [[link, id]] : [];
    }),
  );
}

export function listRedirects(posts: readonly Page[], config: Config, timeZone: string): Redirects {
  const redirects: Redirects = [];
  const size = Number(config.get("DEFAULT_PAGINATION")) || posts.length;
  function add(
    setting: string,
    to: string,
    values: Record<string, string | number | undefined> = {},
    count = 0,
  ): void {
    const pattern = config.text(setting);
    if (!pattern) return;
    const from = fill(pattern, (key) => values[key], timeZone);
    redirects.push([from, to]);
    for (let page = 2; (page - 1) * size < count; page++)
      redirects.push([from.replace(/(?=\.html$)/, String(page)), to]);
  }
  function addFeeds(
    setting: (format: string) => string,
    folder: string,
    values?: Record<string, string>,
  ): void {
    add(setting("ATOM"), `${folder}feed.xml`, values);
    add(setting("RSS"), `${folder}rss.xml`, values);
  }

  addFeeds((format) => `FEED_ALL_${format}`, "/");
  addFeeds((format) => `FEED_${format}`, "/");
  addFeeds((format) => `TRANSLATION_FEED_${format}`, "/", { lang: config.text("DEFAULT_LANG") ?? "" });
  for (const list of ["TAGS", "CATEGORIES"]) add(`${list}_SAVE_AS`, "/tags/");
  for (const list of ["ARCHIVES", "AUTHORS"]) add(`${list}_SAVE_AS`, "/archive/");
  for (let page = 2; (page - 1) * size < posts.length; page++)
    redirects.push([`/index${page}.html`, "/archive/"]);
  for (const { front } of posts) {
    for (const period of ["YEAR", "MONTH", "DAY"])
      add(`${period}_ARCHIVE_SAVE_AS`, "/archive/", { date: front.date });
  }

  const terms = {
    CATEGORY: ({ fields }: Page) => [fields.text("category") ?? config.text("DEFAULT_CATEGORY") ?? ""],
    TAG: ({ fields }: Page) => fields.list("tags", /[,;]/),
    AUTHOR: ({ front }: Page) => (front.authors?.length ? front.authors : config.list("AUTHOR")),
  };
  const tags = new Set(posts.flatMap(({ front }) => front.tags ?? []));
  const authors = new Set(posts.flatMap(({ front }) => front.authors ?? []));
  for (const kind of ["CATEGORY", "TAG", "AUTHOR"] as const) {
    for (const [slug, names] of Map.groupBy(posts.flatMap(terms[kind]), (name) =>
      config.slugOf(name, kind),
    )) {
      const [name = ""] = names;
      const tagged = kind !== "AUTHOR" && tags.has(name) ? tagPath(name) : "/";
      add(
        `${kind}_SAVE_AS`,
        kind === "AUTHOR" && authors.has(name) ? authorPath(name) : tagged,
        { slug, name },
        names.length,
      );
      addFeeds((format) => `${kind}_FEED_${format}`, tagged, { slug, name });
    }
  }
  return redirects;
}
