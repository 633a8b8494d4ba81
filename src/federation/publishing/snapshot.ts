import { SNAPSHOT_VERSION, type Snapshot, type SnapshotPost } from "../../manifest/snapshot.ts";
import type { LedgerPost } from "../store/schema.ts";
import { lastDeletedByKey, lineageGiver } from "./lineage.ts";
import type { Survey } from "./survey.ts";

/** What the build cannot work out alone: ids and former URLs. Posts that have not settled are included. */
export function snapshotOf({ ledger, listings }: Pick<Survey, "ledger" | "listings">): Snapshot {
  const present: LedgerPost[] = [
    ...ledger.filter((entry) => entry.deletedAt === null),
    ...listings.map(({ entry }) => entry),
  ];
  const posts = new Map<string, SnapshotPost>();
  for (const { key, firstKey, objectPath, paths } of present)
    posts.set(key, { key, firstKey, objectPath, paths });

  const nextLineage = lineageGiver([...ledger, ...present]);
  for (const [key, deleted] of lastDeletedByKey(ledger)) {
    if (posts.has(key)) continue;
    const next = nextLineage(key);
    const keepsId = deleted.announcedAt === null && next.firstKey === deleted.firstKey;
    posts.set(key, { key, ...next, objectPath: keepsId ? deleted.objectPath : next.objectPath });
  }
  return { version: SNAPSHOT_VERSION, posts: [...posts.values()].sort((a, b) => (a.key < b.key ? -1 : 1)) };
}
