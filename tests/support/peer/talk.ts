// What an account on the peer does with a post. Each `…Of` makes an activity; the rest also send it.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";

const REPLY_SAMPLES = {
  public: "mastodon-reply-public",
  unlisted: "mastodon-reply-cw-emoji-attachment",
  followers: "mastodon-reply-followers-only",
  direct: "mastodon-reply-direct",
  gotosocial: "gotosocial-reply",
};

/** A sample's Note, under ids of its own. */
function renamed(actor, note) {
  const serial = randomUUID();
  return {
    ...note,
    id: `${actor.id}/statuses/${serial}`,
    url: `${new URL(actor.id).origin}/notes/${serial}`,
  };
}

/** `sample` is a key of `REPLY_SAMPLES`. The other changes are to the Note. */
export function replyOf(actor, inReplyTo, content, { sample = "public", ...changes } = {}) {
  const create = actor.activity(REPLY_SAMPLES[sample]);
  const text = content === undefined ? {} : { content, contentMap: { en: content } };
  return { ...create, object: { ...renamed(actor, create.object), inReplyTo, ...text, ...changes } };
}

export function editOf(actor, note, content, changes = {}) {
  const updated = new Date().toISOString();
  const object = { ...note, content, contentMap: { en: content }, updated, ...changes };
  return actor.activity("mastodon-update-reply", { object });
}

export const deleteOf = (actor, id) =>
  actor.activity("mastodon-delete-reply", { object: { id, type: "Tombstone" } });
export const likeOf = (actor, object) => actor.activity("mastodon-like", { object });
export const boostOf = (actor, object, changes = {}) =>
  actor.activity("mastodon-announce", { object, ...changes });

export function undoOf(actor, { "@context": _, signature: __, ...object }) {
  return actor.activity("mastodon-undo-like", { object });
}

export function quoteRequestOf(actor, object, changes = {}) {
  const request = actor.activity("mastodon-quote-request", { object });
  const links = { quote: object, quoteUri: object, _misskey_quote: object };
  return { ...request, instrument: { ...renamed(actor, request.instrument), ...links, ...changes } };
}

export function flagOf(actor, object, content) {
  return actor.activity("mastodon-like", { type: "Flag", object, content });
}

/** Sends an activity that must be taken, and gives it back. */
export async function deliver(actor, activity) {
  assert.equal(await actor.send(activity), 202);
  return activity;
}

/** Gives the Note. */
export const reply = async (actor, ...rest) => (await deliver(actor, replyOf(actor, ...rest))).object;
export const like = (actor, postId) => deliver(actor, likeOf(actor, postId));
export const boost = (actor, postId) => deliver(actor, boostOf(actor, postId));
