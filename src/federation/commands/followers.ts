import type { Follower } from "../store/schema.ts";
import { isoSecond } from "../time.ts";
import { withBlog } from "./blog.ts";

type FollowerReport = Pick<Follower, "actor" | "handle" | "name" | "inbox" | "sharedInbox"> & {
  since: string;
};

export function followersOfBlog(root: string): Promise<FollowerReport[]> {
  return withBlog(root, async ({ store }) =>
    (await store.followers.list()).map(({ actor, handle, name, inbox, sharedInbox, followedAt }) => ({
      actor,
      handle,
      name,
      inbox,
      sharedInbox,
      since: isoSecond(followedAt),
    })),
  );
}
