import { originOf } from "../../config/schema.ts";
import { requireKnownName } from "../identity.ts";
import { removeFollowers } from "../moderation/followers.ts";
import type { Follower } from "../store/schema.ts";
import { isoSecond } from "../time.ts";
import { withBlog } from "./blog.ts";

export type FollowerReport = Pick<Follower, "actor" | "handle" | "name" | "inbox" | "sharedInbox"> & {
  since: string;
};

export function reportFollower({
  actor,
  handle,
  name,
  inbox,
  sharedInbox,
  followedAt,
}: Follower): FollowerReport {
  return { actor, handle, name, inbox, sharedInbox, since: isoSecond(followedAt) };
}

export function followersOfBlog(root: string): Promise<FollowerReport[]> {
  return withBlog(root, async ({ store }) => (await store.followers.list()).map(reportFollower));
}

export function followerHistory(root: string): Promise<{ day: string; count: number }[]> {
  return withBlog(root, async ({ store }) =>
    (await store.followerCounts.list()).map(({ day, count }) => ({
      day: isoSecond(day).slice(0, 10),
      count,
    })),
  );
}

export function removeFollowersOfBlog(root: string, accounts: readonly string[]): Promise<FollowerReport[]> {
  return withBlog(root, ({ config, store }) =>
    store.transaction(async (records) => {
      await requireKnownName(config, records);
      return (await removeFollowers(records, originOf(config), accounts)).map(reportFollower);
    }),
  );
}
