import { type Block, Follow, type Undo } from "@fedify/vocab";
import { addFollower, removeFollower } from "../followers.ts";
import { queueReject } from "../moderation/followers.ts";
import type { Records } from "../store/store.ts";
import { describeActor } from "./describe-actor.ts";
import { type Context, embeddedOnly, isUs, webAddress } from "./reading.ts";

export async function onFollow(context: Context, follow: Follow): Promise<void> {
  const followId = webAddress(follow.id);
  if (!followId || !isUs(context, follow.objectId)) return;
  const actor = await follow.getActor(context);
  const details = actor && (await describeActor(actor, context));
  if (!details || details.actor !== follow.actorId?.href) return;

  const { store, identity, onQueued } = context.data;
  const follower = { ...details, followId, followedAt: Date.now() };
  await store.transaction(async (records) => {
    if (await records.blocks.covers(details.actor, details.handle)) {
      return queueReject(records, identity.origin, follower);
    }
    for (const id of [followId, details.actor]) if (await records.withdrawals.has(details.actor, id)) return;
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

/** Once for each Undo, so that a repeat does not end a later Follow. Misskey's differ only by their date. */
export async function unfollow(records: Records, actor: string, undo: Undo): Promise<void> {
  const mark = `${undo.id} ${undo.objectId} ${undo.published}`;
  if (await records.withdrawals.has(actor, mark)) return;
  if (undo.id) await records.withdrawals.add(actor, mark);
  await removeFollower(records, actor, "it unfollowed");
}

export async function onBlock(context: Context, block: Block): Promise<void> {
  const actor = block.actorId?.href;
  if (!actor || !isUs(context, block.objectId)) return;
  await context.data.store.transaction((records) => removeFollower(records, actor, "it blocked the blog"));
}
