// Handlers finish before the inbox answers, so a 202 means that the work is stored. If one throws, the
// sender gets an error and tries again. The actor has signed the activity, or its server has confirmed it.

import {
  type Activity,
  Add,
  Announce,
  Block,
  Create,
  Delete,
  EmojiReact,
  FeatureRequest,
  Flag,
  Follow,
  isActor,
  Like,
  QuoteRequest,
  Remove,
  Undo,
  Update,
} from "@fedify/vocab";
import { withdrawAndForward } from "../conversation/forwarding.ts";
import { forgetAccount, withdraw } from "../conversation/withdraw.ts";
import { unlessLasting } from "../network/loaders.ts";
import { onCollectionChange, onFeatureRequest } from "./features.ts";
import { embedsFollowOfUs, onBlock, onFollow, undoFollow } from "./following.ts";
import { onNote, onQuoteRequest } from "./notes.ts";
import { onFlag, onReaction } from "./reactions.ts";
import type { Context } from "./reading.ts";
import { timeOf } from "./reading.ts";
import { refreshAccount } from "./sender.ts";

// These three are for the activities that can be about more than one kind of thing.

async function onUndo(context: Context, undo: Undo): Promise<void> {
  const actor = undo.actorId?.href;
  const id = undo.objectId?.href;
  if (!actor || id === actor) return;
  const isUnfollow = await embedsFollowOfUs(context, undo);
  await context.data.store.transaction(async (records) => {
    if ((await undoFollow(records, actor, undo, isUnfollow)) || !id) return;
    await withdraw(records, actor, id, { published: timeOf(undo.published) });
  });
}

async function onDelete(
  { data: { store, identity, onQueued }, signedBody }: Context,
  { actorId, objectId }: Delete,
): Promise<void> {
  const [actor, id] = [actorId?.href, objectId?.href];
  if (!actor || !id) return;
  if (id === actor) return store.transaction((records) => forgetAccount(records, actor));
  if (!signedBody) return store.transaction((records) => withdraw(records, actor, id));
  await withdrawAndForward(store, identity, actor, id, signedBody);
  onQueued();
}

async function onUpdate(context: Context, update: Update): Promise<void> {
  if (update.objectId?.href !== update.actorId?.href) return onNote(context, update);
  const actor = await unlessLasting(update.getObject(context), context);
  if (isActor(actor) && actor.id?.href === update.actorId?.href) await refreshAccount(context, actor);
}

/** Any other activity has no effect. */
export async function handle(context: Context, activity: Activity): Promise<void> {
  if (activity instanceof Follow) return onFollow(context, activity);
  if (activity instanceof Undo) return onUndo(context, activity);
  if (activity instanceof Block) return onBlock(context, activity);
  if (activity instanceof Delete) return onDelete(context, activity);
  if (activity instanceof Update) return onUpdate(context, activity);
  if (activity instanceof Create) return onNote(context, activity);
  if (activity instanceof QuoteRequest) return onQuoteRequest(context, activity);
  if (activity instanceof FeatureRequest) return onFeatureRequest(context, activity);
  if (activity instanceof Add || activity instanceof Remove) return onCollectionChange(context, activity);
  if (activity instanceof Flag) return onFlag(context, activity);
  if (activity instanceof Like || activity instanceof EmojiReact || activity instanceof Announce)
    return onReaction(context, activity);
}
