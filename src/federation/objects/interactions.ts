import { randomUUID } from "node:crypto";
import type { Counts } from "../../manifest/conversation.ts";
import type { Feature } from "../store/conversation/features.ts";
import type { Quote } from "../store/conversation/quotes.ts";
import { type ActivityJson, PATHS, PUBLIC } from "../vocabulary.ts";

/** The properties by which peers find a post's replies, likes and boosts, and learn that it may be quoted. */
export function interactionsOf(objectId: string): Record<string, unknown> {
  return {
    // Addresses only: an activity is stored and may be delivered days later, when its counts would be wrong.
    replies: `${objectId}/replies`,
    likes: `${objectId}/likes`,
    shares: `${objectId}/shares`,
    interactionPolicy: { canQuote: { automaticApproval: [PUBLIC] } },
  };
}

/** A served post embeds these, because Mastodon follows no address to read a count. */
export function collectionsOf(
  objectId: string,
  { replies, likes, boosts }: Counts,
): Record<"replies" | "likes" | "shares", ActivityJson> {
  return {
    replies: {
      id: `${objectId}/replies`,
      type: "OrderedCollection",
      totalItems: replies,
      first: `${objectId}/replies?page=1`,
    },
    likes: { id: `${objectId}/likes`, type: "Collection", totalItems: likes },
    shares: { id: `${objectId}/shares`, type: "Collection", totalItems: boosts },
  };
}

export function authorizationDocument(origin: string, { id, post, token }: Quote): ActivityJson {
  return {
    id: origin + PATHS.quotes + token,
    type: "QuoteAuthorization",
    attributedTo: origin + PATHS.actor,
    interactingObject: id,
    interactionTarget: origin + post,
  };
}

export function addressedTo(
  origin: string,
  type: string,
  addressee: string,
  object: ActivityJson | string,
): ActivityJson {
  const actor = origin + PATHS.actor;
  return { id: `${actor}#${type.toLowerCase()}-${randomUUID()}`, type, actor, to: [addressee], object };
}

export type QuoteRequest = { id: string; actor: string; object: string; instrument: string };

/** An Accept when the quote stands, else a Reject. */
export function quoteAnswerActivity(
  origin: string,
  request: QuoteRequest,
  quote: Quote | undefined,
): ActivityJson {
  return {
    ...addressedTo(origin, quote ? "Accept" : "Reject", request.actor, { ...request, type: "QuoteRequest" }),
    result: quote && authorizationDocument(origin, quote).id,
  };
}

export function revokeQuoteActivity(origin: string, quote: Quote): ActivityJson {
  return addressedTo(origin, "Delete", quote.actor, authorizationDocument(origin, quote));
}

export function featureDocument(origin: string, { collection, token }: Feature): ActivityJson {
  return {
    id: origin + PATHS.features + token,
    type: "FeatureAuthorization",
    interactingObject: collection,
    interactionTarget: origin + PATHS.actor,
  };
}

/** An Accept when the blog may stand in the collection, else a Reject. */
export function featureAnswerActivity(
  origin: string,
  request: { id: string; actor: string },
  feature: Feature | undefined,
): ActivityJson {
  return {
    ...addressedTo(origin, feature ? "Accept" : "Reject", request.actor, request.id),
    result: feature && featureDocument(origin, feature).id,
  };
}

export function revokeFeatureActivity(origin: string, feature: Feature): ActivityJson {
  return addressedTo(origin, "Delete", PUBLIC, featureDocument(origin, feature));
}
