import * as v from "valibot";

export const MANIFEST_VERSION = 1;

/** Under `dist/`, and so under the site's URL. */
export { MANIFEST_FILE, MANIFEST_FOLDER } from "./files.ts";

const instant = v.pipe(v.string(), v.isoTimestamp());

/** A percent-encoded path from the site's root, without the path that `url` may end in: `/posts/tea/`. */
export const sitePath = v.pipe(v.string(), v.regex(/^\/(?![/\\])\S*$/));

const image = v.object({ path: sitePath, mediaType: v.string() });

/** What the account allows unless the config says otherwise. */
export const PROFILE_SWITCHES = ["showFollowers", "discoverable", "indexable"] as const;

const profile = v.object({
  /** Of what the author wrote, not of its rendering. It changes when followers should hear of it. */
  hash: v.string(),
  name: v.string(),
  /** HTML. */
  summary: v.string(),
  avatar: v.optional(image),
  header: v.optional(image),
  /** Names are text, values are HTML. */
  fields: v.array(v.object({ name: v.string(), value: v.string() })),
  /** Former accounts, each as an actor's id, a profile's URL or `@name@host`. */
  alsoKnownAs: v.optional(v.array(v.string())),
  /** The settings that the author has turned off. */
  turnedOff: v.optional(v.array(v.string())),
});

const post = v.object({
  /** The post's `id`, else its `source`. */
  key: v.string(),
  /** Its file's path under `content/`. */
  source: v.string(),
  /** Of what the author wrote. A new URL, theme or version of Postrider leaves it alone. */
  hash: v.string(),
  /** Of the files of its attachments. The first release has none. */
  pictures: v.optional(v.string()),
  /** From `passagesOf`. */
  passages: v.optional(v.array(v.string())),
  path: sitePath,
  /** From front matter only; not the former URLs that a snapshot added. */
  aliases: v.array(sitePath),
  title: v.string(),
  /** A post with no date is never announced. */
  date: v.nullable(instant),
  updated: v.nullable(instant),
  /** False when front matter says `announce: false`. */
  announce: v.boolean(),
  pinned: v.optional(v.boolean()),
  /** A note's, as in its rendering. They are here so that the server can look them up before it sends. */
  inReplyTo: v.optional(v.string()),
  mentions: v.optional(v.array(v.string())),
  /** Its rendering, under the manifest's folder. The name is the `shortHash` of the file's bytes. */
  file: v.pipe(v.string(), v.regex(/^posts\/[0-9a-f]{20}\.json$/)),
});

export const manifestSchema = v.object({
  version: v.literal(MANIFEST_VERSION),
  builtAt: instant,
  /** If the blog is in git: a hash of the branch's name, and the time of its last commit. */
  checkout: v.optional(v.object({ branch: v.string(), committedAt: instant })),
  /** The config's `url` at the time of the build. */
  siteUrl: v.string(),
  profile,
  /** Published posts that federate, newest first. */
  posts: v.array(post),
  /** Old path to present path, for posts and pages alike. */
  redirects: v.record(sitePath, sitePath),
  /** For each reason to keep a text out of the site, the `digestsOf` those that are. The first release has none. */
  withheld: v.optional(v.record(v.string(), v.array(v.string()))),
});

/** A post as the fediverse sees it, less what only the ledger knows: id, `published` and `updated`. */
export const renderingSchema = v.object({
  type: v.picklist(["Article", "Note"]),
  /** Text. Articles only. */
  name: v.optional(v.string()),
  /** HTML for an Article; for a Note, the content warning as text. */
  summary: v.optional(v.string()),
  content: v.string(),
  url: v.string(),
  language: v.string(),
  sensitive: v.boolean(),
  /** Names start with #. */
  hashtags: v.array(v.object({ name: v.string(), href: v.string() })),
  /** The attached images. `name` is the alt text. */
  images: v.optional(v.array(v.object({ url: v.string(), mediaType: v.string(), name: v.string() }))),
  /** The URL or id of what a note answers, as the author gave it. For a post of ours, its page's URL. */
  inReplyTo: v.optional(v.string()),
  /** Each `name@host` that a note mentions. `content` links each to its `guessedProfile`. */
  mentions: v.optional(v.array(v.string())),
  /** It is kept out of the outbox. */
  unlisted: v.optional(v.literal(true)),
  /** False when the author shows no replies or counts for it. */
  comments: v.optional(v.literal(false)),
});

/** Where Mastodon has an account's page. The build cannot look up the real address; the server can. */
export function guessedProfile(handle: string): string {
  const [name, host] = handle.split("@");
  return `https://${host}/@${name}`;
}

/** Misskey's inbox takes no more. */
export const MAX_ACTIVITY_BYTES = 64 * 1024;

/** What a rendering may take as JSON with `content` counted twice, for `contentMap`. The rest is the envelope's. */
export const MAX_RENDERING_BYTES = MAX_ACTIVITY_BYTES - 8 * 1024;

export type Manifest = v.InferOutput<typeof manifestSchema>;
export type ManifestPost = v.InferOutput<typeof post>;
export type Profile = v.InferOutput<typeof profile>;
export type Rendering = v.InferOutput<typeof renderingSchema>;

/** The address of a site path. `siteUrl` ends in a slash. */
export function urlOfPath(siteUrl: string, path: string): string {
  return siteUrl + path.slice(1);
}
