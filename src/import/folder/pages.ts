import { parseDate } from "../../build/content/dates.ts";
import { loosely } from "../../build/content/foreign-keys.ts";
import type { Field } from "../../build/content/front-matter-block.ts";
import type { SourceFile } from "../../build/content/scan.ts";
import { draftMarkIn } from "../../build/content/visibility/draft-marks.ts";
import { commonFront } from "../liquid/page.ts";
import type { Report } from "../model.ts";
import { asFields, type Fields, isTable, openFields, textOf } from "../site/fields.ts";
import type { Page, Site } from "./site.ts";

function pictureOf(fields: Fields, key: string): string | undefined {
  const value = fields.peek(key);
  if (isTable(value)) return textOf(value.src ?? value.url ?? value.path);
  return typeof value === "string" ? fields.text(key) : undefined;
}

/** Lists may be nested, as Hexo's categories are. */
export function termsOf(fields: Fields, key: string, separator?: RegExp): string[] {
  const value = fields.peek(key);
  const isNested = Array.isArray(value) && value.some(Array.isArray);
  if (!isNested) return fields.list(key, separator);
  return [fields.take(key)].flat(3).flatMap((term) => textOf(term) ?? []);
}

/** JavaScript and Python take dates that we refuse, such as `03/04/2024`, and both read the month first. */
function withPlainDate(field: Field, keys: readonly string[]): Field {
  const written = textOf(field.literal) ?? "";
  const isRefused =
    keys.includes(loosely(field.key)) && /\d{4}/.test(written) && !("instant" in parseDate(written, "UTC"));
  const wallTime = isRefused ? Date.parse(`${written} UTC`) : Number.NaN;
  return Number.isNaN(wallTime)
    ? field
    : { ...field, literal: new Date(wallTime).toISOString().slice(0, 19) };
}

export function readPage(file: SourceFile, site: Site, report: Report): Page | undefined {
  const split = site.split(file);
  if (!split) return undefined;
  const { keys, settings, tagSeparator } = site;
  const dated = [...keys.date, ...keys.updated].map(loosely);
  const fields = openFields(
    file.absolute,
    split.fields.map((field) => withPlainDate(field, dated)),
    report,
  );
  // `published` is a date in some themes, and a flag in others.
  const dateKeys = keys.date.filter((key) => !/^(true|false)$/.test(String(fields.peek(key))));
  const front = {
    ...commonFront(fields, settings.timezone, report),
    date: fields.date(settings.timezone, ...dateKeys),
    updated: fields.date(settings.timezone, ...keys.updated),
    description: fields.text(...keys.description),
    image: keys.image
      .values()
      .map((key) => pictureOf(fields, key))
      .find(Boolean),
    tags: [...new Set(keys.tags.flatMap((key) => termsOf(fields, key, tagSeparator)))],
    draft: fields.flag("draft"),
  };
  const entry = { ...file, ...split, fields, front, isMarkdown: !/\.(html?|rst)$/i.test(file.name) };
  const place = site.place(entry);

  // Decided here, and not left to the build, so that no file of such a page is made public.
  const mark = !front.draft && draftMarkIn(asFields(fields.rest()), front.draft);
  const isUnclearDraft = front.draft === undefined && "draft" in fields.rest();
  if (mark && mark.kind !== "marked") {
    report(
      { file: file.absolute, line: 1 },
      `it is a draft now, because ${mark.reason}`,
      "publish it if it was public",
    );
  }
  front.draft ||= Boolean(mark) || isUnclearDraft;
  return { ...entry, ...place };
}
