import { batches } from "./batches.ts";
import type { Database, Follower } from "./schema.ts";

export type FollowerStore = {
  find(actor: string): Promise<Follower | undefined>;
  /** Oldest first. */
  list(page?: { offset: number; limit: number }): Promise<Follower[]>;
  count(): Promise<number>;
  /** Those whom an inbox serves, as their own or as their server's. */
  behind(inbox: string): Promise<Follower[]>;
  /** Those of these inboxes that serve no follower. */
  unused(inboxes: readonly string[]): Promise<string[]>;
  /** One inbox for each server that has a shared one, else one for each follower. */
  inboxes(followedBy?: number): Promise<string[]>;
  /** A known follower keeps the date of its first Follow. */
  save(follower: Follower): Promise<void>;
  remove(...actors: string[]): Promise<void>;
};

function parse(row: Omit<Follower, "publicKeys"> & { publicKeys: string }): Follower {
  return { ...row, publicKeys: JSON.parse(row.publicKeys) };
}

export function followerStore(db: Database): FollowerStore {
  const followers = db.selectFrom("followers");
  return {
    async find(actor) {
      const row = await followers.selectAll().where("actor", "=", actor).executeTakeFirst();
      return row && parse(row);
    },
    async list(page) {
      const all = followers.selectAll().orderBy("followedAt").orderBy("actor");
      return (await (page ? all.limit(page.limit).offset(page.offset) : all).execute()).map(parse);
    },
    async count() {
      return Number((await followers.select(db.fn.countAll().as("count")).executeTakeFirstOrThrow()).count);
    },
    async behind(inbox) {
      const served = followers
        .selectAll()
        .where((eb) => eb("inbox", "=", inbox).or("sharedInbox", "=", inbox));
      return (await served.execute()).map(parse);
    },
    async unused(inboxes) {
      const unused = new Set(inboxes);
      for (const column of ["inbox", "sharedInbox"] as const) {
        for (const batch of batches([...unused])) {
          for (const row of await followers.select(column).distinct().where(column, "in", batch).execute())
            unused.delete(row[column] ?? "");
        }
      }
      return [...unused];
    },
    async inboxes(followedBy = Number.MAX_SAFE_INTEGER) {
      const rows = await followers
        .select((eb) => eb.fn.coalesce("sharedInbox", "inbox").as("target"))
        .distinct()
        .where("followedAt", "<=", followedBy)
        .execute();
      return rows.map((row) => row.target);
    },
    async save({ followedAt, ...follower }) {
      const row = { ...follower, publicKeys: JSON.stringify(follower.publicKeys) };
      await db
        .insertInto("followers")
        .values({ ...row, followedAt })
        .onConflict((conflict) => conflict.column("actor").doUpdateSet(row))
        .execute();
    },
    async remove(...actors) {
      for (const batch of batches(actors))
        await db.deleteFrom("followers").where("actor", "in", batch).execute();
    },
  };
}
