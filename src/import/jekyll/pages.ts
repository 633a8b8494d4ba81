import { posix } from "node:path";
import { dateInPath } from "../../build/content/dates.ts";
import type { Field } from "../../build/content/front-matter-block.ts";
import type { SourceFile } from "../../build/content/scan.ts";
import { pathOfFile } from "../../common/paths.ts";
import { withOrigin } from "../liquid/links.ts";
import { commonFront, type Page } from "../liquid/page.ts";
import type { Report } from "../model.ts";
import { type Fields, listOf, openFields, textOf } from "../site/fields.ts";
import { readPost, splitPost } from "../source-text.ts";
import { type Config, defaultsOf } from "./config.ts";
import { urlOf } from "./permalink.ts";

/** Where a file stands: `inner` is its name under its collection's folder, and `above` the folders over that. */
export type Placed = SourceFile & { type: string; inner: string; above: string[]; isDraft: boolean };

export const MARKDOWN = /\.(md|markdown|mkd|mkdn|mkdown|mdown)$/i;
export const TEXT = new RegExp(`${MARKDOWN.source}|\\.(html?|textile)$`, "i");

const DATED_NAME = /^\d{4}-\d\d?-\d\d?-(.+)$/;
/** YAML takes such a time as UTC, unless it is in quotes. */
const YAML_TIME = /^date:[ \t]+\d{4}-\d\d?-\d\d?[T ]+\d\d?:\d\d:\d\d(\.\d+)?[ \t]*$/im;

/** Ruby reads a date that repeats its year after the time, and passes over the offset that follows. */
const withOneYear = (field: Field): Field =>
  field.key === "date" && typeof field.literal === "string"
    ? { ...field, literal: field.literal.replace(/^((\d{4})-.*:\d\d) \2\b.*/, "$1") }
    : field;

const titleOf = (slug: string): string =>
  slug
    .split("-")
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1).toLowerCase())
    .join(" ");

const termsOf = (fields: Fields, plural: string, singular: string): string[] => [
  ...fields.list(plural, /\s+/),
  ...fields.list(singular),
];

/** jekyll-feed's id: the folder of the post's URL, and its slug. */
const feedIdOf = (url: string, slug: string, { address }: Config): string =>
  withOrigin(pathOfFile(posix.join(posix.dirname(url), slug).slice(1)), address);

export function readPage(file: Placed, config: Config, report: Report): Page | undefined {
  const { absolute, name, type, inner } = file;
  const text = readPost(absolute, report);
  const split = text === undefined ? undefined : splitPost(absolute, text, report);
  if (text === undefined || !split) return undefined;
  const { timeZone, values } = config;
  const at = { file: absolute, line: 1 };
  const fields = openFields(
    absolute,
    [...defaultsOf(name, type, config), ...split.fields.map(withOneYear)],
    report,
  );

  const isPost = type === "posts";
  const stem = inner.replace(/\.[^./]*$/, "");
  const dated = type === "pages" ? undefined : DATED_NAME.exec(posix.basename(stem))?.[1];
  const slug = fields.text("slug") ?? dated ?? posix.basename(stem);
  const isUtc = YAML_TIME.test(text.slice(0, text.length - split.body.length));
  const date = fields.date(isUtc ? "UTC" : timeZone, "date") ?? dateInPath(posix.basename(stem), timeZone);
  const categories = [...file.above, ...termsOf(fields, "categories", "category")];
  const front = commonFront(fields, timeZone, report);
  const ending = TEXT.test(name) && !/\.htm$/.test(name) ? ".html" : posix.extname(name);
  const located = { type, stem, ending, slug, categories, permalink: fields.text("permalink") };
  // jekyll-polyglot puts each other language in a folder.
  const home =
    front.lang !== config.language &&
    listOf(values.languages).includes(front.lang ?? "") &&
    values.default_lang
      ? `/${front.lang}`
      : "";
  const url = home + urlOf({ ...located, date }, config);

  const isMisnamed = isPost && !dated && !file.isDraft;
  if (isMisnamed)
    report(
      at,
      "its name starts with no date, so Jekyll passed over it, and it is a draft",
      "publish it if you like",
    );
  const isHidden = !isPost && type !== "pages" && config.collections.get(type)?.output !== true;
  if (isHidden)
    report(at, `the collection ${type} had no pages, so this is a draft`, "publish it if you like");
  const draft = fields.flag("published") === false || file.isDraft || isMisnamed || isHidden;
  if (/\.textile$/i.test(name)) report(at, "Textile is not converted", "rewrite its markup in the new file");
  if (values.future === true && !draft && (date ?? 0) > Date.now())
    report(at, "its date is still to come, so it is held back until then", "give it an earlier date");
  const isPlaced = date !== undefined || !isPost;
  if (isPlaced && /:[a-z]/.test(url))
    report(at, `its URL ${url} holds an unknown placeholder`, "correct its `path`");

  // Ours is the only mark of an excerpt's end.
  const separator = fields.text("excerpt_separator") ?? textOf(values.excerpt_separator);
  const tags = [...termsOf(fields, "tags", "tag"), ...categories].flatMap((tag) => listOf(tag, /,/));
  return {
    ...file,
    kind: isPost ? "post" : "page",
    slug: isPost ? slug : url.replace(/(\/index)?\.html?$/, ""),
    // A draft's URL is not settled until it has a date.
    url: isPlaced ? url : "",
    front: {
      ...front,
      title: front.title ?? (type === "pages" ? undefined : titleOf(slug)),
      date,
      tags: [...new Set(tags)],
      draft,
      feedId: isPost && isPlaced ? feedIdOf(url, slug, config) : undefined,
    },
    fields,
    body: separator && isPost ? split.body.replace(separator, "<!--more-->") : split.body,
    linesAbove: split.linesAbove,
    isMarkdown: !/\.html?$/i.test(name),
    group:
      front.lang &&
      (fields.text("lang-ref", "ref", "translation_key", "page_id") ??
        (values.default_lang ? url.slice(home.length) : undefined)),
  };
}
