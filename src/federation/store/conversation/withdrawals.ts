import { sha256 } from "../../../common/hash.ts";
import { DAY } from "../../time.ts";
import type { Database } from "../schema.ts";

/** Peers give up on a delivery after about three days. */
const MEMORY = 7 * DAY;

export type WithdrawalRow = { key: string; expiresAt: number | null };

/** Ids that an actor has deleted or undone, so that a late or repeated activity cannot bring them back. */
export type WithdrawalStore = {
  has(actor: string, id: string): Promise<boolean>;
  add(actor: string, id: string, options?: { forever: boolean }): Promise<void>;
};

/** A hash, so that nothing readable is left of a deleted account. */
function keyOf(actor: string, id: string): string {
  return sha256(`${actor} ${id}`);
}

export function withdrawalStore(db: Database): WithdrawalStore {
  return {
    async has(actor, id) {
      const row = await db
        .selectFrom("withdrawals")
        .selectAll()
        .where("key", "=", keyOf(actor, id))
        .executeTakeFirst();
      return row !== undefined && (row.expiresAt === null || row.expiresAt > Date.now());
    },
    async add(actor, id, options) {
      await db.deleteFrom("withdrawals").where("expiresAt", "<=", Date.now()).execute();
      await db
        .insertInto("withdrawals")
        .values({ key: keyOf(actor, id), expiresAt: options?.forever ? null : Date.now() + MEMORY })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    },
  };
}
