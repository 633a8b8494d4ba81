import type { Config } from "../../config/schema.ts";
import { log } from "../logging.ts";
import { noteRefusals, refusal } from "../refusals.ts";
import type { Reply } from "../store/conversation/replies.ts";
import type { Records } from "../store/store.ts";
import { DAY } from "../time.ts";
import { LIMITS } from "./limits.ts";
import { saveReply } from "./pictures.ts";
import { narrower } from "./visibility.ts";

/** One version of a reply, from its Create or from an Update. `post` is set when it answers a post of ours. */
export type IncomingReply = Pick<
  Reply,
  "id" | "actor" | "inReplyTo" | "post" | "audience" | "version" | "content"
>;

/** The limit that a new reply would pass, in words. */
async function limitReached(
  { replies, ledger }: Records,
  { actor, post }: Reply,
): Promise<string | undefined> {
  const since = post === null ? Date.now() - 30 * DAY : undefined;
  const what = async (): Promise<string> =>
    post === null
      ? "mentions and messages in 30 days"
      : `replies to ${(await ledger.find(post))?.source ?? post}`;
  const inAll = post === null ? LIMITS.unplacedPerMonth : LIMITS.perPost;
  if ((await replies.count({ post, since })) >= inAll) return what();
  if ((await replies.count({ post, actor, since })) >= LIMITS.perActorAndPost)
    return `${await what()} from ${actor}`;
  return (await replies.count({ actor })) >= LIMITS.repliesPerActor ? `replies from ${actor}` : undefined;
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
  const limit = known ? undefined : await limitReached(records, reply);
  if (limit) {
    log.warn("Dropped a reply from {actor}: a limit on stored replies is reached", { actor });
    return noteRefusals(records, [refusal("limit", limit)]);
  }

  await saveReply(records, reply);
  if (reply.post !== known?.post) await replies.placeAnswers(id, reply.post);
}
