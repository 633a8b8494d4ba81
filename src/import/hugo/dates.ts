import { posix } from "node:path";
import { parseDate } from "../../build/content/dates.ts";
import { isoInZone } from "../../build/content/time-zone.ts";
import { type Fields, listOf, textOf } from "../site/fields.ts";
import { dateOnItsDay } from "../site/zone.ts";
import { type Language, valueAt } from "./config.ts";

/** Where each date is looked for, unless `frontmatter` in the config says otherwise. */
const USUAL = {
  date: ["date", "publishdate", "pubdate", "published", "lastmod", "modified"],
  publishdate: ["publishdate", "pubdate", "published", "date"],
  lastmod: ["lastmod", "modified"],
  expirydate: ["expirydate", "unpublishdate"],
};

export type Dates = Partial<Record<keyof typeof USUAL, number>> & {
  /** `date` as the author wrote it, which is what a URL holds. */
  wallTime?: Date;
  /** The rest of the file's name, if the date came from there. */
  slug?: string;
};

export function datesOf(fields: Fields, name: string, { settings, timeZone }: Language): Dates {
  const [, day = "", rest] = /^(\d{4}-\d\d-\d\d)[-_ ]*(.*)/.exec(posix.basename(name)) ?? [];
  const dates: Dates = {};

  function read(key: string): number | undefined {
    if (key === "published" && !/\d{4}/.test(textOf(fields.peek(key)) ?? "")) return undefined;
    if (key !== ":filename") return dateOnItsDay(fields, key, timeZone);
    const result = parseDate(day, timeZone);
    if (!("instant" in result)) return undefined;
    dates.slug = rest || undefined;
    return result.instant;
  }

  for (const [which, usual] of Object.entries(USUAL) as [keyof typeof USUAL, string[]][]) {
    const chosen = listOf(valueAt(settings, `frontmatter.${which}`) ?? ":default");
    for (const key of chosen.flatMap((one) => (one === ":default" ? usual : one.toLowerCase()))) {
      const instant = read(key);
      if (instant === undefined) continue;
      dates[which] = instant;
      if (which === "date") {
        const written = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d/.exec(textOf(fields.peek(key)) ?? "")?.[0];
        dates.wallTime = new Date(
          `${(written ?? isoInZone(instant, timeZone)).slice(0, 19).replace(" ", "T")}Z`,
        );
      }
      break;
    }
  }
  return dates;
}
