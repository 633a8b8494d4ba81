import type { Database } from "../schema.ts";

/** A reply whose parent is to be fetched. */
export type Orphan = { reply: string; attempts: number; dueAt: number };

export type OrphanStore = {
  add(reply: string, now: number): Promise<void>;
  due(now: number, limit: number): Promise<Orphan[]>;
  /** Counts an attempt, and says whether it is ours: another worker may have counted it first. */
  attempt(orphan: Orphan, retryAt: number): Promise<boolean>;
  remove(reply: string): Promise<void>;
};

export function orphanStore(db: Database): OrphanStore {
  return {
    async add(reply, dueAt) {
      await db
        .insertInto("orphans")
        .values({ reply, attempts: 0, dueAt })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    },
    // The newest first, so that a flood delays only itself.
    due: (now, limit) =>
      db
        .selectFrom("orphans")
        .selectAll()
        .where("dueAt", "<=", now)
        .orderBy("dueAt", "desc")
        .limit(limit)
        .execute(),
    async attempt({ reply, attempts }, dueAt) {
      const claim = db
        .updateTable("orphans")
        .set({ attempts: attempts + 1, dueAt })
        .where("reply", "=", reply)
        .where("attempts", "=", attempts);
      return (await claim.executeTakeFirst()).numUpdatedRows > 0;
    },
    async remove(reply) {
      await db.deleteFrom("orphans").where("reply", "=", reply).execute();
    },
  };
}
