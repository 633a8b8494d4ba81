import * as v from "valibot";
import type { Diagnostic, Position, Reporter } from "../../common/diagnostic.ts";
import { reporterFor } from "../../common/diagnostic.ts";
import { aliasProblem, pathProblem } from "../../common/paths.ts";
import { suggest } from "../../common/suggest.ts";
import { oneLine } from "../../common/text.ts";
import { configFileIn, positionOfSetting } from "../../config/load.ts";
import type { Config } from "../../config/schema.ts";
import { federateAs, languageTag } from "../../config/values.ts";
import { isSynonym, isTable, loosely, translateFields } from "./foreign-keys.ts";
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

function checked(problemOf: (written: string) => string | undefined): v.GenericSchema<string> {
  return v.pipe(
    text,
    v.check(
      (value) => !problemOf(value),
      (issue) => problemOf(issue.input) ?? "",
    ),
  );
}

const path = checked(pathProblem);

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
  tags: v.pipe(
    v.unknown(),
    v.transform((value) => (Array.isArray(value) ? value.flat(2) : value)),
    listOf(text, /,/),
  ),
  authors: listOf(text),
  lang: languageTag,
  image: v.pipe(
    v.unknown(),
    v.transform((value) =>
      isTable(value) ? (value.src ?? value.path ?? value.url ?? value.image ?? value) : value,
    ),
    text,
  ),
  draft: flag,
  slug: path,
  path,
  aliases: listOf(checked((alias) => (/^\/|:\/\/|^\S*\/\S*$/.test(alias) ? aliasProblem(alias) : undefined))),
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
  unlisted: flag,
  noindex: flag,
  canonical: v.pipe(text, v.regex(/^(https?:\/\/|\/)\S*$/, "must be an address")),
};

/** Themes had these for themselves, so they still get them, and a value that we cannot read is no error. */
const SHARED_KEYS = ["unlisted", "noindex", "canonical"];

export type FrontMatterKey = keyof typeof FIELDS;
export type FrontMatter = { [Key in FrontMatterKey]?: v.InferOutput<(typeof FIELDS)[Key]> };

export type CheckedFrontMatter = {
  meta: FrontMatter;
  /** Keys that are not ours, for the theme. */
  extra: Record<string, unknown>;
  /** Every key as it was written, for plugins. */
  matter: Record<string, unknown>;
  positions: Record<string, Position>;
};

export const FRONT_MATTER_KEYS = Object.keys(FIELDS) as FrontMatterKey[];

const KEYS = new Map(FRONT_MATTER_KEYS.map((key) => [loosely(key), key]));

/** Ours, or another generator's name for one of ours. */
export const isFrontMatterKey = (key: string): boolean => KEYS.has(loosely(key)) || isSynonym(key);

/** Undefined for a value that is empty or was reported. */
function checkField(key: FrontMatterKey, field: Field, complain: Reporter["error"]): unknown {
  const written = typeof field.literal === "string" ? field.literal.trim() : field.literal;
  if (written === null || written === "") return undefined;
  const result = v.safeParse(FIELDS[key], written);
  if (result.success) return result.output;
  const [{ received, message }] = result.issues;
  complain(field.at, `"${field.key}" cannot be ${received}`, `it ${message}`);
  return undefined;
}

/** As the cache will give them back, so that a date is text in every build. */
function asJson(fields: readonly Field[]): Record<string, unknown> {
  return JSON.parse(JSON.stringify(Object.fromEntries(fields.map(({ key, value }) => [key, value]))));
}

/** Checks each field on its own, so that one mistake does not hide the next. `ownKeys` is the config's `frontMatter`. */
export function checkFrontMatter(
  fields: readonly Field[],
  report: Reporter,
  ownKeys: Record<string, string> = {},
): CheckedFrontMatter {
  const meta = new Map<string, unknown>();
  const others = fields.filter(({ key }) => !KEYS.has(loosely(key)));
  const positions = new Map<string, Position>();
  for (const field of fields) {
    const key = KEYS.get(loosely(field.key));
    if (key && positions.has(key)) report.error(field.at, `"${key}" is given twice`, "keep one of them");
    positions.set(key ?? field.key, field.at);
    const value = key && checkField(key, field, SHARED_KEYS.includes(key) ? report.warning : report.error);
    if (key && value !== undefined) meta.set(key, value);
  }
  // Our own key wins, lists add up, and either way of holding a post back holds it.
  const renamed = fields.flatMap((field) =>
    Object.hasOwn(ownKeys, field.key) ? { ...field, ours: ownKeys[field.key] ?? "" } : [],
  );
  for (const field of [
    ...renamed,
    ...translateFields(
      others.filter(({ key }) => !Object.hasOwn(ownKeys, key)),
      report,
    ),
  ]) {
    const key = KEYS.get(loosely(field.ours));
    const own = meta.get(key ?? "");
    const adds = key === "tags" || key === "aliases";
    if (!key || (own !== undefined && !adds && key !== "draft")) continue;
    // A warning, since a theme may mean something else by this key.
    const value = checkField(key, field, report.warning);
    if (value === undefined) continue;
    meta.set(key, adds ? [...new Set([own ?? [], value].flat())] : value);
    if (own === undefined) positions.set(key, field.at);
  }
  // Through JSON, so that a theme sees the same values whether or not they were stored in between.
  return {
    meta: Object.fromEntries(meta),
    extra: asJson([...others, ...fields.filter(({ key }) => SHARED_KEYS.includes(loosely(key)))]),
    matter: asJson(fields),
    positions: Object.fromEntries(positions),
  };
}

/** The config's `frontMatter` may name only keys that we read. */
export function checkOwnKeys({ frontMatter }: Config, root: string, diagnostics: Diagnostic[]): void {
  for (const [key, ours] of Object.entries(frontMatter).filter(([, name]) => !KEYS.has(loosely(name)))) {
    const meant = suggest(ours, FRONT_MATTER_KEYS);
    reporterFor(configFileIn(root) ?? "", diagnostics).error(
      positionOfSetting(root, ["frontMatter", key]),
      `"${ours}" is no key of the front matter`,
      meant ? `did you mean "${meant}"?` : `use one of ${FRONT_MATTER_KEYS.join(", ")}`,
    );
  }
}
