// A page of a Jekyll or Eleventy site, between reading its front matter and converting its text.
import type { SourceFile } from "../../build/content/scan.ts";
import { isLanguage } from "../../words/language.ts";
import type { ImportedFront, Report } from "../model.ts";
import { type Fields, isTable, textOf } from "../site/fields.ts";

export type Page = SourceFile & {
  kind: "post" | "page";
  /** For the new file's name. */
  slug: string;
  /** As the old engine gave it, without the base. Empty for a draft that has none yet. */
  url: string;
  front: ImportedFront;
  fields: Fields;
  body: string;
  linesAbove: number;
  isMarkdown: boolean;
  /** Shared by translations of one another. */
  group?: string;
};

function languageOf(fields: Fields, report: Report): string | undefined {
  const key = ["lang", "language", "locale"].find((one) => textOf(fields.peek(one)));
  const tag = key && textOf(fields.peek(key))?.replace("_", "-");
  if (!key || !tag) return undefined;
  if (isLanguage(tag)) return fields.text(key) && tag;
  report(fields.placeOf(key), `"${tag}" is no language tag, and was not used`, "set `lang` in the new file");
  return undefined;
}

/** The keys that the themes and plugins of both engines agree on. */
export function commonFront(fields: Fields, timeZone: string, report: Report): ImportedFront {
  const picture = fields.peek("image");
  fields.take("layout");
  return {
    title: fields.text("title"),
    updated: fields.date(timeZone, "last_modified_at", "updated", "modified"),
    description: fields.text("description", "excerpt", "summary"),
    authors: [...new Set([...fields.list("author"), ...fields.list("authors")])],
    lang: languageOf(fields, report),
    image: isTable(picture) ? textOf(picture.path ?? picture.src) : fields.text("image"),
    series: typeof fields.peek("series") === "string" ? fields.text("series") : undefined,
    toc: fields.flag("toc"),
    comments: typeof fields.peek("comments") === "boolean" ? fields.flag("comments") : undefined,
    aliases: [...fields.list("redirect_from"), ...fields.list("aliases")],
  };
}

/** Our feed of the same format, if the template makes a feed. */
export function feedMadeBy(template: string): string | undefined {
  if (/<feed[\s>]/.test(template)) return "/feed.xml";
  if (/<rss[\s>]/.test(template)) return "/rss.xml";
  return template.includes("jsonfeed.org/version") ? "/feed.json" : undefined;
}

/** The config's `permalink`, so that new posts get URLs like most of the old ones. */
export function usualPermalink(pages: readonly Page[]): string | undefined {
  const patterns = pages
    .filter(({ kind, front }) => kind === "post" && !front.draft)
    .map(({ url }) =>
      url
        .replace(/[^/]+?(\.html|\/)?$/, (_, end = "/") => `:slug${end}`)
        .replace(/\/\d{4}\//, "/:year/")
        .replace(/:year\/\d\d\//, ":year/:month/")
        .replace(/:month\/\d\d\//, ":month/:day/"),
    );
  const [most] = [...Map.groupBy(patterns, String)].sort(([, a], [, b]) => b.length - a.length);
  return most && most[1].length * 2 >= patterns.length ? most[0] : undefined;
}
