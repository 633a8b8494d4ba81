import {
  answerReply,
  deleteAnswer,
  describeAnswering,
  editAnswer,
  isAnswer,
  setLiked,
} from "../conversation/answers.ts";
import type { Identity } from "../identity.ts";
import { loadIdentity } from "../identity.ts";
import type { Answer } from "../objects/answers.ts";
import type { Audience } from "../store/conversation/replies.ts";
import type { Records } from "../store/store.ts";
import { isoSecond } from "../time.ts";
import { withBlog } from "./blog.ts";
import { idFinder, refOf } from "./replies.ts";

export type AnswerReport = {
  ref: string;
  id: string;
  inReplyTo: string | null;
  to: string;
  audience: Audience;
  published: string;
  text: string;
};

function reportAnswer(answer: Answer): AnswerReport {
  const {
    id,
    inReplyTo,
    audience,
    content: { written, published },
  } = answer;
  return {
    ref: refOf(answer),
    id,
    inReplyTo,
    to: written.to.handle,
    audience,
    published: isoSecond(published),
    text: written.text,
  };
}

/** `name` is the id or the `ref` of a reply or an answer. */
function speak<Result>(
  root: string,
  name: string,
  work: (records: Records, identity: Identity, id: string) => Promise<Result>,
): Promise<Result> {
  return withBlog(root, async ({ config, store }) => {
    const identity = await loadIdentity(config, store);
    const id = (await idFinder(store))(name);
    return store.transaction((records) => work(records, identity, id));
  });
}

export function answersOfBlog(root: string): Promise<AnswerReport[]> {
  return withBlog(root, async ({ store: { replies } }) => {
    const ids = (await replies.outlines({ whose: "own" })).map(({ id }) => id).reverse();
    return (await replies.findAll(ids)).filter(isAnswer).map(reportAnswer);
  });
}

export async function answerOnBlog(
  root: string,
  name: string,
  text: string,
): Promise<{ answer: AnswerReport; outcome: string }> {
  const answering = await speak(root, name, (...asked) => answerReply(...asked, text));
  return { answer: reportAnswer(answering.answer), outcome: describeAnswering(answering) };
}

export async function editOnBlog(root: string, name: string, text: string): Promise<AnswerReport> {
  return reportAnswer(await speak(root, name, (...asked) => editAnswer(...asked, text)));
}

export async function deleteOnBlog(root: string, name: string): Promise<AnswerReport> {
  return reportAnswer(await speak(root, name, deleteAnswer));
}

export function likeOnBlog(root: string, name: string, isLiked: boolean): Promise<string> {
  return speak(root, name, (records, { origin }, id) =>
    setLiked(records, origin, id, isLiked).then(() => id),
  );
}
