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
  /** Its `headingOf`, by which a build finds it when both its file and its URL have changed. */
  heading: v.optional(v.string()),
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
