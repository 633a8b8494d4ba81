import * as v from "valibot";
import { conversationSchema } from "./conversation.ts";
import { sitePath } from "./manifest.ts";

export const SNAPSHOT_VERSION = 1;

const post = v.object({
  /** The key that the post had in the last manifest. */
  key: v.string(),
  /** The key that it was first seen under, from which its feed id comes. */
  firstKey: v.string(),
  /** Its object id under the origin. For a deleted post: the id that it will get if it comes back. */
  objectPath: sitePath,
  /** Every path that it has had, the last known one included. Those that are free become redirects. */
  paths: v.array(sitePath),
  /** By these a build finds it when both its file and its URL have changed; see `match.ts`. */
  heading: v.optional(v.string()),
  date: v.optional(v.nullable(v.number())),
  passages: v.optional(v.array(v.string())),
  /** When followers were told that it appeared, if that is not its date. Only `restore` reads it. */
  published: v.optional(v.pipe(v.string(), v.isoTimestamp())),
  conversation: v.optional(conversationSchema),
});

/** What the server tells the build. It is public, so it holds nothing private. */
export const snapshotSchema = v.object({
  version: v.literal(SNAPSHOT_VERSION),
  /** When what readers see of any conversation last changed. Only `restore` reads it. */
  changedAt: v.optional(v.pipe(v.string(), v.isoTimestamp())),
  posts: v.array(post),
});

export type Snapshot = v.InferOutput<typeof snapshotSchema>;
export type SnapshotPost = v.InferOutput<typeof post>;

/** `data/recovery.json`, which a server keeps up to date by itself. */
export const recoverySchema = v.object({
  database: v.string(),
  writtenAt: v.number(),
  changedAt: v.number(),
  posts: v.array(post),
  /** The `shortHash` of the id of each reply that is neither hidden nor from someone blocked. */
  replies: v.array(v.string()),
});

export type Recovery = v.InferOutput<typeof recoverySchema>;
