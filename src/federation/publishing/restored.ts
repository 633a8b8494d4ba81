import { firstObjectPath } from "../../manifest/ids.ts";
import type { ManifestPost } from "../../manifest/manifest.ts";
import { NEWS_AGE } from "../../manifest/news.ts";
import type { SnapshotPost } from "../../manifest/snapshot.ts";
import { COPY_DOUBTS } from "../copy-doubts.ts";
import type { LedgerPost } from "../store/schema.ts";
import type { Restored } from "../store/settings.ts";
import type { Records } from "../store/store.ts";
import { dateOf } from "./dates.ts";
import type { Change, Listing, PlanInput } from "./types.ts";

// What a plan must allow for when the ledger came from a backup, and followers may know more than it does.

export const MAYBE_SENT = "it may have gone out after the restored backup was made";
export const MAYBE_RENAMED = "it is in the restored backup, and may have been renamed since";

/** No post is deleted and brought back more often than this between two backups. */
const MAX_ROUNDS = 100;

/** What the snapshot knew of posts that the ledger still lacks. */
export function unclaimedHints(
  restored: Restored | undefined,
  ledger: readonly LedgerPost[],
): SnapshotPost[] {
  if (!restored) return [];
  const known = new Set(ledger.map((entry) => entry.objectPath));
  return restored.hints.filter((hint) => !known.has(hint.objectPath));
}

/** The ids that hints name, and those that their posts must have used up to get them. */
export function idsSpokenFor(restored: Restored | undefined): string[] {
  return (restored?.hints ?? []).flatMap(({ key, firstKey, objectPath }) => {
    const used = [objectPath, firstObjectPath(firstKey)];
    if (used[0] === used[1]) return objectPath;
    const seeds = Array.from({ length: MAX_ROUNDS }, (_, index) => (index ? `${key}#${index + 1}` : key));
    const ids = seeds.map(firstObjectPath);
    return [...used, ...ids.slice(0, ids.indexOf(objectPath) + 1)];
  });
}

function unknownFirstName({ source }: ManifestPost): string {
  return (
    "nothing tells under which file name, so confirming could send it twice. If it was renamed since, give it " +
    `id: "posts/its-first-name.md" and confirm. If not, \`postrider publish ${source}\` sends it`
  );
}

/** A post that the ledger lacks is surely new only if it is dated after the restore. */
export function afterRestore<Added extends Change & { entry: LedgerPost }>(
  added: Added,
  post: ManifestPost,
  hint: SnapshotPost | undefined,
  { restored, now }: PlanInput,
): Added {
  const date = dateOf(post);
  if (!restored || date === null) return added;
  const sentAt = hint?.published === undefined ? undefined : Date.parse(hint.published);
  if (date > restored.at && sentAt === undefined) return added;
  const entry = { ...added.entry, published: sentAt ?? added.entry.published };
  if (added.activity) {
    const held = { ...added, entry, doubt: MAYBE_SENT, wasSent: hint !== undefined };
    const hasSureId = hint || restored.hasLaterRecord || post.key !== post.source;
    return hasSureId ? held : { ...held, caveat: unknownFirstName(post), isUnconfirmable: true };
  }
  // Too old to send now, but it was news at the time: its edits and its Delete must still go out.
  const wasNews = sentAt !== undefined || (post.announce && date > restored.madeAt - NEWS_AGE);
  return wasNews ? { ...added, entry: { ...entry, announcedAt: now } } : added;
}

/** Holds the Delete of a post that was gone at the first look, or that may be one of the unknown posts. */
export function doubtRemovals(changes: readonly Change[], { restored, observations }: PlanInput): Change[] {
  if (!restored) return [...changes];
  const { comparedAt } = restored;
  const doubtsAll = comparedAt === null || changes.some((change) => change.doubt === MAYBE_SENT);
  const goneThen = new Set(
    observations.filter(({ firstSeen }) => firstSeen <= Number(comparedAt)).map(({ subject }) => subject),
  );
  return changes.map((change) =>
    change.activity === "Delete" && (doubtsAll || goneThen.has(change.subject))
      ? { ...change, doubt: change.doubt ?? MAYBE_RENAMED }
      : change,
  );
}

/** A copy of the live database must tell followers nothing. */
export function doubtCopy(change: Change, { copy }: PlanInput): Change {
  const doubt = copy && COPY_DOUBTS[copy];
  if (!doubt || !change.activity) return change;
  return {
    ...change,
    caveat: [change.caveat, doubt].filter(Boolean).join("; "),
    isUnconfirmable: change.isUnconfirmable || copy === "elsewhere",
  };
}

/** Notes the first look at a build, and lets the paused deliveries of the posts in it go on. */
export async function resumeAfterRestore(
  { settings, queue }: Records,
  listings: readonly Listing[],
  now: number,
): Promise<void> {
  const restored = await settings.get("restored");
  if (!restored) return;
  const paused = new Set(restored.paused);
  const resumed = listings.map(({ entry }) => entry.objectPath).filter((subject) => paused.delete(subject));
  for (const subject of resumed) await queue.retry({ subject }, now);
  if (resumed.length === 0 && restored.comparedAt !== null) return;
  await settings.set("restored", {
    ...restored,
    paused: [...paused],
    comparedAt: restored.comparedAt ?? now,
  });
}
