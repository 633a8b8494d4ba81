import { batches } from "./batches.ts";
import type { Database } from "./schema.ts";

declare module "./schema.ts" {
  interface Tables {
    lookups: WithJson<Lookup, "outcome">;
  }
}

/** An account by its handle or URL, or a post by its URL, as the author wrote it. */
export type Query = `${"account" | "post"} ${string}`;

/** `inbox` is the server's shared one, if it has one. */
export type Addressee = { actor: string; handle: string; url: string; inbox: string };

/** An account, or a post's id and its author. */
export type Found = { account: Addressee; object?: string };

export type Outcome =
  | { state: "pending"; reason?: string }
  | { state: "found"; found: Found }
  | { state: "missing"; reason: string }
  | { state: "private" };

/** `dueAt` is null once it is no longer pending. */
export type Lookup = { query: Query; outcome: Outcome; attempts: number; dueAt: number | null };

/** A lookup is kept only while something waits for it, so that a later note never relies on an old answer. */
export type LookupStore = {
  all(): Promise<Lookup[]>;
  due(now: number): Promise<Lookup[]>;
  /** Starts those that are new, and forgets all others. */
  keepOnly(queries: readonly Query[], now: number): Promise<void>;
  save(lookup: Lookup): Promise<void>;
};

export function newLookup(query: Query, now: number): Lookup {
  return { query, outcome: { state: "pending" }, attempts: 0, dueAt: now };
}

type Row = Omit<Lookup, "outcome"> & { outcome: string };

const parse = (row: Row): Lookup => ({ ...row, outcome: JSON.parse(row.outcome) });
const rowOf = (lookup: Lookup): Row => ({ ...lookup, outcome: JSON.stringify(lookup.outcome) });

export function lookupStore(db: Database): LookupStore {
  const lookups = db.selectFrom("lookups").selectAll();
  return {
    all: async () => (await lookups.execute()).map(parse),
    due: async (now) => (await lookups.where("dueAt", "<=", now).orderBy("dueAt").execute()).map(parse),
    async keepOnly(queries, now) {
      const wanted = new Set(queries);
      const stored = new Set(
        (await db.selectFrom("lookups").select("query").execute()).map((row) => row.query),
      );
      for (const batch of batches([...stored.difference(wanted)])) {
        await db.deleteFrom("lookups").where("query", "in", batch).execute();
      }
      for (const batch of batches([...wanted.difference(stored)])) {
        const rows = batch.map((query) => rowOf(newLookup(query, now)));
        await db.insertInto("lookups").values(rows).execute();
      }
    },
    async save(lookup) {
      const row = rowOf(lookup);
      await db
        .insertInto("lookups")
        .values(row)
        .onConflict((conflict) => conflict.column("query").doUpdateSet(row))
        .execute();
    },
  };
}
