import { instantOfWallTime, isoInZone } from "../../build/content/time-zone.ts";
import type { Report } from "../model.ts";
import type { Export } from "./export.ts";
import { field, type XmlNode } from "./xml.ts";

/** Many zones keep the same time. These are tried first, as the names that most people would choose. */
const LIKELY = `UTC America/New_York America/Chicago America/Denver America/Los_Angeles America/Phoenix
  America/Sao_Paulo Europe/London Europe/Berlin Europe/Athens Europe/Moscow Asia/Kolkata Asia/Bangkok
  Asia/Shanghai Asia/Tokyo Australia/Sydney Pacific/Auckland`.split(/\s+/);
/** WordPress also takes a bare offset, with no summer time. */
const FIXED = Array.from({ length: 27 }, (_, index) => `Etc/GMT${index < 14 ? "" : "+"}${index - 14}`);

/** As if it were UTC. Drafts have a year of 0000. */
function timeIn(node: XmlNode, name: string): number | undefined {
  const [, day, time] = /^((?!0000)\d{4}-\d\d-\d\d)[ T](\d\d:\d\d(?::\d\d)?)/.exec(field(node, name)) ?? [];
  const parsed = day ? Date.parse(`${day}T${time}Z`) : Number.NaN;
  return Number.isNaN(parsed) ? undefined : parsed;
}

/** From the GMT twin of the field `name`, else from the field itself. */
export function instantOf(node: XmlNode, name: string, timeZone: string): number | undefined {
  const local = timeIn(node, name);
  return (
    timeIn(node, `${name}_gmt`) ?? (local === undefined ? undefined : instantOfWallTime(local, timeZone))
  );
}

/** An export names no zone, but has each date in local time and in GMT. */
export function guessTimeZone({ items, at }: Export, report: Report): string {
  // One date for each month and offset says as much as all of them.
  const samples = new Map<string, { gmt: number; wall: string }>();
  for (const { node, type } of items) {
    const [local, gmt] = [timeIn(node, "wp:post_date"), timeIn(node, "wp:post_date_gmt")];
    if (!/^(post|page)$/.test(type) || local === undefined || gmt === undefined) continue;
    const wall = new Date(local).toISOString().slice(0, 19);
    samples.set(`${wall.slice(0, 7)} ${local - gmt}`, { gmt, wall });
  }
  let best = { zone: "UTC", misses: Number.POSITIVE_INFINITY };
  for (const zone of [...LIKELY, ...FIXED, ...Intl.supportedValuesOf("timeZone")]) {
    let misses = 0;
    for (const { gmt, wall } of samples.values()) {
      if (!isoInZone(gmt, zone).startsWith(wall) && ++misses >= best.misses) break;
    }
    if (misses < best.misses) best = { zone, misses };
    if (misses === 0) break;
  }
  const fit =
    best.misses === 0 ? "fits the posts' dates" : "fits the posts' dates best, though not all of them";
  report(
    at,
    `the export names no time zone; ${best.zone} ${fit}`,
    "if yours is another, set `timezone` in the config",
  );
  return best.zone;
}
