import * as v from "valibot";
import type { Position, Reporter } from "../../common/diagnostic.ts";
import { oneLine } from "../../common/text.ts";
import { federateAs, languageTag } from "../../config/values.ts";
import { pathProblem } from "../paths.ts";
import type { Field } from "./front-matter-block.ts";

const text = v.pipe(
  v.string("must be text"),
  v.transform((value) => oneLine(value).normalize("NFC")),
);

const asFlag = (value: unknown): unknown =>
  typeof value !== "string"
    ? value
    : /^(true|yes|on|1)$/i.test(value)
      ? true
      : /^(false|no|off|0)$/i.test(value)
        ? false
        : value.toLowerCase();

const flag = v.pipe(v.unknown(), v.transform(asFlag), v.boolean("must be true or false"));

const path = v.pipe(
  text,
  v.check(
    (value) => !pathProblem(value),
    (issue) => pathProblem(issue.input) ?? "",
  ),
);

/** One string serves as a list, cut at `separator` if there is one. */
function listOf(item: v.GenericSchema<string>, separator?: RegExp): v.GenericSchema<unknown, string[]> {
  return v.pipe(
    v.unknown(),
    v.transform((value) =>
      typeof value === "string" ? (separator ? value.split(separator) : [value]) : value,
    ),
    v.array(v.nullable(item, ""), "must be a list, such as [one, two]"),
    v.transform((items) => [...new Set(items.filter(Boolean))]),
  );
}

const FIELDS = {
  title: text,
  date: text,
  updated: text,
  description: text,
  tags: listOf(text, /,/),
  authors: listOf(text),
  lang: languageTag,
  image: text,
  draft: flag,
  slug: path,
  path,
  aliases: listOf(path),
  id: text,
  federate: v.pipe(
    v.unknown(),
    v.transform(asFlag),
    v.union([v.literal(true), federateAs], federateAs.message),
  ),
  announce: flag,
  feedId: text,
  contentWarning: text,
  series: v.pipe(
    listOf(text),
    v.maxLength(1, "must be one name"),
    v.transform(([name]) => name),
  ),
  part: v.pipe(text, v.decimal("must be a number"), v.transform(Number)),
  translationOf: text,
  license: text,
  toc: flag,
  pinned: flag,
  comments: flag,
  inReplyTo: text,
};

export type FrontMatterKey = keyof typeof FIELDS;
export type FrontMatter = { [Key in FrontMatterKey]?: v.InferOutput<(typeof FIELDS)[Key]> };

export type CheckedFrontMatter = {
  meta: FrontMatter;
  /** Keys that mean nothing to us, for the theme. */
  extra: Record<string, unknown>;
  positions: Record<string, Position>;
};

export const FRONT_MATTER_KEYS = Object.keys(FIELDS) as FrontMatterKey[];

/** `Draft`, `content_warning` and `feed-id` are the keys that they look like. */
const loosely = (key: string): string => key.toLowerCase().replace(/[-_\s]/g, "");
const KEYS = new Map(FRONT_MATTER_KEYS.map((key) => [loosely(key), key]));

/** Checks each field on its own, so that one mistake does not hide the next. */
export function checkFrontMatter(fields: readonly Field[], report: Reporter): CheckedFrontMatter {
  const meta: Record<string, unknown> = {};
  const extra: [string, unknown][] = [];
  const positions = new Map<string, Position>();
  for (const field of fields) {
    const key = KEYS.get(loosely(field.key));
    if (key && positions.has(key)) report.error(field.at, `"${key}" is given twice`, "keep one of them");
    positions.set(key ?? field.key, field.at);
    if (!key) {
      extra.push([field.key, field.value]);
      continue;
    }
    const written = typeof field.literal === "string" ? field.literal.trim() : field.literal;
    if (written === null || written === "") continue;
    const result = v.safeParse(FIELDS[key], written);
    if (result.success) meta[key] = result.output;
    else
      report.error(
        field.at,
        `"${key}" cannot be ${result.issues[0].received}`,
        `it ${result.issues[0].message}`,
      );
  }
  // Through JSON, so that a theme sees the same values whether or not they were stored in between.
  return {
    meta,
    extra: JSON.parse(JSON.stringify(Object.fromEntries(extra))),
    positions: Object.fromEntries(positions),
  };
}
