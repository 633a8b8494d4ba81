import { UserError } from "../../common/errors.ts";
import { removeAll } from "../followers.ts";
import { rejectActivity } from "../objects/activities.ts";
import { matcherOf } from "../store/moderation/blocks.ts";
import type { Follower } from "../store/schema.ts";
import type { Records } from "../store/store.ts";
import { parseTarget } from "../targets.ts";
import { giveWay } from "../turns.ts";
import { serialize } from "../vocabulary.ts";

/** Tells a server that its account does not follow the blog, whether or not it did until now. */
export async function queueReject(
  { queue }: Records,
  origin: string,
  { actor, inbox, followId }: Pick<Follower, "actor" | "inbox" | "followId">,
): Promise<void> {
  const body = serialize(rejectActivity(origin, { actor, followId }));
  await queue.cancel("subject", actor);
  await queue.enqueue({ type: "Reject", subject: actor, body }, [inbox], Date.now());
}

export async function dropFollowers(
  records: Records,
  origin: string,
  followers: readonly Follower[],
  why: string,
): Promise<void> {
  await removeAll(records, followers, why);
  for (const follower of followers) {
    await queueReject(records, origin, follower);
    await giveWay();
  }
}

/** Takes handles or ids. They are free to follow again. */
export async function removeFollowers(
  records: Records,
  origin: string,
  accounts: readonly string[],
): Promise<Follower[]> {
  const all = await records.followers.list();
  const removed = new Set<Follower>();
  for (const account of accounts) {
    const target = parseTarget(account);
    const covers = matcherOf(target?.kind === "account" ? [{ name: target.name, actor: account }] : []);
    const found = all.filter(({ actor, handle }) => covers(actor, handle));
    if (found.length === 0) {
      throw new UserError(`${account} does not follow the blog`, "give a handle or an id from the followers");
    }
    for (const follower of found) removed.add(follower);
  }
  await dropFollowers(records, origin, [...removed], "the author removed it");
  return [...removed];
}
