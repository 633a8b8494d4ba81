// What Mastodon, GoToSocial and Misskey require between them. They drop a bad activity in silence; these throw.
import assert from "node:assert/strict";

const ACTIVITY_STREAMS = "https://www.w3.org/ns/activitystreams";
export const PUBLIC = `${ACTIVITY_STREAMS}#Public`;

const MISSKEY_INBOX_BYTES = 64 * 1024;
const CONTENT_TYPES = ["application/activity+json", `application/ld+json; profile="${ACTIVITY_STREAMS}"`];

export const listOf = (value) => [value ?? []].flat();
export const idOf = (value) => value?.id ?? value;

function assertSameHost(id, actorId) {
  assert.equal(new URL(id).origin, new URL(actorId).origin, `${id} is not on the actor's host`);
}

/** Parses a fetched document or an inbox body. */
export function readDocument({ headers, body }) {
  const type = headers["content-type"]?.replace(/; ?charset=utf-8$/i, "");
  assert.ok(CONTENT_TYPES.includes(type), `${type} is not an ActivityPub content type`);
  const document = JSON.parse(body);
  assert.ok(listOf(document["@context"]).includes(ACTIVITY_STREAMS), "@context lacks ActivityStreams");
  return document;
}

export function checkActor(actor) {
  assert.match(actor.type, /^(Person|Service|Application|Group|Organization)$/);
  assert.match(actor.preferredUsername, /^\w+([.-]+\w+)*$/);
  assert.ok(URL.canParse(actor.inbox), "the actor has no inbox");
  assert.equal(actor.publicKey.owner, actor.id);
  assertSameHost(actor.publicKey.id, actor.id);
  if (actor.attachment) assert.ok(Array.isArray(actor.attachment), "profile fields must be an array");
  for (const image of listOf(actor.icon).concat(listOf(actor.image))) assert.equal(image.type, "Image");
}

export function checkPost(post, actorId) {
  assertSameHost(post.id, actorId);
  assert.ok(!post.id.includes("#"), "a post's id cannot hold #");
  assert.equal(post.attributedTo, actorId);
  assert.ok(listOf(post.to).includes(PUBLIC), "the post is not public");
  assert.ok(Date.parse(post.updated ?? post.published) >= Date.parse(post.published), "the dates are wrong");
  assert.ok((post.name ?? "").length <= 256, "the name is too long for Misskey");
  assert.ok((post.summary ?? "").length <= 512, "the summary is too long for Misskey");
}

/** Checks a delivery whose signature has been verified, and gives its activity. */
export function readDelivery(delivery, signer) {
  assert.ok(Buffer.byteLength(delivery.body) <= MISSKEY_INBOX_BYTES, "the activity is over 64 KiB");
  const activity = readDocument(delivery);
  const { type, object } = activity;
  assert.equal(activity.actor, signer.id);
  assertSameHost(activity.id, signer.id);
  if (type === "Delete") assertSameHost(idOf(object), signer.id);
  if (type === "Update" && object.id === signer.id) checkActor(object);
  else if (type === "Create" || type === "Update") checkPost(object, signer.id);
  if (type === "Update" && object.id !== signer.id) assert.ok(object.updated, "an edit needs `updated`");
  return activity;
}
