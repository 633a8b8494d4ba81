// Hugo and Zola show a date in the offset that it was written with. We show every date in one zone.
import { parseDate } from "../../build/content/dates.ts";
import type { Field } from "../../build/content/front-matter-block.ts";
import { isoInZone } from "../../build/content/time-zone.ts";
import { type Fields, textOf } from "./fields.ts";

const WITH_OFFSET = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)([\d:.]*) ?(Z|[+-]\d\d(:?\d\d)?)/i;

/** Many zones keep the same time. These are the names that most people would choose. */
const LIKELY = `UTC America/New_York America/Chicago America/Denver America/Los_Angeles America/Sao_Paulo
  Europe/London Europe/Berlin Europe/Athens Europe/Moscow Asia/Kolkata Asia/Bangkok Asia/Shanghai Asia/Tokyo
  Australia/Sydney Pacific/Auckland`.split(/\s+/);

export const dateIn = (fields: readonly Field[] = []): unknown =>
  fields.find(({ key }) => /^date$/i.test(key))?.literal;

/** The zone that most of the dates with an offset were written in. */
export function zoneOfDates(dates: readonly unknown[]): string {
  const samples = dates.flatMap((date) => {
    const written = textOf(date) ?? "";
    const time = /(\d\d:\d\d)[\d:.]* ?(Z|GMT|[+-]\d\d:?\d\d)$/.exec(written)?.[1];
    const instant = Date.parse(written);
    return time && instant ? { instant, time } : [];
  });
  const some = samples.filter((_, index) => index % Math.ceil(samples.length / 100) === 0);
  const bestOf = (zones: string[]): { zone: string; fits: number } =>
    zones
      .map((zone) => ({
        zone,
        fits: some.filter(({ instant, time }) => isoInZone(instant, zone).includes(`T${time}`)).length,
      }))
      .reduce((best, one) => (one.fits > best.fits ? one : best));
  const likely = bestOf(LIKELY);
  return likely.fits * 2 >= some.length
    ? likely.zone
    : bestOf([likely.zone, ...Intl.supportedValuesOf("timeZone")]).zone;
}

/** A date that falls on its written day in the zone. One that would not is read without its offset. */
export function dateOnItsDay(fields: Fields, key: string, timeZone: string): number | undefined {
  const instant = fields.date(timeZone, key);
  const [, day, time, seconds] = WITH_OFFSET.exec(textOf(fields.peek(key)) ?? "") ?? [];
  if (instant === undefined || !day || isoInZone(instant, timeZone).startsWith(day)) return instant;
  const local = parseDate(`${day}T${time}${seconds}`, timeZone);
  return "instant" in local ? local.instant : instant;
}
