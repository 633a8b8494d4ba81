import type { Handler } from "hono";
import { Hono } from "hono";
import { html } from "hono/html";
import { UserError } from "../../common/errors.ts";
import {
  answerReply,
  deleteAnswer,
  describeAnswering,
  editAnswer,
  isAnswer,
  setLiked,
} from "../../federation/conversation/answers.ts";
import type { Identity } from "../../federation/identity.ts";
import type { Records } from "../../federation/store/store.ts";
import { list, pageOf, problemBox } from "./parts.ts";
import { answerItem } from "./reply.ts";
import { filters } from "./views.ts";
import type { AdminApp, AdminEnv } from "./visit.ts";

/** A form that fails gives the words back, since they were typed on a phone. */
function speaking(
  speak: (records: Records, identity: Identity, id: string, text: string) => Promise<string>,
): Handler<AdminEnv> {
  return async ({ var: { visit } }) => {
    const [[id = ""], [text = ""]] = [await visit.fields("id"), await visit.fields("text")];
    try {
      return await visit.done(
        await visit.store.transaction((records) => speak(records, visit.identity, id, text)),
      );
    } catch (error) {
      if (!(error instanceof UserError) || !text.trim()) throw error;
      const kept = html`<label class="panel compose">What you wrote<textarea rows="6" dir="auto">\n${text}</textarea></label>`;
      return visit.show(
        "Nothing was sent",
        html`${problemBox(error.message, error.fix)}${kept}<a class="button" href="${visit.back}">Back</a>`,
        400,
      );
    }
  };
}

const liking = (isLiked: boolean, notice: string): Handler<AdminEnv> =>
  speaking((records, { origin }, id) => setLiked(records, origin, id, isLiked).then(() => notice));

export const answerPages: AdminApp = new Hono<AdminEnv>()
  .get("/answers", async ({ var: { visit } }) => {
    const all = await visit.store.replies.outlines({ whose: "own" });
    const { offset, limit } = pageOf(visit, all.length);
    const answers = await visit.store.replies.findAll(all.slice(offset, offset + limit).map(({ id }) => id));
    return visit.show(
      "Your answers",
      html`${filters("/answers")}${list(visit, answers.filter(isAnswer), answerItem, all.length, "You have not answered anyone here yet.")}`,
    );
  })
  .post(
    "/answer",
    speaking(async (records, identity, id, text) =>
      describeAnswering(await answerReply(records, identity, id, text)),
    ),
  )
  .post(
    "/edit",
    speaking((...asked) => editAnswer(...asked).then(() => "Saved your answer.")),
  )
  .post(
    "/delete",
    speaking((records, identity, id) =>
      deleteAnswer(records, identity, id).then(() => "Deleted your answer."),
    ),
  )
  .post("/like", liking(true, "Liked the reply."))
  .post("/unlike", liking(false, "Took the like back."));
