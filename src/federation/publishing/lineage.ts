import { firstObjectPath, unusedSeed } from "../../manifest/ids.ts";
import type { LedgerPost } from "../store/schema.ts";

export type Lineage = Pick<LedgerPost, "objectPath" | "firstKey" | "paths">;

/** The last deleted post under each key. */
export function lastDeletedByKey(ledger: readonly LedgerPost[]): Map<string, LedgerPost> {
  const deleted = ledger.filter((entry) => entry.deletedAt !== null);
  deleted.sort((a, b) => Number(a.deletedAt) - Number(b.deletedAt));
  return new Map(deleted.map((entry) => [entry.key, entry]));
}

/**
 * Hands out ids for new posts. Peers refuse a deleted id for good, so none is given twice. A post that comes
 * back, or takes a deleted one's key, keeps that one's feed id and former URLs. `spokenFor` are ids in use that
 * the ledger lacks, and `returning` the deleted entries whose posts are known to be back.
 */
export function lineageGiver(
  ledger: readonly LedgerPost[],
  spokenFor: readonly string[] = [],
  returning: Iterable<LedgerPost> = [],
): (key: string, former?: LedgerPost) => Lineage {
  const taken = new Set([...ledger.map((entry) => entry.objectPath), ...spokenFor]);
  const present = [...ledger.filter((entry) => entry.deletedAt === null), ...returning];
  const inUse = new Set(present.map((entry) => entry.firstKey));
  const deleted = lastDeletedByKey(ledger);
  return (key, former) => {
    const seed = unusedSeed(key, (one) => taken.has(firstObjectPath(one)));
    const objectPath = firstObjectPath(seed);
    const last = deleted.get(key);
    const forebear = former ?? (last && !inUse.has(last.firstKey) ? last : undefined);
    const firstKey = forebear?.firstKey ?? seed;
    taken.add(objectPath);
    inUse.add(firstKey);
    return { objectPath, firstKey, paths: forebear?.paths ?? [] };
  };
}
