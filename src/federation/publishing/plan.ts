import { isDeepStrictEqual } from "node:util";
import type { ManifestPost } from "../../manifest/manifest.ts";
import type { LedgerPost } from "../store/schema.ts";
import { addressed } from "./addressing.ts";
import { addition, announcement, edit, profileChange, refresh, removal, subjectOfNew } from "./changes.ts";
import { dateOf } from "./dates.ts";
import { lastDeletedByKey, lineageGiver } from "./lineage.ts";
import { matchPosts } from "./match.ts";
import { ownPostFinder } from "./own-posts.ts";
import { pinChanges } from "./pins.ts";
import { afterRestore, doubtRemovals, hintFinder, idsSpokenFor, unclaimedHints } from "./restored.ts";
import { applySafeguards } from "./safeguards.ts";
import type { Change, Plan, Situation } from "./types.ts";

const ALL_GONE = "every post is gone";
const AMBIGUOUS = "this may be a rename, but several posts fit";

/** No Delete was sent for a post that was never announced, so when it comes back its id is still good. */
function returningPosts(
  posts: readonly ManifestPost[],
  ledger: readonly LedgerPost[],
): Map<ManifestPost, LedgerPost> {
  const deleted = lastDeletedByKey(ledger);
  const inUse = new Set(ledger.filter((entry) => entry.deletedAt === null).map((entry) => entry.firstKey));
  const returning = new Map<ManifestPost, LedgerPost>();
  for (const post of posts) {
    const entry = deleted.get(post.key);
    if (entry?.announcedAt !== null || entry.date !== dateOf(post) || inUse.has(entry.firstKey)) continue;
    inUse.add(entry.firstKey);
    returning.set(post, entry);
  }
  return returning;
}

/** Compares a build with what the fediverse was told. No clock and no I/O: a dry run prints the result. */
export function planPublishing(situation: Situation): Plan {
  const { manifest, ledger, now, restored } = situation;
  const live = ledger.filter((entry) => entry.deletedAt === null);
  const { pairs, gone, ambiguous } = matchPosts(manifest.posts, live, restored?.hints);
  const unpaired = manifest.posts.filter((post) => !pairs.has(post));
  const returning = returningPosts(unpaired, ledger);
  const hintFor = hintFinder(unclaimedHints(restored, ledger), manifest.posts);
  const firstSeen = new Map(situation.observations.map((seen) => [seen.subject, seen.firstSeen]));
  const lineageOf = lineageGiver(
    [...ledger, ...[...returning].map(([post, entry]) => refresh(entry, post))],
    idsSpokenFor(restored),
  );

  // Until somebody follows, the author may replace all posts, the samples for one, without being asked.
  const allGone = pairs.size === 0 && (manifest.posts.length === 0 || situation.hasFollowers);
  const changes: Change[] = gone.map((entry) => ({
    ...removal(entry, now),
    doubt: allGone ? ALL_GONE : ambiguous.has(entry) ? AMBIGUOUS : undefined,
  }));
  const listings: Plan["listings"] = [];
  const refreshed: LedgerPost[] = [];
  const written = new Map<ManifestPost, Change>();

  // Oldest first, so that the newest ends up on top of a timeline.
  for (const post of manifest.posts.toReversed()) {
    const known = pairs.get(post) ?? returning.get(post);
    let entry: LedgerPost;
    let change: Change | undefined;
    if (known) {
      entry = refresh(known, post);
      change = edit(entry, post, now);
      if (!isDeepStrictEqual(entry, known)) refreshed.push(entry);
    } else {
      const hint = hintFor(post);
      const { objectPath, firstKey, paths } = hint ?? lineageOf(post.key);
      const seenAt = firstSeen.get(subjectOfNew(post)) ?? now;
      const asNew = addition(post, { objectPath, firstKey, paths }, seenAt, situation);
      const added = afterRestore(asNew, post, hint, situation);
      entry = { ...added.entry, announcedAt: null };
      change = { ...added, doubt: added.doubt ?? (ambiguous.has(post) ? AMBIGUOUS : undefined) };
    }
    if (post.key === situation.announce && entry.announcedAt === null) {
      change = announcement(change?.entry ?? entry, now);
    }
    listings.push({ post, entry });
    if (change) written.set(post, change);
  }

  const findOwn = ownPostFinder(listings, situation);
  for (const [post, change] of written) changes.push(addressed(change, post, findOwn, situation));
  changes.push(...pinChanges(listings, gone, situation));

  const profile = profileChange(situation);
  if (profile) changes.push(profile);
  return { listings, refreshed, steps: applySafeguards(doubtRemovals(changes, situation), situation) };
}
