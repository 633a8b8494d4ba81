import { urlOfPath } from "../../manifest/manifest.ts";
import { anchorOf, pathOfReplies } from "../../thread/pages.ts";
import { isAnswer } from "../conversation/answers.ts";
import { publicPlaces } from "../conversation/public.ts";
import { answerDocument } from "../objects/answers.ts";
import type { Publisher } from "../publishing/publish.ts";
import { documentResponse, plainResponse } from "../responses.ts";
import { isOpen, OWN } from "../store/conversation/replies.ts";

/** A private answer is served to nobody: the one person whom it is for was sent it. */
export async function answerResponse(
  path: string,
  { identity, store }: Publisher,
  isBrowser: boolean,
): Promise<Response> {
  const { origin, config } = identity;
  const id = origin + path;
  const answer = await store.replies.find(id);
  if (await store.withdrawals.has(OWN, id)) return documentResponse({ id, type: "Tombstone" }, 410);
  if (!isAnswer(answer) || !isOpen(answer) || answer.hiddenAt !== null)
    return plainResponse(404, "No answer has this id.");
  if (!isBrowser) return documentResponse(answerDocument(origin, answer));
  const post = answer.post === null ? undefined : await store.ledger.find(answer.post);
  const place = post && (await publicPlaces(store, identity, post.objectPath)).find((one) => one.id === id);
  // Where it stands on no page of ours, the thread is on the other person's server.
  const location = place
    ? `${urlOfPath(config.url, place.page > 1 ? pathOfReplies(post.path, place.page) : post.path)}#${anchorOf(id)}`
    : String(answer.inReplyTo);
  return new Response(null, { status: 302, headers: { location, vary: "Accept" } });
}
