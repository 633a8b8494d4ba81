import { ACTOR_PATH } from "../../../manifest/ids.ts";
import { giveWay } from "../../turns.ts";
import { batches, readInPieces } from "../batches.ts";
import type { Addressee } from "../lookups.ts";
import type { ChannelName, Database, WithJson } from "../schema.ts";
import { raiseStamps } from "../stamps.ts";
import type { RemoteEmoji, Who } from "./people.ts";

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
  /** Only the author's own answers have these: the markdown, and whom it is for. */
  written?: { text: string; to: Addressee };
};

/** The `actor` of an answer that the author wrote in /admin. */
export const OWN = ACTOR_PATH;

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
  /** The id of the author's Like of it. */
  ownLike?: string | null;
};

/** Of the content, so that a thread can be laid out without reading that. */
type Measures = { bytes: number; published: number };

export type ReplyRow = WithJson<Omit<Reply, "source">, "content"> & Measures;

/** Enough to tell who may see a reply, and where. `livePost` is null unless `post` is published, or is coming back. */
export type ReplyOutline = Omit<Reply, "content" | "firstVersion" | "source" | "ownLike"> &
  Measures &
  Omit<Who, "name"> & { livePost: string | null };

/** Each that is given narrows the list. The author's own answers are left out unless asked for. */
export type ReplyFilter = { post?: string; id?: string; after?: number; whose?: "others" | "own" | "all" };

export type Usage = { count: number; bytes: number };
type Counted = { post?: string | null; actor?: string; since?: number };

export type ReplyStore = {
  find(id: string): Promise<Reply | undefined>;
  /** In the order of `ids`. */
  findAll(ids: readonly string[]): Promise<Reply[]>;
  /** Newest first. */
  outlines(filter: ReplyFilter): Promise<ReplyOutline[]>;
  idsBy(actor: string): Promise<string[]>;
  /** Whether an actor has an open reply to something, and it is not hidden. */
  hasShowable(actor: string): Promise<boolean>;
  /** The author's answers to these replies, oldest first. */
  answersTo(ids: readonly string[]): Promise<Reply[]>;
  /** The object paths under which anything was said, liked, boosted or quoted. */
  talkedOf(): Promise<string[]>;
  /** The reply that has this id or this page. */
  at(address: string): Promise<Reply | undefined>;
  /** Of other people's that are not hidden. */
  usage(filter: Counted): Promise<Usage>;
  countByActor(filter: Counted): Promise<{ actor: string; handle: string; count: number }[]>;
  hide(ids: readonly string[], now: number): Promise<void>;
  save(reply: Reply): Promise<void>;
  remove(id: string): Promise<void>;
  /** Sets `post` for everything below a reply. */
  placeAnswers(id: string, post: string | null): Promise<void>;
};

function parse({ bytes: _, published: __, ...row }: ReplyRow): Reply {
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
  function counted({ post, actor, since }: Counted): typeof replies {
    let query = replies.where("hiddenAt", "is", null).where("replies.actor", "!=", OWN);
    if (post !== undefined) query = query.where("post", post === null ? "is" : "=", post);
    if (actor !== undefined) query = query.where("replies.actor", "=", actor);
    return since === undefined ? query : query.where("receivedAt", ">", since);
  }
  const count = db.fn.countAll().as("count");

  return {
    findAll,
    find: async (id) => (await findAll([id]))[0],
    async outlines({ post, id, after, whose = "others" }) {
      let query = replies
        .leftJoin("people", "people.actor", "replies.actor")
        .leftJoin("posts", (join) =>
          join
            .onRef("objectPath", "=", "post")
            .on((eb) => eb("deletedAt", "is", null).or("successor", "is not", null)),
        )
        .select([
          "id",
          "replies.actor",
          "inReplyTo",
          "post",
          "audience",
          "version",
          "approvedVersion",
          "hiddenAt",
        ])
        .select(["receivedAt", "bytes", "replies.published", "suspendedAt", "objectPath as livePost"])
        .select((eb) => eb.fn.coalesce("handle", eb.val("")).as("handle"))
        .where((eb) =>
          eb.or([
            ...(whose === "own" ? [] : [eb("handle", "is not", null)]),
            ...(whose === "others" ? [] : [eb("replies.actor", "=", OWN)]),
          ]),
        )
        .orderBy("id");
      if (post !== undefined) query = query.where("post", "=", post);
      if (id !== undefined) query = query.where("id", "=", id);
      if (after !== undefined)
        query = query.where("id", "in", replies.select("id").where("receivedAt", ">", after));
      const rows = await readInPieces<ReplyOutline>((last, limit) =>
        query
          .where("id", ">", last?.id ?? "")
          .limit(limit)
          .execute(),
      );
      return rows.sort((a, b) => b.receivedAt - a.receivedAt);
    },
    idsBy: async (actor) =>
      (await replies.select("id").where("actor", "=", actor).execute()).map(({ id }) => id),
    async hasShowable(actor) {
      const showable = counted({ actor })
        .select("id")
        .where("audience", "in", OPEN_AUDIENCES)
        .where("inReplyTo", "is not", null);
      return (await showable.limit(1).execute()).length > 0;
    },
    async answersTo(ids) {
      const own = replies.selectAll().where("actor", "=", OWN).orderBy("receivedAt");
      return ids.length > 0 ? (await own.where("inReplyTo", "in", ids).execute()).map(parse) : [];
    },
    async talkedOf() {
      const posts = replies
        .select("post")
        .union(db.selectFrom("reactions").select("post"))
        .union(db.selectFrom("quotes").select("post"));
      return (await posts.execute()).flatMap(({ post }) => post ?? []);
    },
    async at(address) {
      const holding = replies
        .select("id")
        .where((eb) => eb("id", "=", address).or("content", "like", `%"${address}"%`));
      for (const { id } of await holding.execute()) {
        const [reply] = await findAll([id]);
        if (id === address || reply?.content.url === address) return reply;
      }
      return undefined;
    },
    async usage(filter) {
      const row = await counted(filter)
        .select([count, db.fn.sum("bytes").as("bytes")])
        .executeTakeFirstOrThrow();
      return { count: Number(row.count), bytes: Number(row.bytes) };
    },
    async countByActor(filter) {
      const rows = await counted(filter)
        .innerJoin("people", "people.actor", "replies.actor")
        .select(["replies.actor", "handle", count])
        .groupBy(["replies.actor", "handle"])
        .execute();
      return rows.map((row) => ({ ...row, count: Number(row.count) }));
    },
    async hide(ids, now) {
      for (const batch of batches(ids)) {
        const hidden = await db
          .updateTable("replies")
          .set({ hiddenAt: now })
          .where("id", "in", batch)
          .returning(["audience", "post"])
          .execute();
        await raiseStamps(db, postsOfOpen(hidden));
      }
    },
    async save(reply) {
      const content = JSON.stringify(reply.content);
      const row = {
        ...reply,
        content,
        bytes: Buffer.byteLength(content),
        published: reply.content.published,
      };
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
        if (parents.size % 50 === 0) await giveWay();
        await db.updateTable("replies").set({ post }).where("inReplyTo", "=", parent).execute();
        for (const answer of answers) parents.add(answer.id);
        posts.push(...postsOfOpen(answers));
      }
      if (posts.length > 0) await raiseStamps(db, [...posts, post]);
    },
  };
}
