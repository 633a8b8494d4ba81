import * as v from "valibot";
import { shortHash } from "../../common/hash.ts";
import { type Config, originOf } from "../../config/schema.ts";
import { firstObjectPath } from "../../manifest/ids.ts";
import { headingOf } from "../../manifest/match.ts";
import {
  SNAPSHOT_VERSION,
  type Snapshot,
  type SnapshotPost,
  snapshotSchema,
} from "../../manifest/snapshot.ts";
import { publicConversations } from "../conversation/public.ts";
import type { LedgerPost } from "../store/schema.ts";
import { conversationsChangedAt } from "../store/settings.ts";
import type { Records } from "../store/store.ts";
import { isoSecond, wholeSecond } from "../time.ts";
import { lastDeletedByKey, lineageGiver } from "./lineage.ts";
import { idsSpokenFor, unclaimedHints } from "./restored.ts";
import type { Survey } from "./survey.ts";

function cluesOf({ title, date, passages }: LedgerPost): Pick<SnapshotPost, "heading" | "date" | "passages"> {
  return { heading: headingOf(title, date), date, passages };
}

/** What the build cannot work out alone: ids and former URLs. Posts that have not settled are included. */
export function snapshotOf({
  ledger,
  listings,
  restored,
}: Pick<Survey, "ledger" | "listings" | "restored">): Snapshot {
  const present: LedgerPost[] = [
    ...ledger.filter((entry) => entry.deletedAt === null),
    ...listings.map(({ entry }) => entry),
  ];
  const posts = new Map<string, SnapshotPost>();
  for (const hint of unclaimedHints(restored, [...ledger, ...present])) posts.set(hint.key, hint);
  for (const entry of present) {
    const { key, firstKey, objectPath, paths, date, published, announcedAt } = entry;
    const isTelling = announcedAt !== null && published !== wholeSecond(date ?? 0);
    posts.set(key, {
      key,
      firstKey,
      objectPath,
      paths,
      ...cluesOf(entry),
      ...(isTelling && { published: isoSecond(published) }),
    });
  }

  const nextLineage = lineageGiver([...ledger, ...present], idsSpokenFor(restored));
  for (const [key, deleted] of lastDeletedByKey(ledger)) {
    if (posts.has(key)) continue;
    const next = nextLineage(key);
    const mayReturn = next.firstKey === deleted.firstKey;
    posts.set(key, {
      key,
      ...next,
      objectPath: mayReturn && deleted.announcedAt === null ? deleted.objectPath : next.objectPath,
      ...(mayReturn && cluesOf(deleted)),
    });
  }
  return { version: SNAPSHOT_VERSION, posts: [...posts.values()].sort((a, b) => (a.key < b.key ? -1 : 1)) };
}

/** Names the database behind a snapshot, so that one that was lost and made anew cannot pass for it. */
export const pulledSnapshotSchema = v.object({ ...snapshotSchema.entries, database: v.optional(v.string()) });

export type PulledSnapshot = v.InferOutput<typeof pulledSnapshotSchema>;

export async function databaseName({ settings }: Records): Promise<string | undefined> {
  const keys = await settings.get("keys");
  return keys && shortHash(String(keys.createdAt));
}

/** Differs whenever the snapshot may. */
export async function snapshotStamp({ settings }: Records): Promise<string> {
  return `${await settings.get("conversationStamp")} ${await settings.get("revision")}`;
}

/** Adds what readers may see of each post's conversation. */
export async function withConversations(
  { version, posts }: Snapshot,
  records: Records,
  config: Config,
): Promise<PulledSnapshot> {
  // Read first, so that it never claims more than the conversations hold.
  const changedAt = await conversationsChangedAt(records.settings);
  const conversations = await publicConversations(records, { config, origin: originOf(config) });
  return {
    version,
    changedAt: changedAt === undefined ? undefined : new Date(changedAt).toISOString(),
    database: await databaseName(records),
    posts: posts.map((post) => ({ ...post, conversation: conversations.get(post.objectPath) })),
  };
}

/** The posts that a build would get wrong, or show without replies, if it had no snapshot. */
export function tellingPosts({ posts }: Snapshot): SnapshotPost[] {
  return posts.filter(
    ({ key, firstKey, objectPath, paths, conversation }) =>
      conversation || key !== firstKey || objectPath !== firstObjectPath(key) || paths.length > 1,
  );
}
