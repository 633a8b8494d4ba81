// The one door to readers. Pages, the snapshot, counts and collections all come through here.
import { compareText } from "../../common/text.ts";
import type { Conversation, PublicReply } from "../../manifest/conversation.ts";
import type { Identity } from "../identity.ts";
import { isOpen } from "../store/conversation/replies.ts";
import type { Records } from "../store/store.ts";
import { LIMITS } from "./limits.ts";
import { picturesOfPerson, picturesOfReply } from "./pictures.ts";
import { presentAnswer, presentReply, type Shown } from "./present.ts";
import { stateOf, withoutBlocked } from "./visibility.ts";

type Blog = Pick<Identity, "config" | "origin">;

/** `key` is what an answer to it has as `inReplyTo`. `isOpenToAnswers` is false for a note without comments. */
type Entry = { key: string; inReplyTo: string | null; shown: Shown; isOpenToAnswers: boolean };

async function visibleReplies(
  records: Records,
  { config }: Blog,
  post: string | undefined,
): Promise<Entry[]> {
  const outlines = (await records.replies.outlines({ post })).filter(
    (reply) => stateOf(reply, config) === "public",
  );
  const cleared = new Map((await withoutBlocked(records, outlines)).map(({ id, version }) => [id, version]));
  // An edit can land between the two reads.
  const replies = (await records.replies.findAll([...cleared.keys()])).filter(
    (reply) =>
      isOpen(reply) && (reply.version === cleared.get(reply.id) || reply.version === reply.approvedVersion),
  );
  const people = await records.people.findAll(replies.map(({ actor }) => actor));
  const copyOf = await records.media.copiesOf([
    ...replies.flatMap(picturesOfReply),
    ...[...people.values()].flatMap(picturesOfPerson),
  ]);
  return replies.flatMap((reply) => {
    const person = people.get(reply.actor);
    if (!person) return [];
    return {
      key: reply.id,
      inReplyTo: reply.inReplyTo,
      shown: presentReply(reply, person, copyOf),
      isOpenToAnswers: true,
    };
  });
}

async function ownAnswers({ ledger }: Records, blog: Blog): Promise<Entry[]> {
  return (await ledger.answers()).map((note) => ({
    key: note.objectPath,
    inReplyTo: note.addressing?.inReplyTo ?? null,
    shown: presentAnswer(note, blog),
    isOpenToAnswers: note.rendering.comments !== false,
  }));
}

/** Walks down from the post, so that nothing below a reply that is not shown is ever reached. */
async function threadOf(post: string, answersTo: (key: string) => Promise<Entry[]>): Promise<PublicReply[]> {
  const placed: { reply: PublicReply; time: number; depth: number }[] = [];
  const parents = new Map([[post, { id: null as string | null, time: 0, depth: 0 }]]);
  for (const [key, parent] of parents) {
    for (const { key: own, shown, isOpenToAnswers } of await answersTo(key)) {
      if (parents.has(own)) continue;
      // Clocks differ, and an answer must not sort before its parent.
      const place = {
        time: Math.max(Date.parse(shown.published), parent.time),
        depth: parent.depth + 1,
      };
      placed.push({ reply: { ...shown, parent: parent.id }, ...place });
      if (isOpenToAnswers)
        parents.set(own, { id: place.depth < LIMITS.depth ? shown.id : parent.id, ...place });
    }
  }
  return placed
    .sort((a, b) => a.time - b.time || a.depth - b.depth || compareText(a.reply.id, b.reply.id))
    .map(({ reply }) => reply);
}

/** What readers may see, by object path: of one post, or of all that have anything to show. */
export async function publicConversations(
  records: Records,
  blog: Blog,
  asked?: string,
): Promise<Map<string, Conversation>> {
  const objectPath = asked && ((await records.ledger.holderOf(asked))?.objectPath ?? asked);
  const byParent = (entries: Entry[]): Map<string | null, Entry[]> =>
    Map.groupBy(entries, ({ inReplyTo }) => inReplyTo);
  const answers = byParent(await ownAnswers(records, blog));
  const replies = byParent(await visibleReplies(records, blog, objectPath));
  const reactions = Map.groupBy(
    await withoutBlocked(records, await records.reactions.list(objectPath)),
    ({ post }) => post,
  );
  const openQuotes = (await records.quotes.list(objectPath)).filter(isOpen);
  const quotes = Map.groupBy(await withoutBlocked(records, openQuotes), ({ post }) => post);
  const isOurs = (key: string | null): key is string => key?.startsWith("/") ?? false;

  async function answersTo(key: string): Promise<Entry[]> {
    // Replies to one of our notes are stored under that note, and so were not read with the post's.
    if (objectPath !== undefined && key !== objectPath && isOurs(key)) {
      for (const group of byParent(await visibleReplies(records, blog, key))) replies.set(...group);
    }
    return [...(replies.get(key) ?? []), ...(answers.get(key) ?? [])];
  }

  const talkedOf = new Set(
    [answers, replies, reactions, quotes].flatMap((groups) => [...groups.keys()]).filter(isOurs),
  );
  const conversations = new Map<string, Conversation>();
  for (const path of [...talkedOf].filter((one) => one === (objectPath ?? one)).sort()) {
    const post = await records.ledger.find(path);
    const shownAt = post?.deletedAt === null ? path : post?.successor;
    // A deleted entry holds a conversation only until its successor is stored.
    const isHolder =
      shownAt === path || (shownAt && (await records.ledger.holderOf(shownAt))?.objectPath === path);
    if (!shownAt || !isHolder || post?.rendering.comments === false) continue;
    const { like = [], boost = [] } = Object.groupBy(reactions.get(path) ?? [], ({ kind }) => kind);
    conversations.set(shownAt, {
      likes: like.length,
      boosts: boost.length,
      quotes: quotes.get(path)?.length ?? 0,
      replies: await threadOf(path, answersTo),
    });
  }
  return conversations;
}
