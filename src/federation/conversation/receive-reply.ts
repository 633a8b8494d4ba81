import type { Config } from "../../config/schema.ts";
import { log } from "../logging.ts";
import { noteRefusals, refusal } from "../refusals.ts";
import type { Reply, Usage } from "../store/conversation/replies.ts";
import { isOpen } from "../store/conversation/replies.ts";
import type { Records } from "../store/store.ts";
import { DAY } from "../time.ts";
import { LIMITS } from "./limits.ts";
import { saveReply } from "./pictures.ts";
import { partsOfVersion } from "./version.ts";
import { narrower, withoutBlocked } from "./visibility.ts";

/** One version of a reply, from its Create or from an Update. `post` is set when it answers a post of ours. */
export type IncomingReply = Pick<
  Reply,
  "id" | "actor" | "inReplyTo" | "post" | "audience" | "version" | "content"
>;

/** Blocked accounts count for nothing, and none for more than it could have sent there itself. */
async function isFull(
  records: Records,
  place: { post: string | null; since?: number },
  limit: number,
): Promise<boolean> {
  if ((await records.replies.usage(place)).count < limit) return false;
  const senders = await withoutBlocked(records, await records.replies.countByActor(place));
  return senders.reduce((sum, { count }) => sum + Math.min(count, LIMITS.perActorAndPost), 0) >= limit;
}

const bytesOf = (reply: Reply | undefined): number =>
  reply ? Buffer.byteLength(JSON.stringify(reply.content)) : 0;

/** The limit that a new reply, or a longer version of a known one, would pass, in words. */
async function limitReached(
  records: Records,
  reply: Reply,
  known: Reply | undefined,
): Promise<string | undefined> {
  const { replies, ledger } = records;
  const { actor, post } = reply;
  const growth = bytesOf(reply) - bytesOf(known);
  if (growth <= 0) return undefined;
  const passes = ({ count, bytes }: Usage, most: number, mostBytes: number): boolean =>
    (!known && count >= most) || bytes + growth > mostBytes;
  const place = { post, since: post === null ? Date.now() - 30 * DAY : undefined };
  const what = async (): Promise<string> =>
    post === null
      ? "mentions and messages in 30 days"
      : `replies to ${(await ledger.find(post))?.source ?? post}`;
  if (passes(await replies.usage({ ...place, actor }), LIMITS.perActorAndPost, LIMITS.bytesPerActorAndPost))
    return `${await what()} from ${actor}`;
  if (passes(await replies.usage({ actor }), LIMITS.repliesPerActor, LIMITS.bytesPerActor))
    return `replies from ${actor}`;
  return !known && (await isFull(records, place, post === null ? LIMITS.unplacedPerMonth : LIMITS.perPost))
    ? what()
    : undefined;
}

/** An edit that is dated outranks one that is not. Between two that tell nothing, only the order of arrival is left. */
function isLater({ version, content }: IncomingReply, known: Reply): boolean {
  const [isDated, wasDated] = [content.updated !== null, known.content.updated !== null];
  if (isDated !== wasDated) return isDated;
  const [next, last] = [partsOfVersion(version), partsOfVersion(known.version)];
  if (isDated || !next.isEdit) return version > known.version;
  return next.hash !== last.hash && next.time >= last.time;
}

/** The place is the earliest version's, the text the latest's, the audience the narrowest. */
function merge(known: Reply, incoming: IncomingReply): Reply {
  const { inReplyTo, post, version, content } = incoming;
  return {
    ...known,
    ...(version < known.firstVersion && { inReplyTo, post, firstVersion: version }),
    ...(isLater(incoming, known) && { content, version }),
    audience: narrower(known.audience, incoming.audience),
  };
}

/** `signedBody` is the activity that brought it, if other servers can check that by themselves. */
export async function receiveReply(
  records: Records,
  config: Config,
  incoming: IncomingReply,
  signedBody?: string,
): Promise<void> {
  const { replies, withdrawals, forwards, orphans } = records;
  const { id, actor, version } = incoming;
  const now = Date.now();
  const known = await replies.find(id);
  if ((known && known.actor !== actor) || (await withdrawals.has(actor, id))) return;
  const reply = known
    ? merge(known, incoming)
    : { ...incoming, firstVersion: version, approvedVersion: null, hiddenAt: null, receivedAt: now };
  if (JSON.stringify(reply) === JSON.stringify(known)) return;

  // Turning approval on must not take down what readers have seen for years.
  if (!config.federation.approveReplies) reply.approvedVersion = reply.version;
  const parent = reply.post === null && reply.inReplyTo !== null ? await replies.find(reply.inReplyTo) : null;
  reply.post ??= parent?.post ?? null;
  const limit = await limitReached(records, reply, known);
  if (limit) {
    log.warn("Dropped a reply from {actor}: a limit on stored replies is reached", { actor });
    return noteRefusals(records, [refusal("limit", limit)]);
  }
  await saveReply(records, reply);
  if (reply.post !== known?.post) await replies.placeAnswers(id, reply.post);
  if (!isOpen(reply)) return;
  if (!known && parent === undefined) await orphans.add(id, now);
  if (signedBody && reply.version !== known?.version) await forwards.offer(id, version, signedBody, now);
}
