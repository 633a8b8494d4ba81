// Why readers do not see a reply that is public. Whether they see it is for `public.ts` to say.

import { type Config, originOf } from "../../config/schema.ts";
import type { Reply } from "../store/conversation/replies.ts";
import { OWN } from "../store/conversation/replies.ts";
import type { Records } from "../store/store.ts";
import { visibilityIn } from "./public.ts";
import { type ReplyState, stateOf } from "./visibility.ts";

/** What is so of a reply that readers do not see. */
export const UNSEEN: Record<Exclude<ReplyState, "public">, string> = {
  waiting: "waits for approval",
  hidden: "is hidden",
  private: "is private",
  mention: "is under no published post",
};

async function reasonFor(reply: Reply, records: Records, config: Config): Promise<string> {
  if ((await records.people.find(reply.actor))?.suspendedAt)
    return "its author is suspended by their own server";
  const post = reply.post === null ? undefined : await records.ledger.find(reply.post);
  if (post?.rendering.comments === false) return "the post shows no comments";
  // A set's loop also visits what is added meanwhile, and each once: replies can form a circle.
  const above = new Set([reply.inReplyTo]);
  for (const id of above) {
    const [parent] = id === null ? [] : await records.replies.outlines({ id, whose: "all" });
    if (!parent && id === reply.post) return "the thread is past its limit of size";
    if (!parent) break;
    if (parent.suspendedAt) return `it is below a reply by ${parent.handle}, who is suspended`;
    if (await records.blocks.covers(parent.actor, parent.handle))
      return `it is below a reply by ${parent.handle}, who is blocked`;
    const state = stateOf(parent, config);
    if (state !== "public")
      return `it is below ${parent.actor === OWN ? "your answer" : `a reply by ${parent.handle}`} that ${UNSEEN[state]}`;
    above.add(parent.inReplyTo);
  }
  return "what it answers is not shown";
}

/** By id, for those of the replies that readers do not see. Give only replies whose state is `public`. */
export async function whyUnseen(
  replies: readonly Reply[],
  records: Records,
  config: Config,
): Promise<Map<string, string>> {
  const reasons = new Map<string, string>();
  const isShown = visibilityIn(records, { config, origin: originOf(config) });
  for (const reply of replies)
    if (!(await isShown(reply))) reasons.set(reply.id, await reasonFor(reply, records, config));
  return reasons;
}
