import { readInPieces } from "../batches.ts";
import type { ChannelName, Database } from "../schema.ts";
import { raiseStamps, raiseStampsOfRows } from "../stamps.ts";
import type { Who } from "./people.ts";

/** One row for each activity, so that an Undo takes back only its own, whenever it arrives. */
export type Reaction = {
  actor: string;
  activity: string;
  post: string;
  kind: "like" | "boost";
  /** By its sender's clock, if it says. The first release kept neither time. */
  published?: number | null;
  receivedAt?: number | null;
};

export type ReactionStore = {
  /** Once for each actor, post and kind; of one post, or of all. */
  list(post?: string): Promise<(Omit<Reaction, "activity" | "published"> & Who)[]>;
  count(actor: string, post: string): Promise<number>;
  add(reaction: Reaction & { source?: ChannelName }): Promise<void>;
  /** One activity's, or all of an actor's; with `before`, none that is dated later. Says whether there was any. */
  remove(actor: string, activity?: string, before?: number | null): Promise<boolean>;
};

export function reactionStore(db: Database): ReactionStore {
  const reactions = db.selectFrom("reactions");
  return {
    list(post) {
      const key = ["post", "reactions.actor", "kind"] as const;
      const columns = [...key, "handle", "name", "suspendedAt"] as const;
      const all = (post === undefined ? reactions : reactions.where("post", "=", post))
        .innerJoin("people", "people.actor", "reactions.actor")
        .select((eb) => [...columns, eb.fn.max("receivedAt").as("receivedAt")])
        .groupBy(columns)
        .orderBy("post")
        .orderBy("reactions.actor")
        .orderBy("kind");
      return readInPieces((last, limit) =>
        (last
          ? all.where((eb) => eb(eb.refTuple(...key), ">", eb.tuple(last.post, last.actor, last.kind)))
          : all
        )
          .limit(limit)
          .execute(),
      );
    },
    async count(actor, post) {
      return (await reactions.select("kind").where("actor", "=", actor).where("post", "=", post).execute())
        .length;
    },
    async add(reaction) {
      const { published = null } = reaction;
      await db
        .insertInto("reactions")
        .values(reaction)
        .onConflict((conflict) =>
          conflict
            .columns(["actor", "activity", "post", "kind"])
            .doUpdateSet({ published })
            .where("reactions.published", "<", published),
        )
        .execute();
      await raiseStamps(db, [reaction.post], "counts");
    },
    async remove(actor, activity, before) {
      const all = db
        .deleteFrom("reactions")
        .where("actor", "=", actor)
        .$if(before != null, (query) =>
          query.where((eb) => eb("published", "is", null).or("published", "<=", Number(before))),
        )
        .returning("post");
      const removed = await (activity === undefined ? all : all.where("activity", "=", activity)).execute();
      await raiseStampsOfRows(db, removed, "counts");
      return removed.length > 0;
    },
  };
}
