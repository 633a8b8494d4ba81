import { isLocalHost } from "../common/local-host.ts";
import type { Identity } from "./identity.ts";
import { log } from "./logging.ts";
import { acceptActivity } from "./objects/activities.ts";
import type { Follower } from "./store/schema.ts";
import type { Records } from "./store/store.ts";
import { serialize } from "./vocabulary.ts";

/** Stores a follower and queues its Accept. One that follows again is accepted again. */
export async function addFollower(
  records: Records,
  { config, origin }: Identity,
  follower: Follower,
): Promise<void> {
  const { settings, followers, queue } = records;
  const earlier = (await followers.find(follower.actor))?.followId;
  if (earlier && earlier !== follower.followId) await records.withdrawals.add(follower.actor, earlier);
  await followers.save(follower);
  await records.followerCounts.record(Date.now());
  const body = serialize(acceptActivity(origin, follower));
  await queue.enqueue({ type: "Accept", subject: follower.actor, body }, [follower.inbox], Date.now());

  const isTrial = [origin, follower.actor].some((address) => isLocalHost(new URL(address).hostname));
  if (!isTrial && !(await settings.get("knownAs"))) {
    await settings.set("knownAs", { origin, username: config.federation.username });
  }
  log.info("{handle} follows the blog", { handle: follower.handle });
}

/** Also withdraws what waits for an inbox that serves nobody else. */
export async function removeAll(
  { followers, followerCounts, queue }: Records,
  leaving: readonly Follower[],
  why: string,
): Promise<void> {
  await followers.remove(...leaving.map(({ actor }) => actor));
  await followerCounts.record(Date.now());
  const inboxes = leaving.flatMap(({ inbox, sharedInbox }) => [inbox, sharedInbox ?? inbox]);
  await queue.cancel("inbox", ...(await followers.unused(inboxes)));
  for (const { handle } of leaving) log.info("{handle} no longer follows the blog: {why}", { handle, why });
}

export async function removeFollower(records: Records, actor: string, why: string): Promise<void> {
  const follower = await records.followers.find(actor);
  if (follower) await removeAll(records, [follower], why);
}
