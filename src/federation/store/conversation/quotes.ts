import type { Database } from "../schema.ts";
import { raiseStamps, raiseStampsOfRows } from "../stamps.ts";
import type { Who } from "./people.ts";
import type { Audience } from "./replies.ts";

export type Quote = {
  /** Of the post that quotes ours. */
  id: string;
  actor: string;
  post: string;
  url: string;
  audience: Audience;
  /** Names its QuoteAuthorization. Misskey quotes without asking for one. */
  token: string | null;
  receivedAt: number;
  revokedAt: number | null;
};

export type QuoteStore = {
  find(by: "id" | "token", value: string): Promise<Quote | undefined>;
  /** Those that are not revoked, newest first; of one post, or of all. */
  list(post?: string): Promise<(Quote & Who)[]>;
  save(quote: Quote): Promise<void>;
  /** One, or all of an actor's. Says whether there was any. */
  remove(actor: string, id?: string): Promise<boolean>;
};

export function quoteStore(db: Database): QuoteStore {
  const quotes = db.selectFrom("quotes").selectAll("quotes");
  return {
    find: (by, value) => quotes.where(by, "=", value).executeTakeFirst(),
    list: (post) =>
      (post === undefined ? quotes : quotes.where("post", "=", post))
        .innerJoin("people", "people.actor", "quotes.actor")
        .select(["handle", "name", "suspendedAt"])
        .where("revokedAt", "is", null)
        .orderBy("receivedAt", "desc")
        .orderBy("id")
        .execute(),
    async save(quote) {
      const before = await quotes.where("id", "=", quote.id).executeTakeFirst();
      await db
        .insertInto("quotes")
        .values(quote)
        .onConflict((conflict) => conflict.column("id").doUpdateSet(quote))
        .execute();
      await raiseStamps(db, [quote.post, before?.post ?? null], "counts");
    },
    async remove(actor, id) {
      const theirs = db.deleteFrom("quotes").where("actor", "=", actor).returning("post");
      const removed = await (id === undefined ? theirs : theirs.where("id", "=", id)).execute();
      await raiseStampsOfRows(db, removed, "counts");
      return removed.length > 0;
    },
  };
}
