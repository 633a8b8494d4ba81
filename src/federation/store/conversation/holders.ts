import type { Database } from "../schema.ts";
import type { Person } from "./people.ts";

export type HolderRow = { post: string; host: string; inbox: string; isShared: number };

/** The servers that have shown that they have a post or an answer of ours. They keep it after an Undo, and so do we. */
export type HolderStore = {
  add(objectPath: string, person: Pick<Person, "actor" | "inbox" | "sharedInbox">): Promise<void>;
  of(objectPath: string): Promise<HolderRow[]>;
  objectPaths(): Promise<string[]>;
};

export function holderStore(db: Database): HolderStore {
  const holders = db.selectFrom("holders");
  return {
    async add(post, { actor, inbox, sharedInbox }) {
      if (!inbox) return;
      const row = { inbox: sharedInbox ?? inbox, isShared: sharedInbox ? 1 : 0 };
      await db
        .insertInto("holders")
        .values({ post, host: new URL(actor).host, ...row })
        .onConflict((conflict) =>
          conflict.columns(["post", "host"]).doUpdateSet(row).where("holders.isShared", "<=", row.isShared),
        )
        .execute();
    },
    of: (post) => holders.selectAll().where("post", "=", post).execute(),
    objectPaths: async () => (await holders.select("post").distinct().execute()).map(({ post }) => post),
  };
}
