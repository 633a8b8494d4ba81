import type { Rendering } from "../../manifest/manifest.ts";
import { batches } from "./batches.ts";
import type { Addressee, Found, Query } from "./lookups.ts";
import type { ChannelName, Database, LedgerPost, Observation, PostRow } from "./schema.ts";
import { raiseAllStamps } from "./stamps.ts";

/** Whom a note answers and mentions, once the server has looked them up. */
export type Addressing = {
  /** An object id. One of our own is a path under the origin. */
  inReplyTo?: string;
  /** The author of what it answers is among them. */
  mentions: Addressee[];
  /** Those whom only an earlier version mentioned. They still get its edits. */
  former?: Addressee[];
  found?: Partial<Record<Query, Found>>;
  /** A sentence for each thing that could not be found. */
  missing?: string[];
};

export type RenderedPost = LedgerPost & { rendering: Rendering; addressing?: Addressing };

export type LedgerStore = {
  /** Deleted posts too; newest first. */
  all(): Promise<LedgerPost[]>;
  find(objectPath: string): Promise<RenderedPost | undefined>;
  /** The entry that holds a post's conversation: its own, or while it is only coming back its deleted one. */
  holderOf(objectPath: string): Promise<RenderedPost | undefined>;
  /** Posts that are neither deleted nor unlisted, newest first. */
  page(offset: number, limit: number): Promise<RenderedPost[]>;
  count(): Promise<number>;
  /** Our notes that are not deleted and answer something. */
  answers(): Promise<RenderedPost[]>;
  /** By object path, deleted notes too. */
  addressings(): Promise<Map<string, Addressing>>;
  /** With no rendering, the post must be known. It keeps the rendering or addressing that is not given. */
  save(post: LedgerPost, rendering?: Rendering, addressing?: Addressing): Promise<void>;
  observations(): Promise<Observation[]>;
  replaceObservations(observations: readonly Observation[]): Promise<void>;
};

const ALL_BUT_RENDERING = [
  ...(["objectPath", "firstKey", "key", "source", "path", "title", "date", "paths"] as const),
  ...(["posts.hash", "file", "published", "updated", "announcedAt", "deletedAt"] as const),
  ...([
    "passages",
    "formerHashes",
    "firstSeen",
    "passedOver",
    "withdrawal",
    "successor",
    "pictures",
  ] as const),
];

function parseEntry(row: PostRow): LedgerPost {
  return {
    ...row,
    paths: JSON.parse(row.paths),
    passages: JSON.parse(row.passages),
    formerHashes: JSON.parse(row.formerHashes),
  };
}

function parse({
  rendering,
  addressing,
  ...row
}: PostRow & { rendering: string; addressing: string | null }): RenderedPost {
  const post = { ...parseEntry(row), rendering: JSON.parse(rendering) };
  return addressing === null ? post : { ...post, addressing: JSON.parse(addressing) };
}

export function ledgerStore(db: Database, channel: ChannelName): LedgerStore {
  const posts = db
    .selectFrom("posts")
    .leftJoin("announcements", (join) => join.onRef("post", "=", "objectPath").on("channel", "=", channel));
  const newestFirst = posts.orderBy("published", "desc").orderBy("objectPath", "desc");
  const whole = posts.selectAll("posts").select("announcedAt");
  const wholeNewestFirst = newestFirst.selectAll("posts").select("announcedAt");

  async function saveAnnouncement(post: string, hash: string, announcedAt: number | null): Promise<void> {
    if (announcedAt === null) {
      await db.deleteFrom("announcements").where("post", "=", post).where("channel", "=", channel).execute();
      return;
    }
    await db
      .insertInto("announcements")
      .values({ post, channel, hash, announcedAt })
      .onConflict((conflict) => conflict.columns(["post", "channel"]).doUpdateSet({ hash, announcedAt }))
      .execute();
  }

  return {
    async all() {
      const rows = await newestFirst.select(ALL_BUT_RENDERING).execute();
      return rows.map(parseEntry);
    },
    async find(objectPath) {
      const row = await whole.where("objectPath", "=", objectPath).executeTakeFirst();
      return row && parse(row);
    },
    async holderOf(objectPath) {
      const rows = await whole
        .where((eb) => eb("objectPath", "=", objectPath).or("successor", "=", objectPath))
        .execute();
      const own = rows.find((row) => row.objectPath === objectPath);
      const holder = own ? (own.deletedAt === null ? own : undefined) : rows[0];
      return holder && parse(holder);
    },
    async page(offset, limit) {
      const live = wholeNewestFirst
        .where("deletedAt", "is", null)
        .where("rendering", "not like", '%"unlisted":true%');
      return (await live.limit(limit).offset(offset).execute()).map(parse);
    },
    async answers() {
      const notes = wholeNewestFirst.where("addressing", "is not", null).where("deletedAt", "is", null);
      return (await notes.execute()).map(parse).filter((note) => note.addressing?.inReplyTo);
    },
    async addressings() {
      const rows = await posts
        .select(["objectPath", "addressing"])
        .where("addressing", "is not", null)
        .execute();
      return new Map(rows.map((row) => [row.objectPath, JSON.parse(String(row.addressing))]));
    },
    async count() {
      const live = db.selectFrom("posts").select(db.fn.countAll().as("count")).where("deletedAt", "is", null);
      return Number((await live.executeTakeFirstOrThrow()).count);
    },
    async save({ announcedAt, ...post }, rendering, addressing) {
      const row = {
        ...post,
        paths: JSON.stringify(post.paths),
        passages: JSON.stringify(post.passages),
        formerHashes: JSON.stringify(post.formerHashes),
        addressing: JSON.stringify(addressing),
      };
      if (rendering) {
        const withRendering = { ...row, rendering: JSON.stringify(rendering) };
        await db
          .insertInto("posts")
          .values(withRendering)
          .onConflict((conflict) => conflict.column("objectPath").doUpdateSet(withRendering))
          .execute();
      } else await db.updateTable("posts").set(row).where("objectPath", "=", post.objectPath).execute();
      await saveAnnouncement(post.objectPath, post.hash, announcedAt);
      // A note stands in a thread, and a post decides whether its thread is shown.
      await raiseAllStamps(db);
    },
    observations: () => db.selectFrom("observations").selectAll().execute(),
    async replaceObservations(observations) {
      await db.deleteFrom("observations").execute();
      for (const rows of batches(observations)) await db.insertInto("observations").values(rows).execute();
    },
  };
}
