import type { Rendering } from "../../manifest/manifest.ts";
import { batches } from "./batches.ts";
import type { Database, LedgerPost, Observation } from "./schema.ts";

/** Whom a note answers and mentions, once the server has looked them up. */
export type Addressing = {
  /** An object id. One of our own is a path under the origin. */
  inReplyTo?: string;
  mentions: { actor: string; handle: string; url: string; inbox: string }[];
};

export type RenderedPost = LedgerPost & { rendering: Rendering; addressing?: Addressing };

export type LedgerStore = {
  /** Deleted posts too; newest first. */
  all(): Promise<LedgerPost[]>;
  find(objectPath: string): Promise<RenderedPost | undefined>;
  /** Posts that are not deleted, newest first. */
  page(offset: number, limit: number): Promise<RenderedPost[]>;
  count(): Promise<number>;
  /** Our notes that are not deleted and answer something. */
  answers(): Promise<RenderedPost[]>;
  /** With no rendering, the post must be known, and keeps the one it has. */
  save(post: LedgerPost, rendering?: Rendering): Promise<void>;
  observations(): Promise<Observation[]>;
  replaceObservations(observations: readonly Observation[]): Promise<void>;
};

const ALL_BUT_RENDERING = [
  ...(["objectPath", "firstKey", "key", "source", "path", "title", "date", "paths"] as const),
  ...(["hash", "file", "published", "updated", "announcedAt", "deletedAt"] as const),
];

function parse(row: Omit<LedgerPost, "paths"> & { paths: string; rendering: string }): RenderedPost {
  return { ...row, paths: JSON.parse(row.paths), rendering: JSON.parse(row.rendering) };
}

export function ledgerStore(db: Database): LedgerStore {
  const posts = db.selectFrom("posts");
  const newestFirst = posts.orderBy("published", "desc").orderBy("objectPath", "desc");
  return {
    async all() {
      const rows = await newestFirst.select(ALL_BUT_RENDERING).execute();
      return rows.map((row) => ({ ...row, paths: JSON.parse(row.paths) }));
    },
    async find(objectPath) {
      const row = await posts.selectAll().where("objectPath", "=", objectPath).executeTakeFirst();
      return row && parse(row);
    },
    async page(offset, limit) {
      const live = newestFirst.selectAll().where("deletedAt", "is", null);
      return (await live.limit(limit).offset(offset).execute()).map(parse);
    },
    answers: () => Promise.resolve([]),
    async count() {
      const live = posts.select(db.fn.countAll().as("count")).where("deletedAt", "is", null);
      return Number((await live.executeTakeFirstOrThrow()).count);
    },
    async save(post, rendering) {
      const row = { ...post, paths: JSON.stringify(post.paths) };
      if (!rendering) {
        await db.updateTable("posts").set(row).where("objectPath", "=", post.objectPath).execute();
        return;
      }
      const whole = { ...row, rendering: JSON.stringify(rendering) };
      await db
        .insertInto("posts")
        .values(whole)
        .onConflict((conflict) => conflict.column("objectPath").doUpdateSet(whole))
        .execute();
    },
    observations: () => db.selectFrom("observations").selectAll().execute(),
    async replaceObservations(observations) {
      await db.deleteFrom("observations").execute();
      for (const rows of batches(observations)) await db.insertInto("observations").values(rows).execute();
    },
  };
}
