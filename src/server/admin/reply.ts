import { html, raw } from "hono/html";
import { sanitizeRemoteHtml } from "../../common/remote-html.ts";
import { oneLine, shorten } from "../../common/text.ts";
import { isAnswer } from "../../federation/conversation/answers.ts";
import { withoutGreeting } from "../../federation/conversation/greeting.ts";
import { LIMITS } from "../../federation/conversation/limits.ts";
import { plainText } from "../../federation/conversation/plain-text.ts";
import type { ListedReply } from "../../federation/conversation/review.ts";
import type { Answer } from "../../federation/objects/answers.ts";
import type { Reply } from "../../federation/store/conversation/replies.ts";
import { isOpen } from "../../federation/store/conversation/replies.ts";
import { urlOfPath } from "../../manifest/manifest.ts";
import type { Html } from "../../theme.ts";
import {
  action,
  askFirst,
  badge,
  blockButton,
  button,
  form,
  hidden,
  person,
  remoteLink,
  when,
} from "./parts.ts";
import { newMark } from "./seen.ts";
import type { Visit } from "./visit.ts";

export async function postLink(
  { store, identity }: Visit,
  objectPath: string | null,
): Promise<Html | undefined> {
  const post = objectPath === null ? undefined : await store.ledger.find(objectPath);
  return (
    post && html`<a href="${urlOfPath(identity.config.url, post.path)}">${post.title || post.source}</a>`
  );
}

function marksOf(reply: ListedReply): Html {
  const { state, audience } = reply;
  const privacy = audience === "direct" ? "Private: direct message" : "Private: followers only";
  return html`${!isOpen(reply) && badge(privacy, "primary")} ${
    state !== "private" &&
    badge(state, state === "waiting" ? "primary" : state === "hidden" ? "danger" : "plain")
  }`;
}

/** Attachments are only linked, so that reading a message tells its sender nothing. */
function bodyOf({ content }: Reply, { identity }: Visit): Html {
  const files = content.attachments.map(
    ({ url, description }) => html`<p class="quiet">Attached: ${remoteLink(url, description || url)}</p>`,
  );
  const body = html`<div class="written" dir="auto">${raw(withoutGreeting(sanitizeRemoteHtml(content.html), identity))}${files}</div>`;
  return content.warning
    ? html`<details><summary><bdi>${content.warning}</bdi></summary>${body}</details>`
    : body;
}

const MAX_EXCERPT_LENGTH = 160;

/** The reply or answer above it. Under a post, the line with the date names that. */
async function parentOf({ inReplyTo }: Reply, { store, identity }: Visit): Promise<Html | undefined> {
  if (inReplyTo === null || inReplyTo.startsWith("/")) return undefined;
  const parent = await store.replies.find(inReplyTo);
  const author = parent && (await store.people.find(parent.actor));
  if (!parent || (author && (await store.blocks.covers(author.actor, author.handle))))
    return html`<p class="answered quiet">Answers ${remoteLink(inReplyTo, "a post that is not shown here")}</p>`;
  const words = parent.content.warning ?? oneLine(plainText(withoutGreeting(parent.content.html, identity)));
  const who = author
    ? html`<a href="/admin/replies?id=${encodeURIComponent(parent.id)}"><bdi>${author.handle}</bdi></a>`
    : "you";
  return html`<p class="answered quiet">Answers ${who}: <bdi>${shorten(words, MAX_EXCERPT_LENGTH)}</bdi></p>`;
}

/** Folded until it is wanted. It opens with no script. */
function composer(
  visit: Visit,
  path: string,
  id: string,
  words: { open: string; label: string; send: string },
  text = "",
): Html {
  const field = html`<label><span class="quiet">${words.label}</span><textarea name="text" rows="4" required maxlength="${LIMITS.answerLength}" dir="auto">\n${text}</textarea></label>`;
  return html`<details class="compose"><summary>${words.open}</summary>${form(visit, path, html`${hidden("id", id)}${field}${button(words.send, "primary")}`)}</details>`;
}

function audienceWords(reply: Reply, handle: string): string {
  return isOpen(reply) ? `Your answer is ${reply.audience}` : `Your answer is private, for ${handle} alone`;
}

function answerBlock(answer: Answer, visit: Visit): Html {
  const { id, content, receivedAt, audience } = answer;
  const label = audienceWords(answer, content.written.to.handle);
  return html`<div class="own"><p class="spread"><span><strong>You</strong> <span class="quiet">${when(visit, receivedAt)}${content.updated && " · edited"}</span></span> ${badge(isOpen(answer) ? audience : "private")}</p>
<div class="written" dir="auto">${raw(sanitizeRemoteHtml(content.html))}</div>
<div class="actions">${composer(visit, "/admin/replies/edit", id, { open: "Edit", label, send: "Save" }, content.written.text)}${askFirst("Delete…", action(visit, "/admin/replies/delete", { id }, "Yes, delete", "danger"))}</div></div>`;
}

export async function answerItem(answer: Answer, visit: Visit): Promise<Html> {
  const post = await postLink(visit, answer.post);
  return html`<li class="message${!isOpen(answer) && " private"}" id="${visit.anchor}">${post && html`<p class="quiet">On ${post}</p>`}${await parentOf(answer, visit)}${answerBlock(answer, visit)}</li>`;
}

function buttonsOf(visit: Visit, reply: ListedReply): Html {
  const { id, version, state, actor, author, ownLike } = reply;
  const speaking = author.inbox && [
    composer(visit, "/admin/replies/answer", id, {
      open: "Answer",
      label: audienceWords(reply, author.handle),
      send: "Send",
    }),
    ownLike
      ? action(visit, "/admin/replies/unlike", { id }, "Unlike")
      : action(visit, "/admin/replies/like", { id }, "Like"),
  ];
  return html`${speaking}${state === "waiting" && action(visit, "/admin/replies/approve", { id, version }, "Approve", "primary")}${
    state === "hidden"
      ? action(visit, "/admin/replies/show", { id }, "Unhide")
      : action(visit, "/admin/replies/hide", { id }, "Hide")
  }${blockButton(visit, actor)}`;
}

export async function replyItem(reply: ListedReply, visit: Visit, isNew: boolean): Promise<Html> {
  const post = await postLink(visit, reply.post);
  const answers = (await visit.store.replies.answersTo([reply.id])).filter(isAnswer);
  return html`<li class="message${!isOpen(reply) && " private"}" id="${visit.anchor}"><div><p class="spread"><span>${person(reply.author)}</span> <span>${newMark(isNew)} ${marksOf(reply)}</span></p>
<p class="quiet">${when(visit, reply.receivedAt)}${post && html` · on ${post}`} · ${remoteLink(reply.content.url, "original")}</p></div>
${await parentOf(reply, visit)}${reply.unseen && html`<p class="notice">Readers do not see it: ${reply.unseen}.</p>`}${bodyOf(reply, visit)}<div class="actions">${buttonsOf(visit, reply)}</div>${answers.map((answer) => answerBlock(answer, visit))}</li>`;
}
