import type { Database } from "../schema.ts";

/** `body` is the signed activity that brought this version of a reply, until it has been passed on. */
export type ForwardRow = {
  reply: string;
  version: string;
  body: string | null;
  receivedAt: number;
  sentAt: number | null;
};

export type ForwardStore = {
  /** Takes the place of an earlier version. */
  offer(reply: string, version: string, body: string, now: number): Promise<void>;
  find(reply: string): Promise<ForwardRow | undefined>;
  /** The replies under a post whose present version came after that time and has not been passed on, oldest first. */
  waiting(since: number): Promise<{ id: string; actor: string; post: string | null }[]>;
  /** Those that have been queued, and have not arrived everywhere. */
  underWay(): Promise<{ id: string; post: string | null }[]>;
  markSent(reply: string, now: number): Promise<void>;
  remove(reply: string): Promise<void>;
};

export function forwardStore(db: Database): ForwardStore {
  const replies = db.selectFrom("forwards").innerJoin("replies", "id", "reply");
  return {
    async offer(reply, version, body, receivedAt) {
      const row = { version, body, receivedAt };
      await db
        .insertInto("forwards")
        .values({ reply, ...row })
        .onConflict((conflict) => conflict.column("reply").doUpdateSet(row))
        .execute();
    },
    find: (reply) => db.selectFrom("forwards").selectAll().where("reply", "=", reply).executeTakeFirst(),
    waiting: (since) =>
      replies
        .select(["id", "actor", "post"])
        .where("forwards.receivedAt", ">", since)
        .where("body", "is not", null)
        .whereRef("forwards.version", "=", "replies.version")
        .where("post", "is not", null)
        .orderBy("forwards.receivedAt")
        .execute(),
    underWay: () =>
      replies
        .select(["id", "post"])
        .where("sentAt", "is not", null)
        .where(({ exists, selectFrom }) =>
          exists(
            selectFrom("deliveries")
              .select("activity")
              .whereRef("subject", "=", "reply")
              .where("state", "=", "waiting"),
          ),
        )
        .execute(),
    async markSent(reply, sentAt) {
      await db.updateTable("forwards").set({ body: null, sentAt }).where("reply", "=", reply).execute();
    },
    async remove(reply) {
      await db.deleteFrom("forwards").where("reply", "=", reply).execute();
    },
  };
}
