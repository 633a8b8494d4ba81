// Jekyll's rules for URLs.
import { posix } from "node:path";
import { own } from "../liquid/expression.ts";
import { strftime } from "../liquid/strftime.ts";
import { textOf } from "../site/fields.ts";
import type { Config } from "./config.ts";

const STYLES: Record<string, string> = {
  date: "/:categories/:year/:month/:day/:title:output_ext",
  pretty: "/:categories/:year/:month/:day/:title/",
  ordinal: "/:categories/:year/:y_day/:title:output_ext",
  weekdate: "/:categories/:year/W:week/:short_day/:title:output_ext",
  none: "/:categories/:title:output_ext",
};

const DATE_PARTS: Record<string, string> = {
  year: "%Y",
  short_year: "%y",
  month: "%m",
  i_month: "%-m",
  short_month: "%b",
  long_month: "%B",
  day: "%d",
  i_day: "%-d",
  y_day: "%j",
  w_year: "%G",
  week: "%V",
  w_day: "%u",
  short_day: "%a",
  long_day: "%A",
  hour: "%H",
  minute: "%M",
  second: "%S",
};

const hyphenate = (text: string, others: RegExp): string => text.replace(others, "-").replace(/^-|-$/g, "");

export const slugOf = (text: string): string => hyphenate(text, /[^\p{M}\p{L}\p{Nd}]+/gu).toLowerCase();

export type Located = {
  /** `pages`, `posts` or a collection. */
  type: string;
  /** Under its collection's folder, without its ending. */
  stem: string;
  ending: string;
  slug: string;
  categories: string[];
  date?: number;
  permalink?: string;
};

export const isStyleOrPattern = (permalink: string): boolean =>
  Object.hasOwn(STYLES, permalink) || permalink.includes(":");

function patternOf({ type, stem, ending }: Located, { values, collections }: Config): string {
  const style = textOf(values.permalink) ?? "date";
  const ofPosts = own(STYLES, style) ?? style;
  const end = /(\/|:output_ext)$/.exec(ofPosts)?.[0] ?? "";
  if (type !== "pages") {
    const ofCollection = textOf(collections.get(type)?.permalink);
    return ofCollection ?? (type === "posts" ? ofPosts : `/:collection/:path${end}`);
  }
  if (ending !== ".html") return "/:path/:basename:output_ext";
  return posix.basename(stem) === "index" ? "/:path/" : `/:path/:basename${end}`;
}

/** Not percent-encoded. A placeholder that Jekyll does not have stays. */
export function urlOf(page: Located, config: Config): string {
  const { type, stem, slug, categories, date } = page;
  const parts: Record<string, string> = {
    collection: type,
    path: type === "pages" ? posix.dirname(stem).replace(/^\.$/, "") : stem,
    basename: posix.basename(stem),
    name: slugOf(posix.basename(stem)),
    title: hyphenate(slug, /[^\p{M}\p{L}\p{Nd}._~!$&'()+,;=@]+/gu),
    slug: slugOf(slug),
    categories: [...new Set(categories.map((one) => one.toLowerCase()))].join("/"),
    slugified_categories: [...new Set(categories.map(slugOf))].join("/"),
    output_ext: page.ending,
  };
  const valueFor = (key: string): string | undefined => {
    const format = own(DATE_PARTS, key);
    return format && date !== undefined ? strftime(date, config.timeZone, format) : own(parts, key);
  };
  // In `:year_:title`, the underscore is text.
  const filled = (page.permalink ?? patternOf(page, config)).replace(
    /:([a-z_]*[a-z])/g,
    (written, key: string) => valueFor(key) ?? written,
  );
  return posix.join("/", filled.replaceAll("..", "/"));
}
