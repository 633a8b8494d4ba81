import type { Config } from "../../config/schema.ts";
import { log } from "../logging.ts";
import type { Reply } from "../store/conversation/replies.ts";
import type { Records } from "../store/store.ts";
import { DAY } from "../time.ts";
import { LIMITS } from "./limits.ts";
import { saveReply } from "./pictures.ts";
import { isOpen, narrower } from "./visibility.ts";

/** One version of a reply, from its Create or from an Update. `post` is set when it answers a post of ours. */
export type IncomingReply = Pick<
  Reply,
  "id" | "actor" | "inReplyTo" | "post" | "audience" | "version" | "content"
>;

async function isWithinLimits({ replies }: Records, { actor, post }: Reply): Promise<boolean> {
  const since = post === null ? Date.now() - 30 * DAY : undefined;
  return (
    (await replies.count({ post, since })) < (post === null ? LIMITS.unplacedPerMonth : LIMITS.perPost) &&
    (await replies.count({ post, actor, since })) < LIMITS.perActorAndPost &&
    (await replies.count({ actor })) < LIMITS.repliesPerActor
  );
}

/** The place is the earliest version's, the text the latest's, the audience the narrowest: order cannot matter. */
function merge(known: Reply, incoming: IncomingReply): Reply {
  const { inReplyTo, post, version, content } = incoming;
  return {
    ...known,
    ...(version < known.firstVersion && { inReplyTo, post, firstVersion: version }),
    ...(version > known.version && { content, version }),
    audience: narrower(known.audience, incoming.audience),
  };
}

export async function receiveReply(records: Records, config: Config, incoming: IncomingReply): Promise<void> {
  const { replies, withdrawals } = records;
  const { id, actor, version } = incoming;
  const known = await replies.find(id);
  if ((known && known.actor !== actor) || (await withdrawals.has(actor, id))) return;

  const reply = known
    ? merge(known, incoming)
    : { ...incoming, firstVersion: version, approvedVersion: null, hiddenAt: null, receivedAt: Date.now() };
  if (JSON.stringify(reply) === JSON.stringify(known)) return;
  // Turning approval on must not take down what readers have seen for years.
  if (!config.federation.approveReplies) reply.approvedVersion = reply.version;
  if (reply.inReplyTo !== null) reply.post ??= (await replies.find(reply.inReplyTo))?.post ?? null;
  if (!known && !(await isWithinLimits(records, reply))) {
    log.warn("Dropped a reply from {actor}: a limit on stored replies is reached", { actor });
    return;
  }

  await saveReply(records, reply);
  if (reply.post !== known?.post) await replies.placeAnswers(id, reply.post);
  if (isOpen(known ?? reply)) await records.touchConversations();
}
