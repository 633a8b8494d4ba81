// A reply to a reply reaches us if it mentions the blog, although the one that it answers may not have.

import type { Create, Update } from "@fedify/vocab";
import { PARALLEL_DOWNLOADS } from "../../common/http/limits.ts";
import { LIMITS } from "../conversation/limits.ts";
import type { Repeating } from "../repeat.ts";
import { repeat } from "../repeat.ts";
import type { InboxServices } from "../services.ts";
import type { Orphan } from "../store/conversation/orphans.ts";
import type { Reply } from "../store/conversation/replies.ts";
import { isOpen } from "../store/conversation/replies.ts";
import { DAY, HOUR, MINUTE, SECOND } from "../time.ts";
import { onNote } from "./notes.ts";
import type { Context } from "./reading.ts";
import { audienceOf, contextFor, threadOf } from "./reading.ts";
import { fetchAsActivity } from "./second-hand.ts";

const RETRY_DELAYS = [MINUTE, HOUR, DAY];

/** The missing posts above a reply, the highest first. None unless all are open, and lead to a post of ours. */
async function missingAbove(reply: Reply, context: Context): Promise<(Create | Update)[]> {
  const chain: (Create | Update)[] = [];
  for (let id = URL.parse(reply.inReplyTo ?? ""); id; ) {
    const known = await context.data.store.replies.find(id.href);
    if (known?.post || (await threadOf(context, id))) return chain;
    const fetched: Awaited<ReturnType<typeof fetchAsActivity>> =
      known || chain.length === LIMITS.parents ? undefined : await fetchAsActivity(context, id);
    if (!fetched || !isOpen({ audience: audienceOf(fetched.note) })) break;
    chain.unshift(fetched.activity);
    id = fetched.note.replyTargetId;
  }
  return [];
}

async function adopt(orphan: Orphan, services: InboxServices): Promise<void> {
  const { orphans, replies, blocks } = services.store;
  const retryDelay = RETRY_DELAYS[orphan.attempts];
  if (!(await orphans.attempt(orphan, Date.now() + (retryDelay ?? DAY)))) return;
  try {
    const reply = await replies.find(orphan.reply);
    const isWanted = reply?.post === null && reply.hiddenAt === null && !(await blocks.covers(reply.actor));
    for (const activity of isWanted ? await missingAbove(reply, contextFor(services)) : [])
      await onNote(contextFor(services), activity);
  } catch {
    if (retryDelay !== undefined) return;
  }
  await orphans.remove(orphan.reply);
}

export function startFetchingParents(services: InboxServices): Repeating {
  return repeat("Fetching parents", SECOND / 2, async () => {
    const due = await services.store.orphans.due(Date.now(), PARALLEL_DOWNLOADS);
    await Promise.all(due.map((orphan) => adopt(orphan, services)));
  });
}
