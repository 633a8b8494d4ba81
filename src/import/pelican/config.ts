import unidecode from "unidecode";
import { configOf } from "../folder/settings.ts";
import type { ReadOptions } from "../model.ts";
import { listOf, type Table, textOf } from "../site/fields.ts";
import { firstFile } from "../site/settings-file.ts";
import { readPost } from "../source-text.ts";
import { type Assignment, readAssignments } from "./python.ts";

const DEFAULTS: Table = {
  PATH: ".",
  PAGE_PATHS: ["pages"],
  ARTICLE_PATHS: [""],
  STATIC_PATHS: ["images"],
  CODE_DIR: "code",
  NOTEBOOK_DIR: "notebooks",
  DEFAULT_LANG: "en",
  DEFAULT_CATEGORY: "misc",
  USE_FOLDER_AS_CATEGORY: true,
  FILENAME_METADATA: "(?P<date>\\d{4}-\\d{2}-\\d{2}).*",
  ARTICLE_URL: "{slug}.html",
  ARTICLE_LANG_URL: "{slug}-{lang}.html",
  PAGE_URL: "pages/{slug}.html",
  PAGE_LANG_URL: "pages/{slug}-{lang}.html",
  TAG_SAVE_AS: "tag/{slug}.html",
  CATEGORY_SAVE_AS: "category/{slug}.html",
  AUTHOR_SAVE_AS: "author/{slug}.html",
  TAGS_SAVE_AS: "tags.html",
  CATEGORIES_SAVE_AS: "categories.html",
  AUTHORS_SAVE_AS: "authors.html",
  ARCHIVES_SAVE_AS: "archives.html",
  FEED_ALL_ATOM: "feeds/all.atom.xml",
  CATEGORY_FEED_ATOM: "feeds/{slug}.atom.xml",
  AUTHOR_FEED_ATOM: "feeds/{slug}.atom.xml",
  AUTHOR_FEED_RSS: "feeds/{slug}.rss.xml",
  TRANSLATION_FEED_ATOM: "feeds/all-{lang}.atom.xml",
  SLUG_REGEX_SUBSTITUTIONS: [
    ["[^\\w\\s-]", ""],
    ["\\A\\s*", ""],
    ["\\s*\\Z", ""],
    ["[-\\s]+", "-"],
  ],
};

export type Config = {
  file: string;
  /** A setting that Python computes is reported when it is asked for, and its default is given. */
  get(name: string): unknown;
  text(name: string): string | undefined;
  list(name: string): string[];
  /** Nothing for a pattern that JavaScript cannot read, which is reported. */
  regExp(name: string, pattern: string, flags?: string): RegExp | undefined;
  slugOf(text: string, of?: "TAG" | "CATEGORY" | "AUTHOR"): string;
};

export function readConfig({ source, report }: ReadOptions): Config {
  const file = configOf(source, ["pelicanconf.py", "pelican.conf.py", "settings.py"], "Pelican");
  const known = new Map<string, Assignment>();
  for (const one of [file, firstFile(source, ["publishconf.py"]) ?? []].flat()) {
    readAssignments(readPost(one, report) ?? "", one, known);
  }

  function refuse(name: string, why: string): undefined {
    report(
      known.get(name) ?? { file, line: 1 },
      `${name} was not read, since ${why}`,
      "write its value plainly, and import into a new folder",
    );
  }
  const get: Config["get"] = (name) =>
    (known.has(name) ? (known.get(name)?.value ?? refuse(name, "Python computes it")) : undefined) ??
    DEFAULTS[name];

  const regExp: Config["regExp"] = (name, pattern, flags) => {
    try {
      return new RegExp(
        pattern
          .replaceAll("(?P<", "(?<")
          .replaceAll("(?u)", "")
          .replaceAll("\\A", "^")
          .replaceAll("\\Z", "$"),
        flags,
      );
    } catch {
      return refuse(name, "only Python can read its pattern");
    }
  };

  const slugOf: Config["slugOf"] = (text, of) => {
    const name = known.has(`${of}_REGEX_SUBSTITUTIONS`)
      ? `${of}_REGEX_SUBSTITUTIONS`
      : "SLUG_REGEX_SUBSTITUTIONS";
    const isUnicode = get("SLUGIFY_USE_UNICODE");
    let slug = text.replace(/<[^<>]*>/g, "").normalize("NFKC");
    if (!isUnicode) slug = unidecode(slug);
    for (const [pattern, replacement] of [get(name)].flat().filter(Array.isArray)) {
      const wide = isUnicode ? String(pattern).replaceAll("[^\\w", "[^\\p{L}\\p{N}_") : String(pattern);
      const found = regExp(name, wide, wide === pattern ? "gi" : "giu");
      if (found) slug = slug.replace(found, String(replacement).replace(/\\(\d)/g, "$$$1"));
    }
    return (get("SLUGIFY_PRESERVE_CASE") ? slug : slug.toLowerCase()).trim();
  };
  return {
    file,
    get,
    regExp,
    slugOf,
    text: (name) => textOf(get(name) || ""),
    list: (name) => ([get(name)].flat().includes("") ? [""] : listOf(get(name) || [])),
  };
}
