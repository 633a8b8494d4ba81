import { instantOfWallTime, parseOffset } from "./time-zone.ts";

export type DateResult = { instant: number } | { cause: string; fix: string };

type Day = [year: number, month: number, day: number];

const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);

const TIME =
  /(?:T|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)? ?(Z|UTC|GMT|(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?)?$/i;

const twoDigits = (number: number): string => String(number).padStart(2, "0");
const iso = ([year, month, day]: Day): string => `${year}-${twoDigits(month)}-${twoDigits(day)}`;
const spoken = ([year, month, day]: Day): string => `${day} ${MONTHS[month - 1]} ${year}`;

function exists([year, month, day]: Day): boolean {
  const date = new Date(Date.UTC(year, month - 1, day));
  return year >= 1000 && year < 9999 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
}

function monthNamed(name: string): number {
  return MONTHS.findIndex((month) => month.toLowerCase().startsWith(name.toLowerCase())) + 1;
}

/** Every way to read the text as a day; the days need not exist. */
function readings(text: string): Day[] {
  const yearFirst = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) return [[Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3])]];

  const yearLast = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})$/.exec(text);
  if (yearLast) {
    const [first, second, year] = [Number(yearLast[1]), Number(yearLast[2]), Number(yearLast[3])];
    return first === second
      ? [[year, first, first]]
      : [
          [year, second, first],
          [year, first, second],
        ];
  }

  const words = text.replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i, "");
  const { day, month, year } =
    (
      /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ -](?:of )?(?<month>[a-z]{3,9})\.?,?[ -](?<year>\d{4})$/i.exec(
        words,
      ) ?? /^(?<month>[a-z]{3,9})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})$/i.exec(words)
    )?.groups ?? {};
  return month ? [[Number(year), monthNamed(month), Number(day)]] : [];
}

/** Reads a date as people write it, in `timeZone` unless it names its own offset. */
export function parseDate(written: string, timeZone: string): DateResult {
  const text = written.slice(0, 100).replace(/\s+/g, " ").trim();
  const time = TIME.exec(text);
  const [day, other] = readings(time ? text.slice(0, time.index) : text).filter(exists);
  if (day && other) {
    return {
      cause: `"${text}" could be ${spoken(day)} or ${spoken(other)}`,
      fix: `write ${iso(day)} or ${iso(other)}`,
    };
  }

  const [, hours = "0", minutes = "0", seconds = "0", half, zone] = time ?? [];
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const offset = parseOffset(zone ?? "");
  const possible =
    Number(hours) <= (half ? 12 : 23) &&
    Number(minutes) < 60 &&
    Number(seconds) < 60 &&
    Math.abs(offset) < 86_400_000;
  if (!day || !possible) {
    return { cause: `"${text}" is not a date`, fix: "write it as 2024-09-04 or 2024-09-04 20:45 +05:30" };
  }
  const wallTime = Date.UTC(day[0], day[1] - 1, day[2], hour, Number(minutes), Number(seconds));
  return { instant: zone ? wallTime - offset : instantOfWallTime(wallTime, timeZone) };
}

/** What follows the day in `2024-05-06-11-20.md`, if nothing else does. */
const TIME_IN_NAME = /^[-_ T](\d\d)[-_.]?(\d\d)(?:[-_.]?(\d\d))?(?=\.\D|\/index\.)/;

/** The day in a file's path or a URL, such as `2024-09-04-tea.md` or `/2024/09/04/tea/`. */
export function dateInPath(path: string, timeZone: string, { withTime = false } = {}): number | undefined {
  const found = [...path.matchAll(/(?<=^|\/)\d{4}([-/])\d\d?\1\d\d?(?!\d)/g)].at(-1);
  if (!found) return undefined;
  const time = withTime && TIME_IN_NAME.exec(path.slice(found.index + found[0].length));
  const texts = time ? [`${found[0]} ${time[1]}:${time[2]}:${time[3] ?? "00"}`, found[0]] : [found[0]];
  return texts.map((text) => parseDate(text, timeZone)).find((result) => "instant" in result)?.instant;
}
