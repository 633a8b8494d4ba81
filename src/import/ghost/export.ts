// Ghost's JSON export, from version 0.4 on, as plain records. Only the fields named here are ever read:
// the file also holds e-mail addresses, password hashes and keys.
import { parseDate } from "../../build/content/dates.ts";
import { positionAt } from "../../common/diagnostic.ts";
import { messageOf, UserError } from "../../common/errors.ts";
import { linesIn } from "../../common/text.ts";
import type { Place, Report } from "../model.ts";
import { readExport } from "../source-text.ts";
import { withoutMailHost } from "../wordpress/export.ts";

export type Row = Record<string, unknown>;
export type Term = { name: string; slug: string };

/** `row` is the post with its `posts_meta`. */
export type Post = { row: Row; at: Place; tags: Term[]; authors: Term[] };

export type Export = {
  posts: Post[];
  /** Before 1.0, feeds named a post by its `uuid`. */
  isBeforeOne: boolean;
  /** The first of these settings that has a value. */
  setting(...keys: string[]): string;
};

const FIX = "export the content again in Ghost's settings, and name the .json file";

export const textAt = (row: Row, key: string): string =>
  typeof row[key] === "string" || typeof row[key] === "number" ? String(row[key]) : "";

/** SQLite and MySQL give 1 for true. */
export const isSet = (value: unknown): boolean => /^(true|1)$/i.test(String(value));

export const rowsOf = (list: unknown): Row[] => (Array.isArray(list) ? list.map((row) => Object(row)) : []);

/** Milliseconds in old versions, and later a text in UTC. */
export function instantAt(row: Row, key: string): number | undefined {
  const written = textAt(row, key);
  if (/^-?\d{11,14}$/.test(written)) return Number(written);
  const date = written ? parseDate(written, "UTC") : undefined;
  return date && "instant" in date ? date.instant : undefined;
}

function parse(text: string, file: string): Row {
  if (!/^\s*\{/.test(text)) throw new UserError(`${file} is not a Ghost export`, FIX);
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's message may quote the text, and so a secret.
    const offset = /position (\d+)/.exec(messageOf(error))?.[1];
    const { line, column } = positionAt(text, Number(offset ?? text.length));
    const why = /\}\s*$/.test(text.slice(-100)) ? "is not valid JSON" : "was cut short";
    throw new UserError(`${file}${offset ? `:${line}:${column}` : ""}: the export ${why}`, FIX);
  }
}

function linesOfSlugs(text: string): Map<string, number> {
  const lines = new Map<string, number>();
  let [line, done] = [1, 0];
  for (const { 1: slug = "", index } of text.matchAll(/"slug"\s*:\s*"([^"]*)"/g)) {
    line += linesIn(text.slice(done, index));
    done = index;
    if (!lines.has(slug)) lines.set(slug, line);
  }
  return lines;
}

export function readGhostExport(file: string, report: Report): Export {
  const text = readExport(file, report);
  const top = parse(text, file);
  const { meta, data }: Row = rowsOf(top.db)[0] ?? top;
  const tables: Row = Object(data);
  if (!Array.isArray(tables.posts))
    throw new UserError(`${file} is not a Ghost export: it has no table of posts`, FIX);

  const by = (table: string, key: string): Map<string, Row[]> =>
    Map.groupBy(rowsOf(tables[table]), (row) => textAt(row, key));
  const [tags, users, metas] = [by("tags", "id"), by("users", "id"), by("posts_meta", "post_id")];
  const [tagLinks, authorLinks] = [by("posts_tags", "post_id"), by("posts_authors", "post_id")];
  const linked = (links: Row[], key: string, table: Map<string, Row[]>): Row[] =>
    links
      .toSorted((a, b) => Number(a.sort_order ?? 0) - Number(b.sort_order ?? 0))
      .flatMap((link) => table.get(textAt(link, key)) ?? []);
  const termOf = (row: Row): Term => ({ name: textAt(row, "name").trim(), slug: textAt(row, "slug") });
  const lines = linesOfSlugs(text);

  const posts = rowsOf(tables.posts).map((own, index): Post => {
    if (!textAt(own, "slug") && !textAt(own, "title")) {
      throw new UserError(`${file}: post ${index + 1} of the export has neither a slug nor a title`, FIX);
    }
    const id = textAt(own, "id");
    return {
      row: { ...metas.get(id)?.[0], ...own },
      at: { file, line: lines.get(textAt(own, "slug")) ?? 1 },
      tags: linked(tagLinks.get(id) ?? [], "tag_id", tags)
        .filter((tag) => tag.visibility !== "internal")
        .map(termOf)
        .filter(({ name }) => name && !name.startsWith("#")),
      authors: linked(authorLinks.get(id) ?? [own], "author_id", users)
        .map(termOf)
        // Ghost makes the slug from the name, so it would give an e-mail address away too.
        .map(({ name, slug }) => ({
          name: withoutMailHost(name),
          slug: name === withoutMailHost(name) ? slug : "",
        }))
        .filter(({ name }) => name),
    };
  });
  const settings = by("settings", "key");
  return {
    posts,
    isBeforeOne: /^0(\d\d|\.)/.test(textAt(Object(meta), "version")),
    setting: (...keys) => keys.map((key) => String(settings.get(key)?.[0]?.value ?? "")).find(Boolean) ?? "",
  };
}
