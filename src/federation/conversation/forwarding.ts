// A reply reaches only the servers that its author tells. As Mastodon does for its users, we pass its signed
// body on to our followers' servers, so that the thread is whole there too.

import type { KvKey } from "@fedify/fedify";
import { everyoneToldOf } from "../reach.ts";
import type { Records, Store } from "../store/store.ts";
import { DAY, HOUR, MINUTE } from "../time.ts";
import { giveWay } from "../turns.ts";
import type { Blog } from "./layout.ts";
import { LIMITS } from "./limits.ts";
import { visibilityIn } from "./public.ts";
import { stateOf } from "./visibility.ts";
import { withdraw } from "./withdraw.ts";

/** Mastodon's signatures hold no longer. */
const SIGNATURE_LIFETIME = 2 * DAY;

/** Each reply goes to every follower's server, so strangers must not decide how many do. */
async function takeAllowance({ keyValues }: Records, actor: string, now: number): Promise<boolean> {
  const limits = [
    [actor, LIMITS.forwardsPerActorAndHour],
    ["all", LIMITS.forwardsPerHour],
  ] as const;
  const counted: [KvKey, number[]][] = [];
  for (const [name, limit] of limits) {
    const key = ["postrider", "forwards", name] as const;
    const times = ((await keyValues.get<number[]>(key)) ?? []).filter((time) => time > now - HOUR);
    if (times.length >= limit) return false;
    counted.push([key, [...times, now]]);
  }
  for (const [key, times] of counted) await keyValues.keep(key, times, now + HOUR);
  return true;
}

/** The author's own server has it. */
async function inboxesFor(id: string, actor: string, records: Records): Promise<string[]> {
  const { inbox, sharedInbox } = (await records.people.find(actor)) ?? {};
  const theirs = new Set([actor, inbox, sharedInbox].map((address) => URL.parse(address ?? "")?.host));
  return (await everyoneToldOf(id, records)).filter((one) => !theirs.has(new URL(one).host));
}

/**
 * Gives a function to call before each look at the queue. It queues the replies that readers have come to see, and
 * takes back those that readers no longer see and that have not arrived yet.
 */
export function forwarder(store: Store, blog: Blog): () => Promise<void> {
  let last = { stamp: "", at: 0 };
  return async () => {
    const [stamp, now] = [await store.settings.stamp(), Date.now()];
    // Time alone frees the allowance.
    if (stamp === last.stamp && now < last.at + MINUTE) return;
    const isShown = visibilityIn(store, blog);
    for (const reply of await store.forwards.underWay()) {
      if (!(await isShown(reply))) await store.transaction(({ queue }) => queue.erase(reply.id));
    }
    const spent = new Set<string>();
    for (const reply of await store.forwards.waiting(now - SIGNATURE_LIFETIME)) {
      const { id, actor } = reply;
      if (spent.has(actor) || !(await isShown(reply))) continue;
      await store.transaction(async (records) => {
        const [{ body, version } = { body: null, version: "" }, [present]] = [
          await records.forwards.find(id),
          await records.replies.outlines({ id }),
        ];
        // It may have been edited, hidden or blocked since the look at its thread.
        if (
          !body ||
          present?.version !== version ||
          stateOf(present, blog.config) !== "public" ||
          (await records.blocks.covers(actor, present.handle))
        )
          return;
        if (!(await takeAllowance(records, actor, now))) return void spent.add(actor);
        await records.queue.enqueue(
          { type: "Forward", subject: id, body },
          await inboxesFor(id, actor, records),
          now,
        );
        await records.forwards.markSent(id, now);
      });
      await giveWay();
    }
    last = { stamp, at: now };
  };
}

/** Withdraws a reply, and passes its signed Delete on if other servers may have the reply from us. */
export async function withdrawAndForward(
  store: Store,
  blog: Blog,
  actor: string,
  id: string,
  body: string,
): Promise<void> {
  const reply = await store.replies.find(id);
  // Servers also fetch what our collection lists.
  const wasListed = reply?.actor === actor && (await visibilityIn(store, blog)(reply));
  await store.transaction(async (records) => {
    const now = Date.now();
    const isTheirs = (await records.replies.find(id))?.actor === actor;
    const isOwed =
      isTheirs &&
      ((await records.forwards.find(id))?.sentAt ||
        (wasListed && (await takeAllowance(records, actor, now))));
    await withdraw(records, actor, id);
    if (isOwed)
      await records.queue.enqueue(
        { type: "Revoke", subject: id, body },
        await inboxesFor(id, actor, records),
        now,
      );
  });
}
