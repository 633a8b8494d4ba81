import { parseDate } from "../../build/content/dates.ts";
import { loosely } from "../../build/content/foreign-keys.ts";
import type { Field } from "../../build/content/front-matter-block.ts";
import { FILE_START } from "../../common/diagnostic.ts";
import type { Place, Report } from "../model.ts";

export type Table = Record<string, unknown>;

export const isTable = (value: unknown): value is Table =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);

export const tableOf = (value: unknown): Table => (isTable(value) ? value : {});

/** Nothing for what is empty, or is not a single value. */
export function textOf(value: unknown): string | undefined {
  if (value instanceof Date) return value.toISOString();
  return (/^(string|number|boolean)$/.test(typeof value) && String(value).trim()) || undefined;
}

/** One string serves as a list, cut at `separator` if there is one. A table stands for its `name`. */
export function listOf(value: unknown, separator?: RegExp): string[] {
  const items = typeof value === "string" && separator ? value.split(separator) : [value].flat();
  return items.flatMap((item) => textOf(isTable(item) ? item.name : item) ?? []);
}

/** Values that a post inherits, as fields. */
export const asFields = (table: Table): Field[] =>
  Object.entries(table).map(([key, value]) => ({ key, value, literal: value, at: FILE_START }));

/**
 * Old front matter. Keys match in any letter case. What is asked for counts as used, unless it cannot be read:
 * then it is reported, and stays in `rest`.
 */
export type Fields = {
  /** Does not count as a use. */
  peek(key: string): unknown;
  take(key: string): unknown;
  placeOf(key: string): Place;
  /** Of several keys, the first that has a value counts. */
  text(...keys: string[]): string | undefined;
  flag(key: string): boolean | undefined;
  date(timeZone: string, ...keys: string[]): number | undefined;
  list(key: string, separator?: RegExp): string[];
  /** Every key, as templates saw it. Does not count as a use. */
  all(): Table;
  /** What nobody used: a document's `extra`. */
  rest(): Table;
};

/** Where a key is given twice the later one counts, so inherited fields come first. */
export function openFields(file: string, fields: readonly Field[], report: Report): Fields {
  const byKey = new Map(fields.map((field) => [loosely(field.key), field]));
  const used = new Set<Field>();
  const find = (key: string): Field | undefined => byKey.get(loosely(key));
  const placeOf = (key: string): Place => ({ file, line: find(key)?.at.line ?? 1 });

  function first<T>(keys: string[], convert: (field: Field) => T | undefined): T | undefined {
    for (const field of keys.flatMap((key) => find(key) ?? [])) {
      const isEmpty = (field.literal ?? "") === "";
      const value = isEmpty ? undefined : convert(field);
      if (isEmpty || value !== undefined) used.add(field);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  function refuse({ key }: Field, cause: string, fix = "set it in the new file"): undefined {
    report(placeOf(key), `"${key}" was not used: ${cause}`, fix);
  }

  return {
    placeOf,
    peek: (key) => find(key)?.value,
    take: (key) => first([key], ({ value }) => value),
    text: (...keys) => first(keys, (field) => textOf(field.literal) ?? refuse(field, "it is not text")),
    list: (key, separator) =>
      first([key], (field) => {
        const list = listOf(field.literal, separator);
        return list.length === 0 && isTable(field.literal) ? refuse(field, "it is not a list") : list;
      }) ?? [],
    flag: (key) =>
      first([key], (field) => {
        const word = textOf(field.literal) ?? "";
        if (/^(true|yes|on|1)$/i.test(word)) return true;
        return /^(false|no|off|0)$/i.test(word) ? false : refuse(field, "it is neither true nor false");
      }),
    date: (timeZone, ...keys) =>
      first(keys, (field) => {
        const result = parseDate(textOf(field.literal) ?? "", timeZone);
        return "instant" in result ? result.instant : refuse(field, result.cause, result.fix);
      }),
    all: () => Object.fromEntries(fields.map(({ key, value }) => [key, value])),
    rest: () =>
      Object.fromEntries(
        [...byKey.values()].filter((field) => !used.has(field)).map(({ key, value }) => [key, value]),
      ),
  };
}
