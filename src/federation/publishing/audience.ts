import type { Records } from "../store/store.ts";
import { NEWS_AGE } from "./changes.ts";
import type { Step } from "./types.ts";

/** The inboxes that a step's activity goes to. */
export async function audienceOf(
  { activity, entry }: Step,
  { followers, history }: Records,
  now: number,
): Promise<string[]> {
  if (entry && activity === "Delete") {
    // A server keeps its copy after its last follower has left.
    return [...new Set([...(await followers.inboxes()), ...(await history.inboxesOf(entry.objectPath))])];
  }
  if (entry?.announcedAt && activity === "Update" && now - entry.published > NEWS_AGE) {
    // Some servers show the Update of a post that they never had as a new post.
    return followers.inboxes(entry.announcedAt);
  }
  return followers.inboxes();
}
