import type { Database } from "../schema.ts";

/** The blog's place in someone's collection of accounts. */
export type Feature = {
  collection: string;
  actor: string;
  /** Text, and empty if it is not known. */
  name: string;
  /** The id of the blog's entry in it, by which a Remove names it. */
  item: string | null;
  /** Names its FeatureAuthorization. */
  token: string;
  receivedAt: number;
  revokedAt: number | null;
};

export type FeatureStore = {
  find(by: "collection" | "token", value: string): Promise<Feature | undefined>;
  /** Those that are not revoked, newest first; of one account, or of all. */
  list(actor?: string): Promise<(Feature & { handle: string; owner: string })[]>;
  save(feature: Feature): Promise<void>;
  /** The one that has this collection or item, or all of an actor's. One that was revoked is remembered. */
  remove(actor: string, id?: string): Promise<void>;
};

export function featureStore(db: Database): FeatureStore {
  const features = db.selectFrom("features").selectAll("features");
  return {
    find: (by, value) => features.where(by, "=", value).executeTakeFirst(),
    list: (actor) =>
      (actor === undefined ? features : features.where("features.actor", "=", actor))
        .innerJoin("people", "people.actor", "features.actor")
        .select(["handle", "people.name as owner"])
        .where("revokedAt", "is", null)
        .orderBy("receivedAt", "desc")
        .orderBy("collection")
        .execute(),
    async save(feature) {
      await db
        .insertInto("features")
        .values(feature)
        .onConflict((conflict) => conflict.column("collection").doUpdateSet(feature))
        .execute();
    },
    async remove(actor, id) {
      const theirs = db.deleteFrom("features").where("actor", "=", actor);
      await (id === undefined
        ? theirs
        : theirs.where("revokedAt", "is", null).where((eb) => eb("collection", "=", id).or("item", "=", id))
      ).execute();
    },
  };
}
