// Handlers finish before the inbox answers, so a 202 means that the work is stored. If one throws, the
// sender gets an error and tries again. Fedify has checked by then that the actor signed the activity.
import type { InboxContext } from "@fedify/fedify";
import {
  type Activity,
  type Block,
  type Delete,
  Follow,
  isActor,
  type Undo,
  type Update,
} from "@fedify/vocab";
import { addFollower, removeFollower } from "../followers.ts";
import { PATHS } from "../objects/vocabulary.ts";
import { describeActor, webAddress } from "./describe-actor.ts";
import type { Services } from "./services.ts";

type Context = InboxContext<Services>;

function isAboutUs({ data }: Context, activity: Activity): boolean {
  return activity.objectId?.href === data.identity.origin + PATHS.actor;
}

function isAboutItself({ actorId, objectId }: Activity): boolean {
  return actorId !== null && actorId.href === objectId?.href;
}

async function removeSender({ data }: Context, { actorId }: Activity, why: string): Promise<void> {
  if (actorId) await data.store.transaction((records) => removeFollower(records, actorId.href, why));
}

export async function onFollow(context: Context, follow: Follow): Promise<void> {
  const followId = webAddress(follow.id);
  if (!followId || !isAboutUs(context, follow)) return;
  const actor = await follow.getActor(context);
  const details = actor && (await describeActor(actor, context));
  if (!details || details.actor !== follow.actorId?.href) return;

  const { store, identity, onQueued } = context.data;
  await store.transaction((records) =>
    addFollower(records, identity, { ...details, followId, followedAt: Date.now() }),
  );
  onQueued();
}

export async function onUndo(context: Context, undo: Undo): Promise<void> {
  const follower = undo.actorId && (await context.data.store.followers.find(undo.actorId.href));
  if (!follower) return;
  if (undo.objectId?.href !== follower.followId) {
    // The Follow inside may have an id that we never saw. It cannot be fetched, so nothing is.
    const undone = await undo.getObject({
      contextLoader: context.contextLoader,
      documentLoader: () => Promise.reject(new Error("only an embedded Follow counts")),
      suppressError: true,
      crossOrigin: "trust",
    });
    if (!(undone instanceof Follow) || !isAboutUs(context, undone)) return;
    if (undone.actorId && undone.actorId.href !== follower.actor) return;
  }
  await removeSender(context, undo, "it unfollowed");
}

export async function onBlock(context: Context, block: Block): Promise<void> {
  if (isAboutUs(context, block)) await removeSender(context, block, "it blocked the blog");
}

export async function onDelete(context: Context, deletion: Delete): Promise<void> {
  if (isAboutItself(deletion)) await removeSender(context, deletion, "its account was deleted");
}

/** Keeps a follower's name, inboxes and keys current. */
export async function onUpdate(context: Context, update: Update): Promise<void> {
  if (!isAboutItself(update)) return;
  const actor = await update.getObject(context);
  const details = isActor(actor) && (await describeActor(actor, context));
  if (!details || details.actor !== update.actorId?.href) return;
  await context.data.store.transaction(async ({ followers }) => {
    const known = await followers.find(details.actor);
    if (known) await followers.save({ ...known, ...details });
  });
}
