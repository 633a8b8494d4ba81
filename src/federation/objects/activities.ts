import { randomUUID } from "node:crypto";
import type { RenderedPost } from "../store/ledger.ts";
import type { Follower, LedgerPost } from "../store/schema.ts";
import { isoSecond, SECOND } from "../time.ts";
import { type ActivityJson, PATHS, publicAudience } from "../vocabulary.ts";
import { audienceOfPost, postDocument, tombstoneDocument } from "./post.ts";

function publicActivity(origin: string, type: string, fragment: string, object: ActivityJson): ActivityJson {
  const id = `${object.id}#${fragment}`;
  return { id, type, actor: origin + PATHS.actor, ...publicAudience(origin), object };
}

export function createActivity(origin: string, post: RenderedPost): ActivityJson {
  const activity = publicActivity(origin, "Create", "create", postDocument(origin, post));
  return { ...activity, ...audienceOfPost(origin, post), published: isoSecond(post.published) };
}

/** `updated` rises with every edit, and so tells the Updates of a post apart. */
export function updateActivity(origin: string, post: RenderedPost): ActivityJson {
  const updated = post.updated ?? post.published;
  const activity = publicActivity(origin, "Update", `update-${updated / SECOND}`, postDocument(origin, post));
  return { ...activity, ...audienceOfPost(origin, post), published: isoSecond(updated) };
}

export function deleteActivity(origin: string, post: LedgerPost): ActivityJson {
  return publicActivity(origin, "Delete", "delete", tombstoneDocument(origin, post));
}

export function profileActivity(origin: string, actor: ActivityJson): ActivityJson {
  return publicActivity(origin, "Update", `update-${randomUUID()}`, actor);
}

function targetedActivity(origin: string, type: string, object: string, target: string): ActivityJson {
  const actor = origin + PATHS.actor;
  const id = `${actor}#${type.toLowerCase()}-${randomUUID()}`;
  return { id, type, actor, ...publicAudience(origin), object, target };
}

export function pinActivity(origin: string, type: "Add" | "Remove", post: LedgerPost): ActivityJson {
  return targetedActivity(origin, type, origin + post.objectPath, origin + PATHS.featured);
}

export function moveActivity(origin: string, target: string): ActivityJson {
  return targetedActivity(origin, "Move", origin + PATHS.actor, target);
}

type Follow = Pick<Follower, "actor" | "followId">;

/** Peers match an answer by the Follow's id or by its actor, and some only when that is a plain URL. */
function answerToFollow(
  origin: string,
  type: "Accept" | "Reject",
  { actor, followId }: Follow,
): ActivityJson {
  const us = origin + PATHS.actor;
  return {
    id: `${us}#${type.toLowerCase()}-${randomUUID()}`,
    type,
    actor: us,
    to: [actor],
    object: { id: followId, type: "Follow", actor, object: us },
  };
}

export function acceptActivity(origin: string, follow: Follow): ActivityJson {
  return answerToFollow(origin, "Accept", follow);
}

export function rejectActivity(origin: string, follow: Follow): ActivityJson {
  return answerToFollow(origin, "Reject", follow);
}
