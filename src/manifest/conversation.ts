// What anyone may see of the talk around a post. Nothing private, hidden or unapproved has this shape.
import * as v from "valibot";

/** Where the server offers the pictures below. `pull` saves them in `data/media/`. */
export const MEDIA_PATH = "/ap/media/";

const webAddress = v.pipe(v.string(), v.regex(/^https?:\/\/\S+$/));
const instant = v.pipe(
  v.string(),
  v.isoTimestamp(),
  v.check((text) => !Number.isNaN(Date.parse(text))),
);
const count = v.pipe(v.number(), v.integer(), v.minValue(0));

/** Our own copy of a remote image. The name is the `shortHash` of its bytes. */
const picture = v.object({
  file: v.pipe(v.string(), v.regex(/^[0-9a-f]{20}\.webp$/)),
  width: count,
  height: count,
});

/** `code` has no colons. An emoji that we have no picture of is left out, and so stays text. */
const emoji = v.array(v.object({ code: v.string(), picture }));

const reply = v.object({
  id: webAddress,
  /** Its page. */
  url: webAddress,
  /** The id of an earlier reply in the same list, or null for one to the post itself. */
  parent: v.nullable(webAddress),
  /** `name` and `handle` are text. */
  author: v.object({
    name: v.string(),
    handle: v.string(),
    url: webAddress,
    avatar: v.optional(picture),
    emoji,
  }),
  /** Which page of a long thread it stands on, unless the first. Never an earlier one than its parent. */
  page: v.optional(v.pipe(count, v.minValue(2))),
  /** Written by the blog's author. */
  own: v.boolean(),
  published: instant,
  updated: v.optional(instant),
  language: v.optional(v.string()),
  /** Text. */
  warning: v.optional(v.string()),
  /** Whether attachments stay folded until asked for. */
  sensitive: v.boolean(),
  html: v.string(),
  emoji,
  /** `url` is the remote file, to be linked and never loaded. `description` is text. */
  attachments: v.array(v.object({ url: webAddress, description: v.string(), preview: v.optional(picture) })),
});

export const conversationSchema = v.object({
  likes: count,
  boosts: count,
  quotes: count,
  /** Oldest first, except that a parent always comes before its answers. */
  replies: v.array(reply),
});

export type Conversation = v.InferOutput<typeof conversationSchema>;
export type PublicReply = v.InferOutput<typeof reply>;
export type Picture = v.InferOutput<typeof picture>;

/** A conversation in numbers. */
export type Counts = Record<keyof Conversation, number>;

export const SILENCE: Conversation = { likes: 0, boosts: 0, quotes: 0, replies: [] };

export function picturesOf({ replies }: Conversation): Picture[] {
  return replies
    .flatMap(({ author, emoji, attachments }) => [
      author.avatar,
      ...[...author.emoji, ...emoji].map((one) => one.picture),
      ...attachments.map(({ preview }) => preview),
    ])
    .filter((one) => one !== undefined);
}
