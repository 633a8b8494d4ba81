import { removeFollower } from "../followers.ts";
import { log } from "../logging.ts";
import type { DueDelivery } from "../store/queue.ts";
import { ACTIVITYPUB, type ChannelName } from "../store/schema.ts";
import type { Records, Store } from "../store/store.ts";
import type { Result } from "./attempt.ts";

/** A server's inbox that is gone costs nobody their place: only a follower's own inbox can say that. */
async function handleGone(
  { activity, subject, inbox }: DueDelivery,
  records: Records,
  now: number,
): Promise<void> {
  for (const follower of await records.followers.behind(inbox)) {
    if (follower.inbox === inbox) await removeFollower(records, follower.actor, "its inbox is gone");
    else await records.queue.address(activity, subject, [follower.inbox], now);
  }
}

/** Stores many results in one transaction. */
export async function recordResults(
  store: Store,
  channel: ChannelName,
  results: readonly Result[],
): Promise<void> {
  if (results.length === 0) return;
  const now = Date.now();
  await store.transaction(async (records) => {
    await records.on(channel).queue.record(results, now);
    if (channel !== ACTIVITYPUB) return;
    for (const { delivery, status } of results) if (status === 410) await handleGone(delivery, records, now);
  });
  for (const { delivery, outcome } of results) {
    const fields = { inbox: delivery.inbox, reason: outcome.reason };
    if (outcome.state === "failed") log.warn("Delivery to {inbox} failed: {reason}", fields);
    else if (outcome.state === "waiting" && delivery.attempts === 0) {
      log.info("Delivery to {inbox} will be tried again: {reason}", fields);
    }
  }
}
