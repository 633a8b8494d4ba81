import type { Reporter } from "../../common/diagnostic.ts";
import { oneLine } from "../../common/text.ts";
import type { Field } from "./front-matter-block.ts";

/** `Draft`, `content_warning` and `feed-id` are the keys that they look like. */
export const loosely = (key: string): string => key.toLowerCase().replace(/[-_\s]/g, "");

/** Other generators' names for our keys. Where a post has several for one value, the first here counts. */
const SYNONYMS = new Map(
  Object.entries({
    path: ["permalink", "url"],
    aliases: ["redirectfrom"],
    tags: ["tag", "categories", "category"],
    description: ["summary"],
    date: ["pubdate", "publishdate"],
    updated: ["lastmod", "lastmodifiedat", "updateddate", "modified"],
    canonical: ["canonicalurl"],
    authors: ["author"],
  }).flatMap(([ours, theirs]) => theirs.map((name) => [name, ours] as const)),
);

export const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const nameOf = (person: unknown): unknown => (isTable(person) ? person.name : person);

export const isSynonym = (key: string): boolean => SYNONYMS.has(loosely(key));

const isNested = (value: unknown): value is unknown[] => Array.isArray(value) && value.some(Array.isArray);

/**
 * Hexo's nested categories, and `excerpt`. They stay apart from the checked front matter, whose hash would otherwise
 * change with an upgrade, and send followers an Update.
 */
export function laterReadings(extra: Record<string, unknown>): { tags: string[]; description?: string } {
  const nested = Object.entries(extra).flatMap(([key, value]) =>
    SYNONYMS.get(loosely(key)) === "tags" && isNested(value) ? value.flat(3) : [],
  );
  const { excerpt } = extra;
  return {
    tags: nested.filter((tag) => tag && !isTable(tag)).map(String),
    description: (typeof excerpt === "string" && oneLine(excerpt)) || undefined,
  };
}

/** A field under the name of our key, with the name that the author wrote. */
export type Translated = Field & { ours: string };

function translate(field: Field, report: Reporter): Translated[] {
  const name = loosely(field.key);
  const { literal } = field;
  const as = (ours: string, value = literal): Translated[] => [{ ...field, ours, literal: value }];
  if (name === "taxonomies" && isTable(literal)) {
    return Object.entries(literal).flatMap(([key, terms]) => {
      const ours = SYNONYMS.get(loosely(key)) ?? loosely(key);
      return ["tags", "authors", "series"].includes(ours) ? as(ours, terms) : [];
    });
  }
  if (name === "published") {
    const word = String(literal).trim();
    if (/^(false|no|off|0)$/i.test(word)) return as("draft", "true");
    return /\d{4}/.test(word) ? as("date") : [];
  }
  const ours = SYNONYMS.get(name);
  // `laterReadings` has these.
  if (ours === "tags" && isNested(literal)) return [];
  if (ours === "authors") return as(ours, [literal].flat().map(nameOf));
  if (ours !== "path") return ours ? as(ours) : [];

  // On a link blog, `url` is what the post is about.
  if (typeof literal !== "string" || /^([a-z][a-z\d+.-]*:|\/\/)/i.test(literal)) return [];
  if (name === "permalink" && /^false$/i.test(literal)) return as("draft", "true");
  if (!/(^|\/):[a-z]|\{[{%]/i.test(literal)) return as(ours);
  report.warning(
    field.at,
    `"${field.key}" holds a pattern, which is not filled in`,
    "write the path itself, or set `permalink` in the config",
  );
  return [];
}

/** What fields that mean nothing to us under their own names mean in Jekyll, Hugo, Zola, Eleventy and Astro. */
export function translateFields(fields: readonly Field[], report: Reporter): Translated[] {
  const order = [...SYNONYMS.keys()];
  const rank = ({ key }: Field): number => order.indexOf(loosely(key));
  return fields.toSorted((a, b) => rank(a) - rank(b)).flatMap((field) => translate(field, report));
}
