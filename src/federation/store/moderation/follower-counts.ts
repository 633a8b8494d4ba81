import { DAY } from "../../time.ts";
import { followerStore } from "../followers.ts";
import type { Database } from "../schema.ts";

/** The count at the end of a day in UTC. `day` is the time at which that day began. */
export type FollowerCount = { day: number; count: number };

export type FollowerCountStore = {
  /** Call it whenever a follower has come or gone. */
  record(now: number): Promise<void>;
  /** Only the days on which someone came or went, oldest first. */
  list(): Promise<FollowerCount[]>;
};

export function startOfDay(time: number): number {
  return Math.floor(time / DAY) * DAY;
}

export function followerCountStore(db: Database): FollowerCountStore {
  return {
    async record(now) {
      const count = await followerStore(db).count();
      await db
        .insertInto("followerCounts")
        .values({ day: startOfDay(now), count })
        .onConflict((conflict) => conflict.column("day").doUpdateSet({ count }))
        .execute();
    },
    list: () => db.selectFrom("followerCounts").selectAll().orderBy("day").execute(),
  };
}
