import type { LedgerPost } from "../store/schema.ts";
import type { Change, Listing, PlanInput } from "./types.ts";

function pinChange(action: "pin" | "unpin", entry: LedgerPost, isSent: boolean): Change {
  return {
    action,
    activity: isSent ? (action === "pin" ? "Add" : "Remove") : null,
    reason: `it was ${action}ned`,
    subject: `${action}:${entry.objectPath}`,
    fingerprint: action,
    entry,
    follows: entry.objectPath,
  };
}

/** What makes the featured collection match the build. */
export function pinChanges(
  listings: readonly Listing[],
  gone: readonly LedgerPost[],
  { pins }: PlanInput,
): Change[] {
  const pinned = new Set(pins);
  return [
    // A Delete takes the pin with it.
    ...gone.filter((entry) => pinned.has(entry.objectPath)).map((entry) => pinChange("unpin", entry, false)),
    ...listings
      .filter(({ post, entry }) => Boolean(post.pinned) !== pinned.has(entry.objectPath))
      .map(({ post, entry }) =>
        // An Add makes peers fetch the post, and a recent one would then appear in timelines.
        post.pinned
          ? pinChange("pin", entry, post.announce || entry.announcedAt !== null)
          : pinChange("unpin", entry, true),
      ),
  ];
}
