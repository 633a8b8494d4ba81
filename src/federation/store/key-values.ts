import type { KvKey, KvStore } from "@fedify/fedify";
import type { Database } from "./schema.ts";

export type KeyValueStore = KvStore & {
  /** The same as `set`, with a plain time. */
  keep(key: KvKey, value: unknown, expiresAt: number | null): Promise<void>;
  removeExpired(): Promise<void>;
};

/** Strangers choose what is cached. PostgreSQL cannot index a much longer key. */
export const CACHE_LIMITS = {
  rows: 5000,
  keyBytes: 2000,
  valueBytes: 32 * 1024,
  writesBetweenTrims: 100,
} as const;

/** Fedify's key-value store, where it caches remote keys and contexts. */
export function keyValueStore(db: Database): KeyValueStore {
  const unexpired = (key?: KvKey): Promise<{ key: string; value: string }[]> =>
    db
      .selectFrom("keyValues")
      .select(["key", "value"])
      .where((eb) => eb("expiresAt", "is", null).or("expiresAt", ">", Date.now()))
      .$if(key !== undefined, (query) => query.where("key", "=", JSON.stringify(key)))
      .execute();

  async function trim(): Promise<void> {
    const lasting = db
      .selectFrom("keyValues")
      .select("key")
      .orderBy("expiresAt", "desc")
      .limit(CACHE_LIMITS.rows);
    await db.deleteFrom("keyValues").where("key", "not in", lasting).execute();
  }

  let writes = 0;
  async function keep(key: KvKey, value: unknown, expiresAt: number | null): Promise<void> {
    const row = {
      key: JSON.stringify(key),
      value: JSON.stringify(value ?? null),
      expiresAt,
    };
    const { keyBytes, valueBytes, writesBetweenTrims } = CACHE_LIMITS;
    if (Buffer.byteLength(row.key) > keyBytes || Buffer.byteLength(row.value) > valueBytes) return;
    if (writes++ % writesBetweenTrims === 0) await trim();

    await db
      .insertInto("keyValues")
      .values(row)
      .onConflict((conflict) => conflict.column("key").doUpdateSet(row))
      .execute();
  }

  return {
    async get(key) {
      const [row] = await unexpired(key);
      return row && JSON.parse(row.value);
    },
    keep,
    set(key, value, options) {
      const lifetime = options?.ttl?.total("millisecond");
      return keep(key, value, lifetime === undefined ? null : Math.round(Date.now() + lifetime));
    },
    async delete(key) {
      await db.deleteFrom("keyValues").where("key", "=", JSON.stringify(key)).execute();
    },
    async *list(prefix) {
      for (const row of await unexpired()) {
        const key: KvKey = JSON.parse(row.key);
        if ((prefix ?? []).every((part, index) => part === key[index])) {
          yield { key, value: JSON.parse(row.value) };
        }
      }
    },
    async removeExpired() {
      await db.deleteFrom("keyValues").where("expiresAt", "<=", Date.now()).execute();
    },
  };
}
