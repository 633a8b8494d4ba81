import { isDeepStrictEqual } from "node:util";
import type { ManifestPost } from "../../manifest/manifest.ts";
import { whyPassedOver } from "../../manifest/news.ts";
import type { LedgerPost } from "../store/schema.ts";
import { type Finding, markAccidents, withheldFinder } from "./accidents.ts";
import { addressed } from "./addressing.ts";
import { addition, announcement, edit, profileChange, refresh, removal, subjectOfNew } from "./changes.ts";
import { dateOf } from "./dates.ts";
import { lineageGiver } from "./lineage.ts";
import { matchHints, matchPosts, matchReturning } from "./match.ts";
import { ownPostFinder } from "./own-posts.ts";
import { pinChanges } from "./pins.ts";
import { afterRestore, doubtCopy, doubtRemovals, idsSpokenFor, unclaimedHints } from "./restored.ts";
import { applySafeguards } from "./safeguards.ts";
import type { Change, Plan, PlanInput } from "./types.ts";

const ALL_GONE = "every post is gone";
const AMBIGUOUS = "this may be a rename, but several posts fit";

/** A deleted entry names the id under which its post is back, so that its replies show while that is held. */
function withSuccessors(ledger: readonly LedgerPost[], changes: readonly Change[]): LedgerPost[] {
  const recorded = new Set(ledger.map(({ objectPath }) => objectPath));
  const successors = new Map(changes.map(({ forebear, entry }) => [forebear, entry?.objectPath]));
  return ledger.flatMap((entry) => {
    const successor = successors.get(entry.objectPath) ?? null;
    return entry.successor === successor || recorded.has(entry.successor ?? "")
      ? []
      : { ...entry, successor };
  });
}

/** Compares a build with what the fediverse was told. No clock and no I/O: a dry run prints the result. */
export function planPublishing(input: PlanInput): Plan {
  const { manifest, ledger, now, restored } = input;
  const live = ledger.filter((entry) => entry.deletedAt === null);
  const { pairs, gone, ambiguous } = matchPosts(manifest.posts, live, restored?.hints);
  const unpaired = manifest.posts.filter((post) => !pairs.has(post));
  const returning = matchReturning(
    unpaired.filter((post) => !ambiguous.has(post)),
    ledger,
  );
  const hints = matchHints(unpaired, unclaimedHints(restored, ledger));
  const firstSeen = new Map(input.observations.map((seen) => [seen.subject, seen.firstSeen]));
  const lineageOf = lineageGiver(ledger, idsSpokenFor(restored), returning.values());

  /** For a post with no entry, or one that returns after its entry `former` was deleted. */
  function asNew(post: ManifestPost, former: LedgerPost | undefined): Change & { entry: LedgerPost } {
    const hint = hints.get(post);
    const { objectPath, firstKey, paths } = hint ?? lineageOf(post.key, former);
    const seenAt = firstSeen.get(subjectOfNew(post)) ?? now;
    const fresh = addition(post, { objectPath, firstKey, paths }, seenAt, input, former);
    const added = afterRestore(fresh, post, hint, input);
    return { ...added, doubt: added.doubt ?? (ambiguous.has(post) ? AMBIGUOUS : undefined) };
  }

  /** No Delete was sent for a post that was never announced, so its id is still good, unless it returns as news. */
  const isAsBefore = (post: ManifestPost, entry: LedgerPost): boolean =>
    entry.announcedAt === null && (entry.date === dateOf(post) || whyPassedOver(post, now) !== undefined);

  const listings: Plan["listings"] = [];
  const refreshed: LedgerPost[] = [];
  const findings: Finding[] = [];
  // Oldest first, so that the newest ends up on top of a timeline.
  for (const post of manifest.posts.toReversed()) {
    const known = pairs.get(post) ?? returning.get(post);
    let entry: LedgerPost;
    let change: Change | undefined;
    if (known && (known.deletedAt === null || isAsBefore(post, known))) {
      entry = refresh(known, post, input);
      change = edit(entry, post, input);
      if (!isDeepStrictEqual(entry, known)) refreshed.push(entry);
    } else {
      const added = asNew(post, known);
      [entry, change] = [{ ...added.entry, announcedAt: null }, added];
    }
    listings.push({ post, entry });
    findings.push({ post, known, change });
  }

  // Until somebody follows, the author may replace all posts, the samples for one, without being asked.
  const allGone = pairs.size === 0 && (manifest.posts.length === 0 || input.hasFollowers);
  const findWithheld = withheldFinder(manifest);
  const removals = gone.map((entry) => {
    const withheldAs = findWithheld(entry);
    const doubt = allGone ? ALL_GONE : ambiguous.has(entry) ? AMBIGUOUS : undefined;
    return { entry, withheldAs, change: { ...removal(entry, withheldAs, input), doubt } };
  });
  markAccidents(removals, findings, input);

  const changes: Change[] = removals.map(({ change }) => change);
  const findOwn = ownPostFinder(listings, input);
  for (const [index, { post, entry }] of listings.entries()) {
    let change = findings[index]?.change;
    if (post.key === input.announce && entry.announcedAt === null) {
      change = announcement(change?.entry ?? entry, change?.forebear, now);
    }
    if (change) changes.push(addressed(change, post, findOwn, input));
  }
  changes.push(...pinChanges(listings, gone, input));

  const profile = profileChange(input);
  if (profile) changes.push(profile);
  const doubted = doubtRemovals(changes, input).map((change) => doubtCopy(change, input));
  return {
    listings,
    // A post that is revived under its own id comes last, and so has the last word.
    refreshed: [...withSuccessors(ledger, changes), ...refreshed],
    steps: applySafeguards(doubted, input),
  };
}
