import { type Block, Follow, type Undo } from "@fedify/vocab";
import { addFollower, removeFollower } from "../followers.ts";
import { queueReject } from "../moderation/followers.ts";
import { unlessLasting } from "../network/loaders.ts";
import type { Records } from "../store/store.ts";
import { describeActor } from "./describe-actor.ts";
import { type Context, embeddedOnly, isUs, timeOf, webAddress } from "./reading.ts";

export async function onFollow(context: Context, follow: Follow): Promise<void> {
  const followId = webAddress(follow.id);
  if (!followId || !isUs(context, follow.objectId)) return;
  const actor = await unlessLasting(follow.getActor(context), context);
  const details = actor && (await describeActor(actor, context));
  if (!details || details.actor !== follow.actorId?.href) return;

  const { store, identity, onQueued } = context.data;
  const follower = { ...details, followId, followedAt: Date.now() };
  await store.transaction(async (records) => {
    if (await records.blocks.covers(details.actor, details.handle)) {
      return queueReject(records, identity.origin, follower);
    }
    const { withdrawals, followers } = records;
    if (await withdrawals.has(details.actor, details.actor)) return;
    if (await withdrawals.has(details.actor, followId, timeOf(follow.published))) {
      // Its Undo overtook it, or a later Follow did. Some servers will use the id again for the next one.
      if (!(await followers.find(details.actor))) await withdrawals.remove(details.actor, followId);
      return;
    }
    await addFollower(records, identity, follower);
  });
  onQueued();
}

/** The Follow inside may have an id that we never saw, so it is matched by its actor. */
export async function embedsFollowOfUs(context: Context, undo: Undo): Promise<boolean> {
  const undone = await undo.getObject(embeddedOnly(context));
  if (!(undone instanceof Follow) || !isUs(context, undone.objectId)) return false;
  return !undone.actorId || undone.actorId.href === undo.actorId?.href;
}

/** Says whether the Undo was of a Follow. `isUnfollow` if it embeds one. */
export async function undoFollow(
  records: Records,
  actor: string,
  undo: Undo,
  isUnfollow: boolean,
): Promise<boolean> {
  const { followers, withdrawals } = records;
  const id = undo.objectId?.href;
  const follower = await followers.find(actor);
  const isOfPresent = follower !== undefined && follower.followId === id;
  // A repeat must not end a later Follow. Where both have the ids of the first time, only a date can show it to be one.
  const mark = `${undo.id} ${undo.objectId} ${undo.published}`;
  const isRepeat = undo.id !== null && (await withdrawals.has(actor, mark));
  if (isRepeat && (!isOfPresent || undo.published)) return true;
  if (!isOfPresent && !isUnfollow) return false;
  if (undo.id) await withdrawals.add(actor, mark);
  // A Follow that a later one has replaced counts as withdrawn, and its Undo ends nothing.
  const isLate = !isOfPresent && id !== undefined && (await withdrawals.has(actor, id));
  if (!isLate) await removeFollower(records, actor, "it unfollowed");
  if (id && !isOfPresent) await withdrawals.add(actor, id, { at: timeOf(undo.published) ?? undefined });
  return true;
}

export async function onBlock(context: Context, block: Block): Promise<void> {
  const actor = block.actorId?.href;
  if (!actor || !isUs(context, block.objectId)) return;
  await context.data.store.transaction((records) => removeFollower(records, actor, "it blocked the blog"));
}
