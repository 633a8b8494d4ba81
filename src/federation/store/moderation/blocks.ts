import { namesOf, type Target } from "../../targets.ts";
import { batches } from "../batches.ts";
import type { Database } from "../schema.ts";
import { raiseAllStamps } from "../stamps.ts";

/** With `actor`, the block holds when the account changes its handle. */
export type Block = Target & {
  actor: string | null;
  createdAt: number;
  /** When to ask whose handle this is, while no account that has been here has it. */
  lookUpAt?: number | null;
};

export type Covers = (actor: string, handle?: string) => boolean;

export type BlockStore = {
  /** Whether an actor, or the domain that it is on, is blocked. With a handle, a block by handle counts too. */
  covers(actor: string, handle?: string): Promise<boolean>;
  /** The same test for many actors, with one query. */
  matcher(): Promise<Covers>;
  /** Newest first. */
  list(): Promise<Block[]>;
  /** One that exists stays as it is. */
  add(blocks: readonly Block[]): Promise<void>;
  remove(name: string): Promise<void>;
  /** Those whose handles are due to be looked up. */
  unresolved(now: number, limit: number): Promise<Block[]>;
  resolve(name: string, found: Pick<Block, "actor" | "lookUpAt">): Promise<void>;
};

export function matcherOf(blocks: readonly Pick<Block, "name" | "actor">[]): Covers {
  const names = new Set(blocks.flatMap(({ name, actor }) => [name, actor ?? name]));
  return (actor, handle) => names.size > 0 && namesOf(actor, handle).some((name) => names.has(name));
}

export function blockStore(db: Database): BlockStore {
  const blocks = db.selectFrom("blocks");
  return {
    async covers(actor, handle) {
      const covering = blocks
        .select("name")
        .where((eb) => eb("name", "in", namesOf(actor, handle)).or("actor", "=", actor));
      return (await covering.limit(1).execute()).length > 0;
    },
    matcher: async () => matcherOf(await blocks.select(["name", "actor"]).execute()),
    list: () => blocks.selectAll().orderBy("createdAt", "desc").orderBy("name").execute(),
    async add(added) {
      for (const rows of batches(added)) {
        await db
          .insertInto("blocks")
          .values(rows.map((row) => ({ ...row, lookUpAt: row.lookUpAt ?? null })))
          .onConflict((conflict) => conflict.doNothing())
          .execute();
      }
      await raiseAllStamps(db);
    },
    unresolved: (now, limit) =>
      blocks.selectAll().where("lookUpAt", "<=", now).orderBy("createdAt", "desc").limit(limit).execute(),
    async resolve(name, found) {
      await db.updateTable("blocks").set(found).where("name", "=", name).execute();
      if (found.actor) await raiseAllStamps(db);
    },
    async remove(name) {
      await db.deleteFrom("blocks").where("name", "=", name).execute();
      await raiseAllStamps(db);
    },
  };
}
