// Times are milliseconds since the epoch, here and in the database.
export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Peers compare dates by the second. */
export function wholeSecond(time: number): number {
  return Math.floor(time / SECOND) * SECOND;
}

export function isoSecond(time: number): string {
  return new Date(wholeSecond(time)).toISOString().replace(".000Z", "Z");
}

/** Mastodon applies an edit only if `updated` is later than the last, and it compares whole seconds. */
export function nextUpdated(
  { published, updated }: { published: number; updated: number | null },
  now: number,
): number {
  return Math.max(wholeSecond(now), (updated ?? published) + SECOND);
}
