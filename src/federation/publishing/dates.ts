import type { ManifestPost } from "../../manifest/manifest.ts";
import { DAY, wholeSecond } from "../time.ts";

export function dateOf(post: ManifestPost): number | null {
  return post.date === null ? null : Date.parse(post.date);
}

function isMidnight(time: number, timeZone: string): boolean {
  return new Date(time).toLocaleTimeString("en-GB", { timeZone }) === "00:00:00";
}

/** A post dated today with no time of day takes the time it appeared, so that it does not look hours old. */
export function firstPublished(post: ManifestPost, firstSeen: number, timezone: string): number {
  const date = dateOf(post);
  const justNow = date === null || date > firstSeen || (firstSeen - date < DAY && isMidnight(date, timezone));
  return wholeSecond(justNow ? firstSeen : date);
}
