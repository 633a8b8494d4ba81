import { html, raw } from "hono/html";
import { sanitizeRemoteHtml } from "../../common/remote-html.ts";
import type { ListedReply } from "../../federation/conversation/review.ts";
import { isOpen } from "../../federation/store/conversation/replies.ts";
import { urlOfPath } from "../../manifest/manifest.ts";
import type { Html } from "../../theme.ts";
import { action, badge, blockButton, person, remoteLink, when } from "./parts.ts";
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
function bodyOf({ content }: ListedReply): Html {
  const files = content.attachments.map(
    ({ url, description }) => html`<p class="quiet">Attached: ${remoteLink(url, description || url)}</p>`,
  );
  const body = html`<div class="written" dir="auto">${raw(sanitizeRemoteHtml(content.html))}${files}</div>`;
  return content.warning
    ? html`<details><summary><bdi>${content.warning}</bdi></summary>${body}</details>`
    : body;
}

function buttonsOf(visit: Visit, { id, version, state, actor }: ListedReply): Html {
  return html`${state === "waiting" && action(visit, "/admin/replies/approve", { id, version }, "Approve", "primary")}${
    state === "hidden"
      ? action(visit, "/admin/replies/show", { id }, "Unhide")
      : action(visit, "/admin/replies/hide", { id }, "Hide")
  }${blockButton(visit, actor)}`;
}

export async function replyItem(reply: ListedReply, visit: Visit): Promise<Html> {
  const post = await postLink(visit, reply.post);
  return html`<li class="message${!isOpen(reply) && " private"}" id="${visit.anchor}"><div><p class="spread"><span>${person(reply.author)}</span> <span>${marksOf(reply)}</span></p>
<p class="quiet">${when(visit, reply.receivedAt)}${post && html` · on ${post}`} · ${remoteLink(reply.content.url, "original")}</p></div>
${reply.unseen && html`<p class="notice">Readers do not see it: ${reply.unseen}.</p>`}${bodyOf(reply)}<div class="actions">${buttonsOf(visit, reply)}</div></li>`;
}
