// Mastodon's collections of accounts (FEP-7aa9). An account stands in one only for as long as it consents.

import { randomUUID } from "node:crypto";
import { UserError } from "../../common/errors.ts";
import { revokeFeatureActivity } from "../objects/interactions.ts";
import type { Feature } from "../store/conversation/features.ts";
import type { Records } from "../store/store.ts";
import { serialize } from "../vocabulary.ts";
import { LIMITS } from "./limits.ts";

/** Gives the feature if the blog consents. One that is asked for again keeps its token. */
export async function receiveFeature(
  { features }: Records,
  asked: Pick<Feature, "collection" | "actor" | "name">,
): Promise<Feature | undefined> {
  const known = await features.find("collection", asked.collection);
  if (known) return known.actor === asked.actor && known.revokedAt === null ? known : undefined;
  if ((await features.list(asked.actor)).length >= LIMITS.collectionsPerActor) return undefined;
  const feature = { ...asked, item: null, token: randomUUID(), receivedAt: Date.now(), revokedAt: null };
  await features.save(feature);
  return feature;
}

/** For good. Call it in a transaction; it queues an activity for the server of the collection. */
export async function revokeFeature(
  { features, people, queue }: Records,
  origin: string,
  collection: string,
): Promise<void> {
  const feature = await features.find("collection", collection);
  if (!feature)
    throw new UserError(
      "the blog is in no such collection",
      "its owner may have removed the blog; list the collections again",
    );
  if (feature.revokedAt !== null) return;
  await features.save({ ...feature, revokedAt: Date.now() });
  const inbox = (await people.find(feature.actor))?.inbox;
  const body = serialize(revokeFeatureActivity(origin, feature));
  await queue.enqueue({ type: "Revoke", subject: feature.actor, body }, inbox ? [inbox] : [], Date.now());
}
