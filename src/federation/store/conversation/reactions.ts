import type { ChannelName, Database } from "../schema.ts";
import { raiseStamps, raiseStampsOfRows } from "../stamps.ts";

/** One row for each activity, so that an Undo takes back only its own, whenever it arrives. */
export type Reaction = { actor: string; activity: string; post: string; kind: "like" | "boost" };

export type ReactionStore = {
  /** Once for each actor, post and kind; of one post, or of all. */
  list(post?: string): Promise<(Omit<Reaction, "activity"> & { handle: string })[]>;
  count(actor: string, post: string): Promise<number>;
  add(reaction: Reaction & { source?: ChannelName }): Promise<void>;
  /** One activity's, or all of an actor's. Says whether there was any. */
  remove(actor: string, activity?: string): Promise<boolean>;
};

export function reactionStore(db: Database): ReactionStore {
  const reactions = db.selectFrom("reactions");
  return {
    list(post) {
      const all = reactions
        .innerJoin("people", "people.actor", "reactions.actor")
        .select(["reactions.actor", "post", "kind", "handle"])
        .distinct();
      return (post === undefined ? all : all.where("post", "=", post)).execute();
    },
    async count(actor, post) {
      return (await reactions.select("kind").where("actor", "=", actor).where("post", "=", post).execute())
        .length;
    },
    async add(reaction) {
      await db
        .insertInto("reactions")
        .values(reaction)
        .onConflict((conflict) => conflict.doNothing())
        .execute();
      await raiseStamps(db, [reaction.post]);
    },
    async remove(actor, activity) {
      const all = db.deleteFrom("reactions").where("actor", "=", actor).returning("post");
      const removed = await (activity === undefined ? all : all.where("activity", "=", activity)).execute();
      await raiseStampsOfRows(db, removed);
      return removed.length > 0;
    },
  };
}
