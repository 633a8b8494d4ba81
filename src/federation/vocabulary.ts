// Our documents are written as plain JSON. JSON-LD compaction, which Fedify's classes apply, unwraps
// arrays of one item and shortens Public to `as:Public`, and peers that read plain JSON need neither done.
import { ACTOR_PATH } from "../manifest/ids.ts";

export type ActivityJson = { id: string; type: string; [property: string]: unknown };

export const ACTIVITY_STREAMS = "https://www.w3.org/ns/activitystreams";
export const PUBLIC = `${ACTIVITY_STREAMS}#Public`;

export const PATHS = {
  actor: ACTOR_PATH,
  key: `${ACTOR_PATH}#main-key`,
  inbox: `${ACTOR_PATH}/inbox`,
  sharedInbox: "/ap/inbox",
  outbox: `${ACTOR_PATH}/outbox`,
  followers: `${ACTOR_PATH}/followers`,
  following: `${ACTOR_PATH}/following`,
  featured: `${ACTOR_PATH}/featured`,
  posts: "/ap/posts/",
  quotes: "/ap/quotes/",
  answers: "/ap/answers/",
  features: "/ap/features/",
  notices: "/ap/notices/",
  snapshot: "/ap/snapshot.json",
  nodeInfo: "/nodeinfo/2.1",
} as const;

/** Mastodon needs both its own name and its own IRI for each extension. */
export const CONTEXT = [
  ACTIVITY_STREAMS,
  "https://w3id.org/security/v1",
  {
    toot: "http://joinmastodon.org/ns#",
    schema: "http://schema.org#",
    Hashtag: "as:Hashtag",
    sensitive: "as:sensitive",
    manuallyApprovesFollowers: "as:manuallyApprovesFollowers",
    discoverable: "toot:discoverable",
    indexable: "toot:indexable",
    attributionDomains: { "@id": "toot:attributionDomains", "@container": "@set" },
    featured: { "@id": "toot:featured", "@type": "@id" },
    alsoKnownAs: { "@id": "as:alsoKnownAs", "@type": "@id" },
    movedTo: { "@id": "as:movedTo", "@type": "@id" },
    gts: "https://gotosocial.org/ns#",
    interactionPolicy: { "@id": "gts:interactionPolicy", "@type": "@id" },
    canQuote: { "@id": "gts:canQuote", "@type": "@id" },
    automaticApproval: { "@id": "gts:automaticApproval", "@type": "@id" },
    interactingObject: { "@id": "gts:interactingObject", "@type": "@id" },
    interactionTarget: { "@id": "gts:interactionTarget", "@type": "@id" },
    QuoteRequest: "https://w3id.org/fep/044f#QuoteRequest",
    QuoteAuthorization: "https://w3id.org/fep/044f#QuoteAuthorization",
    canFeature: { "@id": "https://w3id.org/fep/7aa9#canFeature", "@type": "@id" },
    FeatureRequest: "https://w3id.org/fep/7aa9#FeatureRequest",
    FeatureAuthorization: "https://w3id.org/fep/7aa9#FeatureAuthorization",
    PropertyValue: "schema:PropertyValue",
    value: "schema:value",
    webfinger: "https://purl.archive.org/socialweb/webfinger#webfinger",
  },
];

export function serialize(document: ActivityJson): string {
  return JSON.stringify({ "@context": CONTEXT, ...document });
}

export function publicAudience(origin: string): { to: string[]; cc: string[] } {
  return { to: [PUBLIC], cc: [origin + PATHS.followers] };
}
