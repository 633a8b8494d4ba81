import { batches } from "../batches.ts";
import type { ChannelName, Database, WithJson } from "../schema.ts";
import { raiseStamps } from "../stamps.ts";
import type { RemoteEmoji } from "./people.ts";

export type Audience = "public" | "unlisted" | "followers" | "direct";

/** The audiences that include everyone. */
const OPEN_AUDIENCES: readonly Audience[] = ["public", "unlisted"];

export const isOpen = ({ audience }: { audience: Audience }): boolean => OPEN_AUDIENCES.includes(audience);

export type ReplyContent = {
  url: string;
  published: number;
  updated: number | null;
  language: string | null;
  /** Text. */
  warning: string | null;
  sensitive: boolean;
  /** Has passed the allow-list. */
  html: string;
  emoji: RemoteEmoji[];
  attachments: { url: string; description: string; isImage: boolean }[];
};

/** Anything that someone wrote to the blog: also a mention or a direct message that answers nothing. */
export type Reply = {
  id: string;
  actor: string;
  /** A remote id, or the object path of one of our posts. */
  inReplyTo: string | null;
  /** The object path of the nearest post of ours above it, while the chain up to that is whole. */
  post: string | null;
  audience: Audience;
  /** The earliest and the latest that arrived. Versions sort as text. */
  firstVersion: string;
  version: string;
  approvedVersion: string | null;
  hiddenAt: number | null;
  receivedAt: number;
  content: ReplyContent;
  source?: ChannelName;
};

export type ReplyRow = WithJson<Omit<Reply, "source">, "content">;

/** Enough to tell who may see a reply. `livePost` is null unless `post` is published, or is coming back. */
export type ReplyOutline = Pick<
  Reply,
  "id" | "actor" | "audience" | "version" | "approvedVersion" | "hiddenAt"
> & {
  handle: string;
  livePost: string | null;
};

export type ReplyStore = {
  find(id: string): Promise<Reply | undefined>;
  /** In the order of `ids`. */
  findAll(ids: readonly string[]): Promise<Reply[]>;
  /** Newest first. Each filter that is given narrows the list. */
  outlines(filter: { post?: string; id?: string }): Promise<ReplyOutline[]>;
  by(actor: string): Promise<Reply[]>;
  /** Who wrote the reply that has this id or this page. */
  authorOf(address: string): Promise<string | undefined>;
  /** Those that are not hidden. */
  count(filter: { post?: string | null; actor?: string; since?: number }): Promise<number>;
  save(reply: Reply): Promise<void>;
  remove(id: string): Promise<void>;
  /** Sets `post` for everything below a reply. */
  placeAnswers(id: string, post: string | null): Promise<void>;
};

function parse(row: ReplyRow): Reply {
  return { ...row, content: JSON.parse(row.content) };
}

/** A private message raises no stamp, so that strangers cannot empty the cache unseen. */
const postsOfOpen = (rows: readonly Pick<Reply, "audience" | "post">[]): (string | null)[] =>
  rows.filter(isOpen).map(({ post }) => post);

export function replyStore(db: Database): ReplyStore {
  const replies = db.selectFrom("replies");
  const findAll: ReplyStore["findAll"] = async (ids) => {
    const found = new Map<string, Reply>();
    for (const batch of batches(ids)) {
      for (const row of await replies.selectAll().where("id", "in", batch).execute())
        found.set(row.id, parse(row));
    }
    return ids.flatMap((id) => found.get(id) ?? []);
  };
  return {
    findAll,
    find: async (id) => (await findAll([id]))[0],
    outlines({ post, id }) {
      let query = replies
        .innerJoin("people", "people.actor", "replies.actor")
        .leftJoin("posts", (join) =>
          join
            .onRef("objectPath", "=", "post")
            .on((eb) => eb("deletedAt", "is", null).or("successor", "is not", null)),
        )
        .select(["id", "replies.actor", "audience", "version", "approvedVersion", "hiddenAt"])
        .select(["handle", "objectPath as livePost"]);
      if (post !== undefined) query = query.where("post", "=", post);
      if (id !== undefined) query = query.where("id", "=", id);
      return query.orderBy("receivedAt", "desc").orderBy("id").execute();
    },
    by: async (actor) => (await replies.selectAll().where("actor", "=", actor).execute()).map(parse),
    async authorOf(address) {
      const holding = replies
        .selectAll()
        .where((eb) => eb("id", "=", address).or("content", "like", `%"${address}"%`));
      return (await holding.execute())
        .map(parse)
        .find(({ id, content }) => [id, content.url].includes(address))?.actor;
    },
    async count({ post, actor, since }) {
      let query = replies.select(db.fn.countAll().as("count")).where("hiddenAt", "is", null);
      if (post !== undefined) query = query.where("post", post === null ? "is" : "=", post);
      if (actor !== undefined) query = query.where("actor", "=", actor);
      if (since !== undefined) query = query.where("receivedAt", ">", since);
      return Number((await query.executeTakeFirstOrThrow()).count);
    },
    async save(reply) {
      const row = { ...reply, content: JSON.stringify(reply.content) };
      const before = await replies
        .select(["audience", "post", "hiddenAt"])
        .where("id", "=", reply.id)
        .execute();
      const posts = postsOfOpen([...before, reply]);
      await db
        .insertInto("replies")
        .values(row)
        .onConflict((conflict) => conflict.column("id").doUpdateSet(row))
        .execute();
      if (posts.length > 0 || (before[0]?.hiddenAt ?? null) !== reply.hiddenAt) await raiseStamps(db, posts);
    },
    async remove(id) {
      const removed = await db
        .deleteFrom("replies")
        .where("id", "=", id)
        .returning(["audience", "post"])
        .execute();
      if (removed.length > 0) await raiseStamps(db, postsOfOpen(removed));
    },
    async placeAnswers(id, post) {
      // A set's loop also visits what is added meanwhile, and each once: replies can form a circle.
      const parents = new Set([id]);
      const posts: (string | null)[] = [];
      for (const parent of parents) {
        const answers = await replies
          .select(["id", "audience", "post"])
          .where("inReplyTo", "=", parent)
          .execute();
        if (answers.length === 0) continue;
        await db.updateTable("replies").set({ post }).where("inReplyTo", "=", parent).execute();
        for (const answer of answers) parents.add(answer.id);
        posts.push(...postsOfOpen(answers));
      }
      if (posts.length > 0) await raiseStamps(db, [...posts, post]);
    },
  };
}
