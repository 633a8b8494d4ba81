// Hugo's rules for URLs. Paths here are not percent-encoded until `encoded`.
import { posix } from "node:path";
import { decodePath, pathOfFile } from "../../common/paths.ts";
import { isTable, tableOf, textOf } from "../site/fields.ts";
import { isOn, type Language, valueAt } from "./config.ts";

/** What a URL is made of. */
export type Addressed = {
  kind: "page" | "section" | "taxonomy" | "term";
  /** Its place in the tree: `blog/2024/tea`. */
  name: string;
  /** The sections that it is in, from the top. */
  sections: string[];
  title?: string;
  slug?: string;
  url?: string;
  /** The date as a clock showed it, held as if that were UTC. */
  wallTime?: Date;
};

export const encoded = (path: string): string => pathOfFile(decodePath(path).replace(/^\//, ""));

/** Spaces become one hyphen, and most punctuation goes. */
export function makePath(text: string, { settings }: Language): string {
  const letters = isOn(settings.removepathaccents)
    ? text
        .normalize("NFD")
        .replace(/\p{Mn}/gu, "")
        .normalize("NFC")
    : text;
  const path = letters
    .replace(/%(?![\da-f]{2})|[^\p{L}\p{Nd}\p{M}\s./\\_#+~@%-]/giu, "")
    .trim()
    .replace(/\s+/g, " ")
    .replace(/(?<=-) | (?=-)/g, "")
    .replaceAll(" ", "-");
  return isOn(settings.disablepathtolower) ? path : path.toLowerCase();
}

/** By our token, and by the part of Go's reference date that means the same. */
function dateParts(date: Date): Record<string, string> {
  const [year = "", month = "", day = "", hour = "", minute = "", second = ""] = date
    .toISOString()
    .split(/\D/);
  const named = (options: Intl.DateTimeFormatOptions): string =>
    date.toLocaleDateString("en", { ...options, timeZone: "UTC" });
  const [monthname, weekdayname] = [named({ month: "long" }), named({ weekday: "long" })];
  const yearday = Math.floor((date.getTime() - Date.parse(`${year}-01-01`)) / 86_400_000) + 1;
  return {
    ...{ year, month, monthname, day, weekdayname, weekday: `${date.getUTCDay()}`, yearday: `${yearday}` },
    ...{ 2006: year, "06": year.slice(2), "01": month, 1: `${Number(month)}`, January: monthname },
    ...{ Jan: monthname.slice(0, 3), "02": day, 2: `${Number(day)}`, "002": `${yearday}`.padStart(3, "0") },
    ...{ Monday: weekdayname, Mon: weekdayname.slice(0, 3), 15: hour, "04": minute, "05": second },
  };
}

const GO_LAYOUT = /2006|002|0[12456]|15|[12]|January|Jan|Monday|Mon/g;

/** `[1:]`, `[:last]`, `[0]` and their kin. */
function sliceOf(sections: readonly string[], range = ":"): string {
  const [from = "", to] = range.split(":");
  const index = (word: string): number => (word === "last" ? sections.length - 1 : Number(word));
  const end = to === undefined ? index(from) + 1 : to === "" ? undefined : index(to);
  return sections.slice(index(from), end).join("/");
}

function fill(
  pattern: string,
  page: Addressed,
  language: Language,
  complain: (token: string) => void,
): string {
  const { name, sections, title = "", slug, wallTime = new Date("0001-01-01") } = page;
  const filename = posix.basename(name);
  const dates = /:(?!slug|title|filename|section)/.test(pattern) ? dateParts(wallTime) : {};
  const values = new Map(
    Object.entries({
      ...dates,
      ...{ title, filename, contentbasename: filename, section: sections[0] ?? "", slug: slug ?? title },
      ...{ slugorfilename: slug ?? filename, slugorcontentbasename: slug ?? filename },
    }),
  );
  return pattern.replace(/:(\w+)(?:\[(.*?)\])?/g, (written, token: string, range?: string) => {
    if (token === "sections") return sliceOf(sections, range);
    const value = values.get(token);
    if (value !== undefined) return makePath(value, language);
    if (/^_*$/.test(token.replace(GO_LAYOUT, "")))
      return token.replace(GO_LAYOUT, (part) => dates[part] ?? "");
    complain(written);
    return filename;
  });
}

function patternOf({ kind, sections }: Addressed, { settings }: Language): string | undefined {
  const permalinks = tableOf(settings.permalinks);
  const section = sections[0]?.toLowerCase() ?? "/";
  const older = kind === "page" || kind === "term" ? permalinks[section] : undefined;
  return textOf(tableOf(permalinks[kind])[section] ?? older);
}

export function isUgly({ settings }: Language, section = ""): boolean {
  return isOn(isTable(settings.uglyurls) ? valueAt(settings, `uglyurls.${section}`) : settings.uglyurls);
}

/** `folder` is where a list's feed and later pages were. */
export function urlOf(
  page: Addressed,
  language: Language,
  complain: (token: string) => void,
): { path: string; folder: string } {
  const { kind, name, slug, url, sections } = page;
  const pattern = url?.includes(":") ? url : url ? undefined : patternOf(page, language);
  const usual = kind === "page" && slug ? posix.join(posix.dirname(name), slug) : name;
  // Hugo decodes a filled pattern as if it were a query, in which + is a space.
  const filled = pattern && fill(pattern, page, language, complain).replaceAll("+", " ");
  const written = filled ? makePath(filled, language) : (url ?? makePath(usual, language));
  const stem = posix.join("/", url?.startsWith("/") ? "" : language.prefix, written).replace(/\/$/, "");
  const isFile = url !== undefined && /\.html?$/.test(written);
  const endsInHtml = !url && name !== "" && isUgly(language, sections[0]);
  const path = isFile ? stem : endsInHtml ? `${stem}.html` : `${stem}/`;
  return {
    path: encoded(path).replace(/\/index\.html$/, "/"),
    folder: encoded(`${isFile ? stem.replace(/(\/index)?\.html?$/, "") : stem}/`),
  };
}

/** An alias with no slash at its start stands beside its page. */
export function aliasOf(alias: string, folder: string, isUglyUrl: boolean): string {
  const path = alias.startsWith("/") ? alias : posix.join(folder, "..", alias);
  return isUglyUrl && !path.endsWith(".html") ? path.replace(/\/?$/, ".html") : path;
}
