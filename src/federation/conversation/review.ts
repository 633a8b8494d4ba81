// What the author sees and decides. Changes belong in a transaction.
import { UserError } from "../../common/errors.ts";
import type { Config } from "../../config/schema.ts";
import type { Person } from "../store/conversation/people.ts";
import type { Reply } from "../store/conversation/replies.ts";
import { isOpen } from "../store/conversation/replies.ts";
import type { Records } from "../store/store.ts";
import { saveReply } from "./pictures.ts";
import { UNSEEN, whyUnseen } from "./unseen.ts";
import { type ReplyState, stateOf, withoutBlocked } from "./visibility.ts";

/** `unseen` is why readers do not see it, although its state is `public`. */
export type ListedReply = Reply & { state: ReplyState; author: Person; unseen?: string };

export type ReplyList = {
  replies: ListedReply[];
  /** Of all that match, whatever the page. */
  total: number;
  /** By state, whichever one was asked for. */
  counts: Record<ReplyState, number>;
};

export type ReplyQuery = { state?: ReplyState; post?: string; id?: string; offset?: number; limit?: number };

/** Newest first, without those of blocked accounts. `post` is an object path. */
export async function listReplies(
  records: Records,
  config: Config,
  { state, offset = 0, limit = Number.POSITIVE_INFINITY, ...filter }: ReplyQuery = {},
): Promise<ReplyList> {
  const outlines = await withoutBlocked(records, await records.replies.outlines(filter));
  const states = new Map(outlines.map((outline) => [outline.id, stateOf(outline, config)]));
  const counts = { public: 0, waiting: 0, hidden: 0, private: 0, mention: 0 };
  for (const one of states.values()) counts[one]++;

  const matching = [...states.keys()].filter((id) => state === undefined || states.get(id) === state);
  const page = await records.replies.findAll(matching.slice(offset, offset + limit));
  const people = await records.people.findAll(page.map(({ actor }) => actor));
  const unseen = await whyUnseen(
    page.filter(({ id }) => states.get(id) === "public"),
    records,
    config,
  );
  const replies = page.flatMap((reply) => {
    const [author, state] = [people.get(reply.actor), states.get(reply.id)];
    return author && state ? [{ ...reply, author, state, unseen: unseen.get(reply.id) }] : [];
  });
  return { replies, total: matching.length, counts };
}

async function decide(records: Records, id: string, change: (reply: Reply) => Partial<Reply>): Promise<void> {
  const reply = await records.replies.find(id);
  if (!reply)
    throw new UserError("no reply has this id", "its author may have deleted it; list the replies again");
  await saveReply(records, { ...reply, ...change(reply) });
}

/** Why readers do not see a reply, whatever its state. Nothing if they do. */
export async function whyNotShown(records: Records, config: Config, id: string): Promise<string | undefined> {
  const [reply] = (await listReplies(records, config, { id })).replies;
  if (!reply) return "its author is blocked";
  return reply.state === "public" ? reply.unseen : `it ${UNSEEN[reply.state]}`;
}

/** Give the `version` that the author read, so that an edit made since is not approved unseen. */
export function approveReply(records: Records, id: string, version?: string): Promise<void> {
  return decide(records, id, (reply) => {
    if (!isOpen(reply)) {
      throw new UserError(
        "this reply is private, and cannot be approved",
        "only its author can make it public, by posting it again",
      );
    }
    if (version !== undefined && version !== reply.version) {
      throw new UserError("this reply has been edited meanwhile", "read it again, then approve it");
    }
    return { approvedVersion: reply.version, hiddenAt: null };
  });
}

export function hideReply(records: Records, id: string): Promise<void> {
  return decide(records, id, () => ({ hiddenAt: Date.now() }));
}

/** Puts it back in the state that it had: a private reply stays private, and an unapproved one waits. */
export function showReply(records: Records, id: string): Promise<void> {
  return decide(records, id, () => ({ hiddenAt: null }));
}
