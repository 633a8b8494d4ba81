// Posts by others: replies, messages and quotes.

import {
  type Activity,
  Article,
  type Create,
  type Object as Entity,
  Note,
  Page,
  Question,
  type QuoteRequest,
  type Update,
} from "@fedify/vocab";
import { type IncomingQuote, receiveQuote } from "../conversation/quotes.ts";
import { receiveReply } from "../conversation/receive-reply.ts";
import { unlessLasting } from "../network/loaders.ts";
import { quoteAnswerActivity } from "../objects/interactions.ts";
import type { Person } from "../store/conversation/people.ts";
import type { Quote } from "../store/conversation/quotes.ts";
import type { Audience } from "../store/conversation/replies.ts";
import type { Records } from "../store/store.ts";
import { serialize } from "../vocabulary.ts";
import { describeNote } from "./describe-note.ts";
import {
  addresseesOf,
  addressOf,
  audienceOf,
  type Context,
  isUs,
  ourObject,
  ourPost,
  threadOf,
  webAddress,
} from "./reading.ts";
import { withSender } from "./sender.ts";

type Written = { id: string; actor: string; note: Entity; audience: Audience };

export const isPost = (entity: Entity): boolean =>
  [Note, Article, Page, Question].some((type) => entity instanceof type);

/** The post in an activity, if its sender wrote it. One that is not embedded is fetched from the sender's host. */
async function writtenBySender(
  context: Context,
  activity: Activity,
  where: "object" | "instrument",
): Promise<Written | undefined> {
  const { documentLoader, contextLoader, data } = context;
  const { actorId } = activity;
  const noteId = where === "object" ? activity.objectId : activity.instrumentId;
  const id = webAddress(noteId);
  if (!actorId || !id || noteId?.origin !== actorId.origin || noteId.origin === data.identity.origin)
    return undefined;

  const options = { documentLoader, contextLoader, crossOrigin: "trust" } as const;
  const note = await unlessLasting(
    where === "object" ? activity.getObject(options) : activity.getInstrument(options),
    context,
  );
  if (note?.id?.href !== id || !isPost(note)) return undefined;
  return note.attributionIds.some(({ href }) => href === actorId.href)
    ? { id, actor: actorId.href, note, audience: audienceOf(note, activity) }
    : undefined;
}

function asQuote({ id, actor, note, audience }: Written, post: string): IncomingQuote {
  return { id, actor, post, url: addressOf(note) ?? id, audience };
}

/** An Update is taken like a Create, since it may arrive first. */
export async function onNote(context: Context, activity: Create | Update): Promise<void> {
  const written = await writtenBySender(context, activity, "object");
  if (!written) return;
  const { id, actor, note, audience } = written;
  const post = await threadOf(context, note.replyTargetId);
  const inReplyTo = post ?? webAddress(note.replyTargetId);
  const quoted = note instanceof Note ? await ourPost(context, note.quoteId ?? note.quoteUrl) : null;
  const { toIds, ccIds } = addresseesOf(note, activity);
  // An answer to an unknown post is kept, because its parent may be a reply that is still on the way.
  const isForUs =
    inReplyTo !== null ||
    [...toIds, ...ccIds].some((addressee) => isUs(context, addressee)) ||
    (await context.data.store.replies.find(id)) !== undefined;
  if (!isForUs && !quoted) return;

  const reply = {
    id,
    actor,
    inReplyTo,
    post,
    audience,
    ...(await describeNote(context, note, id, activity)),
  };
  const held = [await ourObject(context, note.replyTargetId), quoted].filter((path) => path !== null);
  await withSender(
    context,
    activity,
    async (records, sender) => {
      for (const path of held) await records.holders.add(path, sender);
      if (isForUs) await receiveReply(records, context.data.identity.config, reply, context.signedBody);
      if (quoted) await receiveQuote(records, asQuote(written, quoted), false);
    },
    { showsProfile: true },
  );
}

export async function onQuoteRequest(context: Context, request: QuoteRequest): Promise<void> {
  const { identity, onQueued } = context.data;
  const id = webAddress(request.id);
  const object = webAddress(request.objectId);
  if (!id || !object || request.objectId?.origin !== identity.origin) return;
  const written = await writtenBySender(context, request, "instrument");
  if (!written) return;
  const post = await ourPost(context, request.objectId);

  const answer = ({ queue }: Records, { actor, inbox }: Person, quote?: Quote): Promise<void> => {
    const activity = quoteAnswerActivity(
      identity.origin,
      { id, actor, object, instrument: written.id },
      quote,
    );
    return queue.enqueue(
      { type: quote ? "Accept" : "Reject", subject: actor, body: serialize(activity) },
      inbox ? [inbox] : [],
      Date.now(),
    );
  };
  const consider = async (records: Records, sender: Person): Promise<void> => {
    if (post) await records.holders.add(post, sender);
    await answer(
      records,
      sender,
      post ? await receiveQuote(records, asQuote(written, post), true) : undefined,
    );
  };
  await withSender(context, request, consider, { refuse: answer });
  onQueued();
}
