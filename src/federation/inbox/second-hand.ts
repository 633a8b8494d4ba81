// What did not come from its author is believed only as the author's own server gives it.

import { verifyJsonLd } from "@fedify/fedify";
import { type Activity, Create, Delete, type Object as Entity, Tombstone, Update } from "@fedify/vocab";
import type { Json } from "../network/json.ts";
import { isJson } from "../network/json.ts";
import { statusOf, unlessLasting } from "../network/loaders.ts";
import { readLeniently } from "../network/mend.ts";
import { isPost } from "./notes.ts";
import type { Context } from "./reading.ts";

/** What stands at an id. It throws if the server gives no document. */
async function fetchEntity(context: Context, id: URL): Promise<Entity | undefined> {
  const { store, identity } = context.data;
  if (id.origin === identity.origin || (await store.blocks.covers(id.href))) return undefined;
  const { document, documentUrl } = await context.documentLoader(id.href);
  const entity = isJson(document) ? (await readLeniently(document, context))?.entity : undefined;
  return entity?.id?.href === id.href && new URL(documentUrl).origin === id.origin ? entity : undefined;
}

/** A post from its own server, in the activity that its author would have sent. */
export async function fetchAsActivity(
  context: Context,
  id: URL,
  kind: typeof Create | typeof Update = Create,
): Promise<{ activity: Create | Update; note: Entity } | undefined> {
  const note = await unlessLasting(fetchEntity(context, id), context);
  const actor = note && isPost(note) && note.attributionIds.find(({ origin }) => origin === id.origin);
  return actor ? { activity: new kind({ actor, object: note }), note } : undefined;
}

/** A 404 is also what a private post gets, so it counts only beside the author's signature on the Delete. */
async function isGone(context: Context, id: URL, isSigned: () => Promise<boolean>): Promise<boolean> {
  try {
    return (await fetchEntity(context, id)) instanceof Tombstone;
  } catch (error) {
    return statusOf(error) === 410 || (statusOf(error) === 404 && (await isSigned()));
  }
}

/** What may be believed of an activity that `signer` has sent in another's name. `json` is its body. */
export async function confirm(
  context: Context,
  activity: Activity,
  json: Json,
  signer: string,
): Promise<Activity | undefined> {
  const { actorId, objectId } = activity;
  if (!actorId || activity.actorIds.length > 1) return undefined;
  const isSigned = (): Promise<boolean> => verifyJsonLd(json, context).catch(() => false);
  if (new URL(signer).origin === actorId.origin && (await isSigned())) return activity;
  if (!objectId || objectId.origin !== actorId.origin) return undefined;
  if (activity instanceof Delete) {
    const isHeld = (await context.data.store.replies.find(objectId.href))?.actor === actorId.href;
    return isHeld && (await isGone(context, objectId, isSigned)) ? activity : undefined;
  }
  if (!(activity instanceof Create || activity instanceof Update)) return undefined;
  return (await fetchAsActivity(context, objectId, activity instanceof Update ? Update : Create))?.activity;
}
