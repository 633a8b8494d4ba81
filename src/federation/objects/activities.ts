import { randomUUID } from "node:crypto";
import type { RenderedPost } from "../store/ledger.ts";
import type { Follower, LedgerPost } from "../store/schema.ts";
import { isoSecond, SECOND } from "../time.ts";
import { type Document, PATHS, publicAudience } from "../vocabulary.ts";
import { audienceOfPost, postDocument, tombstoneDocument } from "./post.ts";

function publicActivity(origin: string, type: string, fragment: string, object: Document): Document {
  const id = `${object.id}#${fragment}`;
  return { id, type, actor: origin + PATHS.actor, ...publicAudience(origin), object };
}

export function createActivity(origin: string, post: RenderedPost): Document {
  const activity = publicActivity(origin, "Create", "create", postDocument(origin, post));
  return { ...activity, ...audienceOfPost(origin, post), published: isoSecond(post.published) };
}

/** `updated` rises with every edit, and so tells the Updates of a post apart. */
export function updateActivity(origin: string, post: RenderedPost): Document {
  const updated = post.updated ?? post.published;
  const activity = publicActivity(origin, "Update", `update-${updated / SECOND}`, postDocument(origin, post));
  return { ...activity, ...audienceOfPost(origin, post), published: isoSecond(updated) };
}

export function deleteActivity(origin: string, post: LedgerPost): Document {
  return publicActivity(origin, "Delete", "delete", tombstoneDocument(origin, post));
}

export function profileActivity(origin: string, actor: Document): Document {
  return publicActivity(origin, "Update", `update-${randomUUID()}`, actor);
}

function targetedActivity(origin: string, type: string, object: string, target: string): Document {
  const actor = origin + PATHS.actor;
  const id = `${actor}#${type.toLowerCase()}-${randomUUID()}`;
  return { id, type, actor, ...publicAudience(origin), object, target };
}

export function pinActivity(origin: string, type: "Add" | "Remove", post: LedgerPost): Document {
  return targetedActivity(origin, type, origin + post.objectPath, origin + PATHS.featured);
}

export function moveActivity(origin: string, target: string): Document {
  return targetedActivity(origin, "Move", origin + PATHS.actor, target);
}

/** Peers match an Accept by the Follow's id or by its actor, and some only when that is a plain URL. */
export function acceptActivity(origin: string, { actor, followId }: Follower): Document {
  const us = origin + PATHS.actor;
  return {
    id: `${us}#accept-${randomUUID()}`,
    type: "Accept",
    actor: us,
    to: [actor],
    object: { id: followId, type: "Follow", actor, object: us },
  };
}
