// The author's answers and likes. An answer is stored among the replies. Changes belong in a transaction.

import { randomUUID } from "node:crypto";
import { UserError } from "../../common/errors.ts";
import { shortHash } from "../../common/hash.ts";
import { sanitizeRemoteHtml } from "../../common/remote-html.ts";
import { shorten } from "../../common/text.ts";
import { MAX_ACTIVITY_BYTES } from "../../manifest/manifest.ts";
import type { Identity } from "../identity.ts";
import type { Answer } from "../objects/answers.ts";
import { answerActivity, deleteAnswerActivity, likeActivity, unlikeActivity } from "../objects/answers.ts";
import { serializeSigned } from "../objects/body-signature.ts";
import { withHolders } from "../reach.ts";
import type { Reply } from "../store/conversation/replies.ts";
import { isOpen, OWN } from "../store/conversation/replies.ts";
import type { Addressee } from "../store/lookups.ts";
import type { Records } from "../store/store.ts";
import { nextUpdated, wholeSecond } from "../time.ts";
import type { ActivityJson } from "../vocabulary.ts";
import { PATHS, serialize } from "../vocabulary.ts";
import { LIMITS } from "./limits.ts";
import { htmlOfMarkdown } from "./markdown.ts";
import { plainText } from "./plain-text.ts";
import { visibilityIn } from "./public.ts";
import { versionFrom } from "./version.ts";
import { removeReply } from "./withdraw.ts";

/** Misskey refuses a longer one. */
const MAX_WARNING = 500;

export const isAnswer = (reply: Reply | undefined): reply is Answer =>
  reply?.actor === OWN && reply.content.written !== undefined;

function readText(typed: string): { text: string; html: string } {
  const text = typed.replace(/\r\n?/g, "\n").replaceAll("\0", "").toWellFormed().trim();
  if (text.length > LIMITS.answerLength)
    throw new UserError(
      `the answer has more than ${LIMITS.answerLength.toLocaleString("en")} characters`,
      "shorten it, or write a post",
    );
  const html = sanitizeRemoteHtml(htmlOfMarkdown(text));
  if (!plainText(html)) throw new UserError("the answer is empty", "write some words");
  return { text, html };
}

/** A reply that the author can speak to, with its author. */
async function addressable(
  { replies, people, blocks }: Records,
  id: string,
): Promise<{ reply: Reply; to: Addressee }> {
  const reply = await replies.find(id);
  const person = reply && (await people.find(reply.actor));
  if (!reply || !person)
    throw new UserError("no reply has this id", "its author may have deleted it; list the replies again");
  const { actor, handle, url, inbox, sharedInbox } = person;
  if (await blocks.covers(actor, handle)) throw new UserError(`${handle} is blocked`, "unblock them first");
  if (!inbox) throw new UserError(`${handle} has no inbox`, "answer them where they wrote");
  return { reply, to: { actor, handle, url, inbox: (isOpen(reply) && sharedInbox) || inbox } };
}

async function ownAnswer({ replies }: Records, id: string): Promise<Answer> {
  const answer = await replies.find(id);
  if (!isAnswer(answer))
    throw new UserError(
      "no answer of yours has this id",
      "it may be deleted already; list your answers again",
    );
  return answer;
}

/** Only what anyone may read is signed in the body, since that lets other servers pass it on. */
async function bodyOf(activity: ActivityJson, answer: Answer, identity: Identity): Promise<string> {
  const body =
    isOpen(answer) && activity.type !== "Create"
      ? await serializeSigned(activity, identity)
      : serialize(activity);
  if (Buffer.byteLength(body) >= MAX_ACTIVITY_BYTES)
    throw new UserError("the answer is too large for other servers", "shorten it");
  return body;
}

/** Those who were sent an earlier version, and for an open answer those who have shown that they have it. */
function reachOf(answer: Answer, records: Records, isDeletion = false): Promise<string[]> {
  return withHolders(subjectOf(answer), [], records, { isDeletion });
}

const subjectOf = ({ id }: Answer): string => new URL(id).pathname;

/** `isShown` if readers see it. */
export type Answering = { answer: Answer; isRepeat: boolean; isShown: boolean };

export function describeAnswering({ answer, isRepeat, isShown }: Answering): string {
  const { handle } = answer.content.written.to;
  if (isRepeat) return `You have given ${handle} this answer already; nothing is sent twice.`;
  if (!isOpen(answer)) return `Answered ${handle} in private.`;
  return `Answered ${handle} in public.${isShown ? "" : " Your pages show it only while they show what it answers."}`;
}

/** It takes the audience of what it answers. The same words to the same reply are sent once, as after a second tap. */
export async function answerReply(
  records: Records,
  identity: Identity,
  id: string,
  typed: string,
): Promise<Answering> {
  const { config, origin } = identity;
  const { text, html } = readText(typed);
  const { reply, to } = await addressable(records, id);
  const earlier = (await records.replies.answersTo([id]))
    .filter(isAnswer)
    .find(({ content }) => content.written.text === text);
  const isShown = await visibilityIn(records, identity)(reply);
  if (earlier) return { answer: earlier, isRepeat: true, isShown };

  const now = Date.now();
  const own = origin + PATHS.answers + randomUUID();
  const version = versionFrom({ time: now, isEdit: false, hash: shortHash(text) });
  const post = reply.post === null ? undefined : await records.ledger.find(reply.post);
  const { warning, language } = reply.content;
  const answer: Answer = {
    id: own,
    actor: OWN,
    inReplyTo: id,
    post: reply.post,
    audience: isOpen(reply) ? reply.audience : "direct",
    firstVersion: version,
    version,
    approvedVersion: version,
    hiddenAt: null,
    receivedAt: now,
    content: {
      url: own,
      published: wholeSecond(now),
      updated: null,
      language: language ?? post?.rendering.language ?? config.language,
      warning: warning && shorten(warning, MAX_WARNING),
      sensitive: false,
      html,
      emoji: [],
      attachments: [],
      written: { text, to },
    },
  };
  // Followers' servers would fetch what it answers, so they are told only of what readers see anyway.
  const followers = isShown ? await records.followers.inboxes() : [];
  const body = await bodyOf(answerActivity(origin, answer), answer, identity);
  await records.replies.save(answer);
  await records.queue.enqueue(
    { type: "Answer", subject: subjectOf(answer), body },
    [...new Set([to.inbox, ...followers])],
    now,
  );
  return { answer, isRepeat: false, isShown };
}

export async function editAnswer(
  records: Records,
  identity: Identity,
  id: string,
  typed: string,
): Promise<Answer> {
  const { text, html } = readText(typed);
  const before = await ownAnswer(records, id);
  const { content } = before;
  if (content.written.text === text) return before;
  const now = Date.now();
  const updated = nextUpdated(content, now);
  const version = versionFrom({ time: updated, isEdit: true, hash: shortHash(text) });
  const answer = {
    ...before,
    version,
    approvedVersion: version,
    content: { ...content, html, updated, written: { ...content.written, text } },
  };
  const body = await bodyOf(answerActivity(identity.origin, answer), answer, identity);
  await records.replies.save(answer);
  await records.queue.enqueue(
    { type: "Answer", subject: subjectOf(answer), body },
    await reachOf(answer, records),
    now,
  );
  return answer;
}

export async function deleteAnswer(records: Records, identity: Identity, id: string): Promise<Answer> {
  const answer = await ownAnswer(records, id);
  const body = await bodyOf(deleteAnswerActivity(identity.origin, answer), answer, identity);
  await removeReply(records, id);
  // So that its address can say that it is gone. That of a private one never said that it was there.
  if (isOpen(answer)) await records.withdrawals.add(OWN, id, { forever: true });
  await records.queue.erase(subjectOf(answer));
  await records.queue.enqueue(
    { type: "Revoke", subject: subjectOf(answer), body },
    await reachOf(answer, records, true),
    Date.now(),
  );
  return answer;
}

export async function setLiked(
  records: Records,
  origin: string,
  id: string,
  isLiked: boolean,
): Promise<void> {
  const { reply, to } = await addressable(records, id);
  if (isLiked === Boolean(reply.ownLike)) return;
  const activity = reply.ownLike ? unlikeActivity(origin, reply, reply.ownLike) : likeActivity(origin, reply);
  await records.replies.save({ ...reply, ownLike: isLiked ? activity.id : null });
  await records.queue.enqueue(
    { type: isLiked ? "Like" : "Undo", subject: `like of ${id}`, body: serialize(activity) },
    [to.inbox],
    Date.now(),
  );
}
