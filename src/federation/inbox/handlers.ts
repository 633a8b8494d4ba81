// Handlers finish before the inbox answers, so a 202 means that the work is stored. If one throws, the
// sender gets an error and tries again. Fedify has checked by then that the actor signed the activity.
// These three are for the activities that can be about more than one kind of thing.
import { type Delete, isActor, type Undo, type Update } from "@fedify/vocab";
import { forgetAccount, withdraw } from "../conversation/withdraw.ts";
import { describeActor } from "./describe-actor.ts";
import { embedsFollowOfUs, unfollow } from "./following.ts";
import { onNote } from "./notes.ts";
import type { Context } from "./reading.ts";
import { describePerson, savePerson } from "./sender.ts";

export async function onUndo(context: Context, undo: Undo): Promise<void> {
  const actor = undo.actorId?.href;
  const id = undo.objectId?.href;
  if (!actor || id === actor) return;
  const isUnfollow = await embedsFollowOfUs(context, undo);
  await context.data.store.transaction(async (records) => {
    const follower = await records.followers.find(actor);
    const isOfPresentFollow = follower !== undefined && follower.followId === id;
    // A Follow that a later one has replaced counts as withdrawn, and its Undo ends nothing.
    const isLate = id !== undefined && (await records.withdrawals.has(actor, id));
    if (isOfPresentFollow || (isUnfollow && !isLate)) await unfollow(records, actor, undo);
    if (id) await withdraw(records, actor, id);
  });
}

export async function onDelete(context: Context, { actorId, objectId }: Delete): Promise<void> {
  if (!actorId || !objectId) return;
  await context.data.store.transaction((records) =>
    objectId.href === actorId.href
      ? forgetAccount(records, actorId.href)
      : withdraw(records, actorId.href, objectId.href),
  );
}

/** Of a reply, or of an account: that keeps its name, picture, inboxes and keys current. */
export async function onUpdate(context: Context, update: Update): Promise<void> {
  if (update.objectId?.href !== update.actorId?.href) return onNote(context, update);
  const actor = await update.getObject(context);
  if (!isActor(actor)) return;
  const details = await describeActor(actor, context);
  const person = await describePerson(context, actor);
  if (!details || !person || details.actor !== update.actorId?.href) return;
  await context.data.store.transaction(async (records) => {
    const follower = await records.followers.find(details.actor);
    if (follower) await records.followers.save({ ...follower, ...details });
    if (await records.people.find(details.actor)) await savePerson(records, person);
  });
}
