import { Add, FeaturedItem, type FeatureRequest, type Remove } from "@fedify/vocab";
import { receiveFeature } from "../conversation/features.ts";
import { allows } from "../objects/actor.ts";
import { featureAnswerActivity } from "../objects/interactions.ts";
import type { Feature } from "../store/conversation/features.ts";
import type { Person } from "../store/conversation/people.ts";
import type { Records } from "../store/store.ts";
import { serialize } from "../vocabulary.ts";
import type { Context } from "./reading.ts";
import { embeddedOnly, isUs, textOf, webAddress } from "./reading.ts";
import { withSender } from "./sender.ts";

const MAX_NAME_LENGTH = 200;

export async function onFeatureRequest(context: Context, request: FeatureRequest): Promise<void> {
  const { identity, store, onQueued } = context.data;
  const [id, collection] = [webAddress(request.id), webAddress(request.instrumentId)];
  if (
    !id ||
    !collection ||
    !isUs(context, request.objectId) ||
    request.instrumentId?.origin !== request.actorId?.origin
  )
    return;
  const isWelcome = allows("discoverable", identity.config, await store.settings.get("profile"));
  // The name only helps the author to decide.
  const fetched =
    isWelcome && !(await store.blocks.covers(collection))
      ? await request.getInstrument({ ...context, suppressError: true })
      : null;
  const name = textOf(fetched?.name, MAX_NAME_LENGTH);
  function answer({ queue }: Records, { actor, inbox }: Person, feature?: Feature): Promise<void> {
    const body = serialize(featureAnswerActivity(identity.origin, { id: String(id), actor }, feature));
    return queue.enqueue(
      { type: feature ? "Accept" : "Reject", subject: actor, body },
      inbox ? [inbox] : [],
      Date.now(),
    );
  }
  const consider = async (records: Records, sender: Person): Promise<void> =>
    answer(
      records,
      sender,
      isWelcome ? await receiveFeature(records, { collection, actor: sender.actor, name }) : undefined,
    );
  await withSender(context, request, consider, { refuse: answer });
  onQueued();
}

/** An Add tells the id of the blog's entry in a collection. A Remove names that entry, or the whole collection. */
export async function onCollectionChange(context: Context, change: Add | Remove): Promise<void> {
  const [actor, id] = [change.actorId?.href, webAddress(change.objectId)];
  const { store } = context.data;
  if (!actor || !id) return;
  if (!(change instanceof Add)) return store.transaction(({ features }) => features.remove(actor, id));
  const item = await change.getObject(embeddedOnly(context));
  if (!(item instanceof FeaturedItem && isUs(context, item.featuredObjectId))) return;
  await store.transaction(async ({ features }) => {
    const feature = await features.find("collection", change.targetId?.href ?? "");
    if (feature?.actor === actor) await features.save({ ...feature, item: id });
  });
}
