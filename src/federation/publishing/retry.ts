import { createActivity } from "../objects/activities.ts";
import type { Records } from "../store/store.ts";
import { serialize } from "../vocabulary.ts";

/** Tries again what waits or has failed, and gives the number of deliveries. Call it in a transaction. */
export async function retry(
  { queue, ledger }: Records,
  origin: string,
  only: { subject?: string; host?: string },
): Promise<number> {
  // The post may have been edited since, and its first text must not go out now.
  for (const { activity, subject } of await queue.failedCreates(only)) {
    const post = await ledger.find(subject);
    if (post) await queue.rewrite(activity, serialize(createActivity(origin, post)));
  }
  return queue.retry(only, Date.now());
}
