import { firstObjectPath } from "../../manifest/ids.ts";
import type { LedgerPost } from "../store/schema.ts";

export type Lineage = Pick<LedgerPost, "objectPath" | "firstKey" | "paths">;

/** The last deleted post under each key. */
export function lastDeletedByKey(ledger: readonly LedgerPost[]): Map<string, LedgerPost> {
  const deleted = ledger.filter((entry) => entry.deletedAt !== null);
  deleted.sort((a, b) => Number(a.deletedAt) - Number(b.deletedAt));
  return new Map(deleted.map((entry) => [entry.key, entry]));
}

/**
 * Hands out ids for new posts. Peers refuse a deleted id for good, so none is given twice. A post that
 * comes back keeps its feed id and former URLs. `spokenFor` are ids in use that the ledger lacks.
 */
export function lineageGiver(
  ledger: readonly LedgerPost[],
  spokenFor: readonly string[] = [],
): (key: string) => Lineage {
  const taken = new Set([...ledger.map((entry) => entry.objectPath), ...spokenFor]);
  const inUse = new Set(ledger.filter((entry) => entry.deletedAt === null).map((entry) => entry.firstKey));
  const deleted = lastDeletedByKey(ledger);
  return (key) => {
    let seed = key;
    for (let round = 2; taken.has(firstObjectPath(seed)); round++) seed = `${key}#${round}`;
    const objectPath = firstObjectPath(seed);
    const last = deleted.get(key);
    const forebear = last && !inUse.has(last.firstKey) ? last : undefined;
    const firstKey = forebear?.firstKey ?? seed;
    taken.add(objectPath);
    inUse.add(firstKey);
    return { objectPath, firstKey, paths: forebear?.paths ?? [] };
  };
}
