import { isoInZone } from "../../build/content/time-zone.ts";

const DAY = 86_400_000;

const padded = (number: number, width = 2): string => String(number).padStart(width, "0");
const dayOfYear = (date: Date): number =>
  Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0, 0)) / DAY);
const named = (date: Date, part: Intl.DateTimeFormatOptions): string =>
  date.toLocaleDateString("en", { ...part, timeZone: "UTC" });
const weekday = (date: Date): number => date.getUTCDay() || 7;
/** An ISO week belongs to the year of its Thursday. */
const thursday = (date: Date): Date => new Date(date.getTime() + (4 - weekday(date)) * DAY);

const PARTS: Record<string, (date: Date) => string> = {
  Y: (date) => String(date.getUTCFullYear()),
  y: (date) => padded(date.getUTCFullYear() % 100),
  m: (date) => padded(date.getUTCMonth() + 1),
  d: (date) => padded(date.getUTCDate()),
  e: (date) => String(date.getUTCDate()),
  H: (date) => padded(date.getUTCHours()),
  M: (date) => padded(date.getUTCMinutes()),
  S: (date) => padded(date.getUTCSeconds()),
  F: (date) => date.toISOString().slice(0, 10),
  j: (date) => padded(dayOfYear(date), 3),
  b: (date) => named(date, { month: "short" }),
  B: (date) => named(date, { month: "long" }),
  a: (date) => named(date, { weekday: "short" }),
  A: (date) => named(date, { weekday: "long" }),
  u: (date) => String(weekday(date)),
  G: (date) => String(thursday(date).getUTCFullYear()),
  V: (date) => padded(Math.ceil(dayOfYear(thursday(date)) / 7)),
};

/** Dates as Ruby and Liquid write them. A `%` that is not known stays. */
export function strftime(instant: number, timeZone: string, format: string): string {
  const wallTime = new Date(`${isoInZone(instant, timeZone).slice(0, 19)}Z`);
  return format.replace(/%(-?)([a-z])/gi, (written, bare: string, letter: string) => {
    const part = PARTS[letter]?.(wallTime) ?? written;
    return bare ? part.replace(/^0+(?=\d)/, "") : part;
  });
}
