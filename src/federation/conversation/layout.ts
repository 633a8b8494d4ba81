// Which replies readers see under a post, and where. It reads no text, so that a long thread costs little.

import { compareText } from "../../common/text.ts";
import type { Identity } from "../identity.ts";
import type { ReplyOutline } from "../store/conversation/replies.ts";
import { OWN } from "../store/conversation/replies.ts";
import type { RenderedPost } from "../store/ledger.ts";
import type { Covers } from "../store/moderation/blocks.ts";
import type { Records } from "../store/store.ts";
import { wholeSecond } from "../time.ts";
import { giveWay } from "../turns.ts";
import { LIMITS } from "./limits.ts";
import { stateOf } from "./visibility.ts";

export type Blog = Pick<Identity, "config" | "origin">;

/** A reply or one of our notes. `key` is what an answer to it has as `inReplyTo`. */
type Entry = Pick<ReplyOutline, "id" | "actor" | "inReplyTo" | "published" | "bytes"> & {
  key: string;
  version?: string;
  note?: RenderedPost;
};

export type Placed = Pick<Entry, "id" | "version" | "note"> & { parent: string | null; page: number };

type Walked = Entry & { parent: Walked | undefined; time: number; depth: number; round: number };

/** What a layout reads besides a post's own replies. It serves for any number of posts. */
export type Surroundings = { notes: Map<string | null, Entry[]>; isBlocked: Covers };

export async function surroundingsOf({ ledger, blocks }: Records, { origin }: Blog): Promise<Surroundings> {
  const notes = (await ledger.answers()).map(
    (note): Entry => ({
      id: origin + note.objectPath,
      key: note.objectPath,
      actor: OWN,
      inReplyTo: note.addressing?.inReplyTo ?? null,
      published: note.published,
      bytes: Buffer.byteLength(note.rendering.content),
      note,
    }),
  );
  return { notes: Map.groupBy(notes, ({ inReplyTo }) => inReplyTo), isBlocked: await blocks.matcher() };
}

/** Walks down from the post, so that nothing below a reply that is not shown is ever reached. */
async function walk(
  post: string,
  records: Records,
  { config }: Blog,
  { notes, isBlocked }: Surroundings,
): Promise<Walked[]> {
  const replies = new Map<string | null, Entry[]>();
  const isShown = (reply: ReplyOutline): boolean =>
    stateOf(reply, config) === "public" && !reply.suspendedAt && !isBlocked(reply.actor, reply.handle);
  const walked = new Map<string, Walked | undefined>([[post, undefined]]);
  for (const [key, above] of walked) {
    if (above?.note?.rendering.comments === false) continue;
    // Replies to one of our notes are stored under that note.
    if (!above || above.note) {
      const shown = (await records.replies.outlines({ post: key, whose: "all" })).filter(isShown);
      for (const [parent, group] of Map.groupBy(shown, ({ inReplyTo }) => inReplyTo))
        replies.set(
          parent,
          group.map((reply) => ({ ...reply, key: reply.id })),
        );
      await giveWay();
    }
    const depth = (above?.depth ?? 0) + 1;
    for (const entry of [...(replies.get(key) ?? []), ...(notes.get(key) ?? [])]) {
      if (walked.has(entry.key)) continue;
      // Clocks differ, and an answer must not sort before its parent.
      const time = Math.max(wholeSecond(entry.published), above?.time ?? 0);
      walked.set(entry.key, { ...entry, parent: above, time, depth, round: 0 });
    }
  }
  return [...walked.values()].filter((entry) => entry !== undefined);
}

/** Pages are filled in rounds, in each of which an account gets one share. So nobody can push others off the first. */
function paginate(oldestFirst: readonly Walked[]): Map<Walked, number> {
  const used = new Map<string, { replies: number; bytes: number }>();
  for (const entry of oldestFirst) {
    const { replies = 0, bytes = 0 } = used.get(entry.actor) ?? {};
    const own = Math.floor(Math.max(replies / LIMITS.share.replies, bytes / LIMITS.share.bytes));
    entry.round = Math.max(own, entry.parent?.round ?? 0);
    if (entry.actor !== OWN) used.set(entry.actor, { replies: replies + 1, bytes: bytes + entry.bytes });
  }
  const pages = new Map<Walked, number>();
  let [page, replies, bytes, inAll] = [1, 0, 0, 0];
  for (const entry of oldestFirst.toSorted((a, b) => a.round - b.round)) {
    inAll += entry.bytes;
    if (inAll > LIMITS.bytesPerThread) break;
    if (replies === LIMITS.page.replies || (replies > 0 && bytes + entry.bytes > LIMITS.page.bytes))
      [page, replies, bytes] = [page + 1, 0, 0];
    [replies, bytes] = [replies + 1, bytes + entry.bytes];
    pages.set(entry, page);
  }
  return pages;
}

/** Oldest first, except that a parent always comes before its answers. `post` holds the conversation. */
export async function layOut(
  post: string,
  records: Records,
  blog: Blog,
  around: Surroundings,
): Promise<Placed[]> {
  const walked = await walk(post, records, blog, around);
  await giveWay();
  walked.sort((a, b) => a.time - b.time || a.depth - b.depth || compareText(a.id, b.id));
  const pages = paginate(walked);
  await giveWay();
  /** What is deeper than the limit stands beside the reply that it answers. */
  const parents = new Map<Walked, string | null>();
  return walked.flatMap((entry) => {
    const { id, version, note, parent: above } = entry;
    const parent = !above ? null : above.depth < LIMITS.depth ? above.id : (parents.get(above) ?? null);
    parents.set(entry, parent);
    const page = pages.get(entry);
    return page ? { id, version, note, parent, page } : [];
  });
}
