import { Hono } from "hono";
import { html } from "hono/html";
import type { Reacted } from "../../federation/conversation/reactions.ts";
import { listReactions } from "../../federation/conversation/reactions.ts";
import type { Html } from "../../theme.ts";
import { blockButton, pagedList, person, row } from "./parts.ts";
import { postLink } from "./reply.ts";
import type { IsNew } from "./seen.ts";
import { lookAt, newMark } from "./seen.ts";
import { filters } from "./views.ts";
import type { AdminApp, AdminEnv, Visit } from "./visit.ts";

const KINDS = [
  ["like", "Liked"],
  ["boost", "Boosted"],
  ["quote", "Quoted"],
] as const;
const MAX_NAMED = 8;

async function postItem([post, reactions]: [string, Reacted[]], visit: Visit, isNew: IsNew): Promise<Html> {
  const byKind = Object.groupBy(reactions, ({ kind }) => kind);
  const lines = KINDS.map(([kind, verb]) => {
    const all = byKind[kind] ?? [];
    const named = all
      .slice(0, MAX_NAMED)
      .map((one) => html`<li>${person(one)} ${newMark(isNew(one.receivedAt))}</li>`);
    const rest = new URLSearchParams({ post, kind });
    return (
      all.length > 0 &&
      html`<div><p class="quiet">${verb} by ${all.length.toLocaleString("en")}</p><ul class="names">${named}${all.length > MAX_NAMED && html`<li><a href="?${String(rest)}">and ${all.length - MAX_NAMED} more</a></li>`}</ul></div>`
    );
  });
  return html`<li class="message" id="${visit.anchor}"><h2>${(await postLink(visit, post)) ?? post}</h2>${lines}</li>`;
}

export const reactionPages: AdminApp = new Hono<AdminEnv>().get("/", async (c) => {
  const { visit } = c.var;
  const isNew = await lookAt(visit, "reactions");
  const post = c.req.query("post");
  const all = await listReactions(visit.store, post);
  const [kind, verb] = KINDS.find(([name]) => name === c.req.query("kind")) ?? KINDS[0];
  const content =
    post === undefined
      ? pagedList(
          visit,
          [...Map.groupBy(all, (one) => one.post)],
          (group, inRow) => postItem(group, inRow, isNew),
          "Nobody has liked, boosted or quoted a post.",
        )
      : html`<h2>${verb} ${await postLink(visit, post)}</h2>${pagedList(
          visit,
          all.filter((one) => one.kind === kind),
          (one, inRow) =>
            row(
              inRow,
              html`<p>${person(one)} ${newMark(isNew(one.receivedAt))}</p>`,
              blockButton(inRow, one.actor),
            ),
          "Nobody has.",
        )}`;
  return visit.show("Likes and boosts", html`${filters("/reactions")}${content}`);
});
