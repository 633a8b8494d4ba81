import { posix } from "node:path";
import { parseDate } from "../../build/content/dates.ts";
import { tagPath } from "../../common/paths.ts";
import { termsOf } from "../folder/pages.ts";
import type { Entry, Page, Redirects } from "../folder/site.ts";
import { strftime } from "../liquid/strftime.ts";
import type { Report } from "../model.ts";
import { type Fields, listOf, type Table, tableOf, textOf } from "../site/fields.ts";
import { laterPages } from "../site/tree/lists.ts";

export const DEFAULTS: Record<string, string> = {
  source_dir: "source",
  permalink: ":year/:month/:day/:title/",
  new_post_name: ":title.md",
  default_category: "uncategorized",
  tag_dir: "tags",
  category_dir: "categories",
  archive_dir: "archives",
  code_dir: "downloads/code",
};

const DATE_PARTS: Record<string, string> = {
  year: "%Y",
  month: "%m",
  day: "%d",
  i_month: "%-m",
  i_day: "%-d",
  hour: "%H",
  minute: "%M",
  second: "%S",
};

const PLACEHOLDER = /:(\w*[^_\W])/g;

/** Letter case stays, and only Latin letters lose their accents. */
const slugize = (text: string): string =>
  text
    .normalize("NFD")
    .replace(/(?<=[a-z])\p{M}+/giu, "")
    .normalize("NFC")
    .replace(/[\s~`!@#$%^&*()\-_+=[\]{}|\\;:"'<>,.?/]+/g, "-")
    .replace(/^-|-$/g, "");

/** What a file's name says, by the pattern in `new_post_name`. */
export function partsOfName(
  stem: string,
  pattern: string,
  timeZone: string,
): { title: string; date?: number } {
  const names: string[] = [];
  const source = pattern
    .replace(/\.\w+$/, "")
    .split(PLACEHOLDER)
    .map((part, index) => {
      if (index % 2 === 0) return RegExp.escape(part);
      names.push(part.replace(/^i_/, ""));
      return part === "year"
        ? "(\\d{4})"
        : part.startsWith("i_")
          ? "(\\d\\d?)"
          : part in DATE_PARTS
            ? "(\\d\\d)"
            : "(.+?)";
    });
  const found = new RegExp(`^${source.join("")}$`).exec(stem);
  const part = (name: string): string | undefined =>
    names.includes(name) ? found?.[names.indexOf(name) + 1] : undefined;
  const date = parseDate(`${part("year")}-${part("month")}-${part("day")}`, timeZone);
  return { title: part("title") ?? slugize(stem), date: "instant" in date ? date.instant : undefined };
}

function termSlug(name: string, map: unknown, config: Table): string {
  const slug = slugize(textOf(tableOf(map)[name]) ?? name);
  return [slug, slug.toLowerCase(), slug.toUpperCase()][Number(config.filename_case)] ?? slug;
}

/** Each category with its path. A plain list goes from parent to child, and a nested one holds several such. */
function categoriesOf(fields: Fields, config: Table): { name: string; slug: string }[] {
  const written = [fields.peek("categories") ?? fields.peek("category")].flat();
  return (written.some(Array.isArray) ? written : [written]).flatMap((chain) =>
    listOf(chain).map((name, index, names) => ({
      name,
      slug: names
        .slice(0, index + 1)
        .map((one) => termSlug(one, config.category_map, config))
        .join("/"),
    })),
  );
}

export function postPath(
  { fields, front }: Pick<Entry, "fields" | "front">,
  { title, hash }: Record<"title" | "hash", string>,
  config: Table,
  timeZone: string,
  report: Report,
): string {
  const date = front.date ?? Date.now();
  const known: Table = {
    title,
    hash,
    name: posix.basename(title),
    post_title: slugize(front.title ?? "").toLowerCase(),
    timestamp: Math.floor(date / 1000),
    category:
      categoriesOf(fields, config).at(-1)?.slug ?? config.default_category ?? DEFAULTS.default_category,
  };
  return (textOf(config.permalink) ?? DEFAULTS.permalink ?? "").replace(PLACEHOLDER, (_, key: string) => {
    const format = DATE_PARTS[key];
    if (format) return strftime(date, timeZone, format);
    const value = textOf(known[key]) ?? fields.text(key) ?? textOf(tableOf(config.permalink_defaults)[key]);
    if (value === undefined && !front.draft) {
      report(
        fields.placeOf(key),
        `its URL holds :${key}, which its front matter does not give`,
        "correct its `path`",
      );
    }
    return value ?? title;
  });
}

export function listRedirects(posts: readonly Page[], config: Table, timeZone: string): Redirects {
  const folder = (key: string): string => `/${textOf(config[key]) ?? DEFAULTS[key]}/`.replace(/\/+/g, "/");
  const [tags, categories, archive] = [folder("tag_dir"), folder("category_dir"), folder("archive_dir")];
  const lists = posts.flatMap(
    ({ fields, front }): Redirects => [
      ...["", "%Y/", "%Y/%m/"].map((format): Redirects[number] => [
        archive + strftime(front.date ?? 0, timeZone, format),
        "/archive/",
      ]),
      ...[...termsOf(fields, "tags"), ...termsOf(fields, "tag")].map((name): Redirects[number] => [
        `${tags}${termSlug(name, config.tag_map, config)}/`,
        tagPath(name),
      ]),
      ...categoriesOf(fields, config).map(({ name, slug }): Redirects[number] => [
        `${categories}${slug}/`,
        tagPath(name),
      ]),
    ],
  );
  const size = Number(config.per_page ?? 10);
  const word = textOf(config.pagination_dir) ?? "page";
  const paged = [...Map.groupBy(lists, ([from]) => from)].flatMap(([from, all]) =>
    [from, ...laterPages(from, word, all.length, size)].map((path): Redirects[number] => [
      path,
      all[0]?.[1] ?? "/",
    ]),
  );
  const feed = tableOf(config.feed);
  const types = feed.type ? listOf(feed.type) : ["atom"];
  const feeds = types.map((type, index): Redirects[number] => [
    `/${listOf(feed.path)[index] ?? `${type}.xml`}`,
    type === "atom" ? "/feed.xml" : "/rss.xml",
  ]);
  return [...feeds, [tags, "/tags/"], [categories, "/tags/"], ...paged];
}
