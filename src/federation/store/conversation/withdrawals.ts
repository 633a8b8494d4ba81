import { sha256 } from "../../../common/hash.ts";
import { DAY } from "../../time.ts";
import type { Database } from "../schema.ts";

/** Peers give up on a delivery after about three days. */
const MEMORY = 7 * DAY;

export type WithdrawalRow = {
  key: string;
  expiresAt: number | null;
  /** When it was taken back, if something later may use its id again. */
  at: number | null;
};

/** Ids that an actor has deleted or undone, so that a late or repeated activity cannot bring them back. */
export type WithdrawalStore = {
  /** Something that is dated after the withdrawal is new, although it has the same id. */
  has(actor: string, id: string, published?: number | null): Promise<boolean>;
  add(actor: string, id: string, options?: { forever?: boolean; at?: number }): Promise<void>;
  remove(actor: string, id: string): Promise<void>;
};

/** A hash, so that nothing readable is left of a deleted account. */
function keyOf(actor: string, id: string): string {
  return sha256(`${actor} ${id}`);
}

export function withdrawalStore(db: Database): WithdrawalStore {
  return {
    async has(actor, id, published) {
      const row = await db
        .selectFrom("withdrawals")
        .selectAll()
        .where("key", "=", keyOf(actor, id))
        .executeTakeFirst();
      if (!row || (row.at !== null && (published ?? 0) > row.at)) return false;
      return row.expiresAt === null || row.expiresAt > Date.now();
    },
    async add(actor, id, options) {
      const times = { at: options?.at ?? null, expiresAt: options?.forever ? null : Date.now() + MEMORY };
      await db.deleteFrom("withdrawals").where("expiresAt", "<=", Date.now()).execute();
      await db
        .insertInto("withdrawals")
        .values({ key: keyOf(actor, id), ...times })
        .onConflict((conflict) =>
          conflict.column("key").doUpdateSet(times).where("withdrawals.at", "<", times.at),
        )
        .execute();
    },
    async remove(actor, id) {
      await db.deleteFrom("withdrawals").where("key", "=", keyOf(actor, id)).execute();
    },
  };
}
