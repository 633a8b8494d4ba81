// What Mastodon, GoToSocial and Misskey require between them. They drop a bad activity in silence; these throw.

import assert from "node:assert/strict";
import { PROFILES } from "./actor.ts";
import { assertBodySigned } from "./body-signatures.ts";

const ACTIVITY_STREAMS = "https://www.w3.org/ns/activitystreams";
export const PUBLIC = `${ACTIVITY_STREAMS}#Public`;

const MISSKEY_INBOX_BYTES = 64 * 1024;
const CONTENT_TYPES = ["application/activity+json", `application/ld+json; profile="${ACTIVITY_STREAMS}"`];

export const listOf = (value) => [value ?? []].flat();
export const idOf = (value) => value?.id ?? value;

export const isOpen = ({ to, cc }) => [to, cc].flatMap(listOf).includes(PUBLIC);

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
  const mentioned = listOf(post.tag).flatMap(({ type, href }) => (type === "Mention" ? href : []));
  if (post.id.includes("/ap/posts/")) assert.ok(listOf(post.to).includes(PUBLIC), "the post is not public");
  if (!isOpen(post))
    assert.deepEqual(listOf(post.to), mentioned, "a direct message notifies only with a Mention");
  for (const language of Object.keys(post.contentMap ?? {}))
    assert.match(language, /^([a-z]{2,3}|zh-(CN|HK|TW|YUE)|nan-TW)$/, "Mastodon's users cannot filter on it");
  for (const { mediaType } of listOf(post.attachment))
    assert.match(mediaType, /^image\/(jpeg|png|gif|webp|avif)$/);
  assert.ok(Date.parse(post.updated ?? post.published) >= Date.parse(post.published), "the dates are wrong");
  assert.ok((post.name ?? "").length <= 256, "the name is too long for Misskey");
  assert.ok((post.summary ?? "").length <= 512, "the summary is too long for Misskey");
}

/** Checks a delivery whose signature has been verified, and gives its activity. */
export async function readDelivery(delivery, signer) {
  assert.ok(Buffer.byteLength(delivery.body) <= MISSKEY_INBOX_BYTES, "the activity is over 64 KiB");
  const activity = readDocument(delivery);
  const { type, object } = activity;
  if (activity.actor !== signer.id) {
    assert.ok(isOpen(type === "Delete" ? activity : object), "something private was forwarded");
    await assertBodySigned(activity, PROFILES.get(activity.actor));
    return activity;
  }
  const isCorrection =
    (type === "Update" || type === "Delete") && /\/ap\/(posts|answers)\//.test(idOf(object));
  if (isCorrection && isOpen(activity)) await assertBodySigned(activity, signer);
  if (!isOpen(activity))
    assert.equal(activity.signature, undefined, "with a signature, something private can be passed on");
  assertSameHost(activity.id, signer.id);
  if (type === "Delete") assertSameHost(idOf(object), signer.id);
  if (type === "Update" && object.id === signer.id) checkActor(object);
  else if (type === "Create" || type === "Update") checkPost(object, signer.id);
  if (type === "Update" && object.id !== signer.id) assert.ok(object.updated, "an edit needs `updated`");
  return activity;
}

/** Keeps a post as Mastodon does, and throws where that would leave it with a text that the author has changed. */
export function applyToCopies(copies, { type, object }) {
  const copy = copies.get(object.id);
  // A new URL is no edit.
  const wordsOf = (post) => `${post?.name} ${post?.content}`.replace(/https?:[^"<]+/g, "");
  const isSame = wordsOf(copy) === wordsOf(object);
  if (type === "Create" && copy) assert.ok(isSame, "a Create of a known id is ignored");
  if (type === "Update" && copy && !isSame)
    assert.ok(object.updated > (copy.updated ?? ""), "an Update that is not later is ignored");
  if (type === "Delete") copies.delete(idOf(object));
  else if (object.content && (type === "Update" || !copy)) copies.set(object.id, object);
}
