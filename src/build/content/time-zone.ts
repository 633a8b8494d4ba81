// A "wall time" is what a clock on the wall shows, held as if it were UTC milliseconds.

const DAY = 86_400_000;
const offsetFormats = new Map<string, Intl.DateTimeFormat>();

/** `+05:30`, `-0800` or `+2` in milliseconds; anything else is 0. */
export function parseOffset(text: string): number {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d?):?(\d\d)?(?::\d\d)?$/.exec(text) ?? [];
  return (sign === "-" ? -60_000 : 60_000) * (Number(hours) * 60 + Number(minutes));
}

function offsetAt(instant: number, timeZone: string): number {
  if (timeZone === "UTC") return 0;
  let format = offsetFormats.get(timeZone);
  if (!format) {
    format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
    offsetFormats.set(timeZone, format);
  }
  return parseOffset(format.format(instant));
}

/** A time that the clocks repeat means the first; one that they skip moves forward. */
export function instantOfWallTime(wallTime: number, timeZone: string): number {
  const before = wallTime - offsetAt(wallTime - DAY, timeZone);
  const after = wallTime - offsetAt(wallTime + DAY, timeZone);
  return [before, after].find((instant) => instant + offsetAt(instant, timeZone) === wallTime) ?? before;
}

/** RFC 3339 in the zone's own time, so that its first ten characters are the day there. */
export function isoInZone(instant: number, timeZone: string): string {
  const offset = offsetAt(instant, timeZone);
  const wallTime = new Date(instant + offset).toISOString().slice(0, 19);
  if (offset === 0) return `${wallTime}Z`;
  return `${wallTime}${offset < 0 ? "-" : "+"}${new Date(Math.abs(offset)).toISOString().slice(11, 16)}`;
}
