// Which posts followers are told of. The planner decides by this, and the preview says what it will decide.
import type { ManifestPost } from "./manifest.ts";

const NEWS_DAYS = 14;

/** How long a post counts as news, in milliseconds. */
export const NEWS_AGE = NEWS_DAYS * 24 * 60 * 60 * 1000;

/** More than this in one note may be a pasted list. */
export const MAX_MENTIONS = 10;

/** Why a post that the server first sees at that time is not announced, if it is not. */
export function whyPassedOver(
  { date, announce }: Pick<ManifestPost, "date" | "announce">,
  firstSeen: number,
): string | undefined {
  if (date === null) return "it has no date";
  if (!announce) return "its front matter says announce: false";
  if (firstSeen - Date.parse(date) > NEWS_AGE)
    return `it was more than ${NEWS_DAYS} days old when first seen`;
  return undefined;
}
