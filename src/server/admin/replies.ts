import { type Handler, Hono } from "hono";
import { html } from "hono/html";
import { revokeFeature } from "../../federation/conversation/features.ts";
import { revokeQuote } from "../../federation/conversation/quotes.ts";
import {
  approveReply,
  hideReply,
  listReplies,
  showReply,
  whyNotShown,
} from "../../federation/conversation/review.ts";
import { withoutBlocked } from "../../federation/conversation/visibility.ts";
import { dismissReport, openReports, reportedIn } from "../../federation/moderation/reports.ts";
import type { Report } from "../../federation/store/conversation/reports.ts";
import type { Records } from "../../federation/store/store.ts";
import type { Html } from "../../theme.ts";
import { answerPages } from "./answers.ts";
import { bulkPages } from "./bulk.ts";
import {
  action,
  askFirst,
  blockButton,
  list,
  pagedList,
  pageOf,
  person,
  remoteLink,
  row,
  when,
} from "./parts.ts";
import { reactionPages } from "./reactions.ts";
import { postLink, replyItem } from "./reply.ts";
import { lookAt, newMark } from "./seen.ts";
import { filters, STATES } from "./views.ts";
import type { AdminApp, AdminEnv, Visit } from "./visit.ts";

async function reportItem(report: Report, visit: Visit, isNew: boolean): Promise<Html> {
  const about = (await reportedIn(visit.store, visit.identity.origin, report)).map(({ id, kind, label }) =>
    kind === "reply"
      ? html`<li><a href="/admin/replies?id=${encodeURIComponent(id)}"><bdi>${label}</bdi></a></li>`
      : html`<li><bdi>${label}</bdi></li>`,
  );
  return html`<li class="message" id="${visit.anchor}"><p><strong>${URL.parse(report.actor)?.host}</strong> <span class="quiet">${when(visit, report.receivedAt)}</span> ${newMark(isNew)}</p>
<p class="written verbatim" dir="auto">${report.comment || "No comment was given."}</p><ul aria-label="What is reported">${about}</ul>
<div class="actions">${action(visit, "/admin/replies/dismiss", { id: report.id }, "Dismiss")}</div></li>`;
}

/** `shows` if the author expects readers to see the reply afterwards. */
function decision(
  notice: string,
  decide: (records: Records, id: string, form: { version: string; origin: string }) => Promise<void>,
  { shows = false } = {},
): Handler<AdminEnv> {
  return async ({ var: { visit } }) => {
    const [id = ""] = await visit.fields("id");
    const [version = ""] = await visit.fields("version");
    await visit.store.transaction((records) =>
      decide(records, id, { version, origin: visit.identity.origin }),
    );
    const unseen = shows && (await whyNotShown(visit.store, visit.identity.config, id));
    return visit.done(unseen ? `${notice} Readers do not see it: ${unseen}.` : notice);
  };
}

export const replyPages: AdminApp = new Hono<AdminEnv>()
  .get("/", async (c) => {
    const { visit } = c.var;
    const { store, identity } = visit;
    const query = {
      state: STATES.find(([name]) => name === c.req.query("state"))?.[0],
      id: c.req.query("id"),
    };
    const isNew = query.id ? () => false : await lookAt(visit, query.state ?? "replies", "replies");
    const { total } = await listReplies(store, identity.config, { ...query, limit: 0 });
    const { replies } = await listReplies(store, identity.config, { ...query, ...pageOf(visit, total) });
    const items = list(
      visit,
      replies,
      (reply, inRow) => replyItem(reply, inRow, isNew(reply.receivedAt)),
      total,
      "There is nothing here.",
    );
    return visit.show(
      "Replies",
      html`${filters(query.state ? `?state=${query.state}` : "")}${items}${total > 1 && html`<a class="button" href="/admin/replies/many">Hide or unhide many…</a>`}`,
    );
  })
  .route("/", answerPages)
  .route("/many", bulkPages)
  .route("/reactions", reactionPages)
  .get("/collections", async (c) => {
    const { visit } = c.var;
    const isNew = await lookAt(visit, "collections");
    const collections = pagedList(
      visit,
      await visit.store.features.list(),
      ({ collection, name, actor, handle, owner, receivedAt }, inRow) =>
        row(
          inRow,
          html`<p><strong>${remoteLink(collection, name || "A collection")}</strong> ${newMark(isNew(receivedAt))}</p><p>by ${person({ actor, handle, name: owner })}</p><p class="quiet">since ${when(visit, receivedAt)}</p>`,
          askFirst(
            "Revoke…",
            action(inRow, "/admin/replies/leave", { id: collection }, "Yes, revoke", "danger"),
          ),
        ),
      "The blog is in nobody's collection.",
    );
    return visit.show("Collections", html`${filters("/collections")}${collections}`);
  })
  .post(
    "/leave",
    decision("Revoked: the blog leaves the collection.", (records, id, { origin }) =>
      revokeFeature(records, origin, id),
    ),
  )
  .get("/quotes", async (c) => {
    const { visit } = c.var;
    const isNew = await lookAt(visit, "quotes");
    const quotes = pagedList(
      visit,
      await withoutBlocked(visit.store, await visit.store.quotes.list()),
      async (quote, inRow) =>
        row(
          inRow,
          html`<p>${person(quote)} ${newMark(isNew(quote.receivedAt))}</p><p class="quiet">${when(visit, quote.receivedAt)} · quotes ${await postLink(visit, quote.post)} · ${remoteLink(quote.url, "original")}</p>`,
          html`${askFirst("Revoke…", action(inRow, "/admin/replies/revoke", { id: quote.id }, "Yes, revoke", "danger"))}${blockButton(inRow, quote.actor)}`,
        ),
      "Nobody has quoted a post.",
    );
    return visit.show("Quotes", html`${filters("/quotes")}${quotes}`);
  })
  .get("/reports", async (c) => {
    const { visit } = c.var;
    const isNew = await lookAt(visit, "reports");
    const reports = pagedList(
      visit,
      await openReports(visit.store),
      (report, inRow) => reportItem(report, inRow, isNew(report.receivedAt)),
      "No report is open.",
    );
    return visit.show("Reports", html`${filters("/reports")}${reports}`);
  })
  .post(
    "/approve",
    decision("Approved the reply.", (records, id, { version }) => approveReply(records, id, version), {
      shows: true,
    }),
  )
  .post("/hide", decision("Hid the reply.", hideReply))
  .post("/show", decision("The reply is no longer hidden.", showReply, { shows: true }))
  .post(
    "/checked",
    decision("The notice is put away.", ({ settings }) => settings.set("restoredReplies", null)),
  )
  .post("/dismiss", decision("Dismissed the report.", dismissReport))
  .post(
    "/revoke",
    decision("Revoked the quote.", (records, id, { origin }) => revokeQuote(records, origin, id)),
  );
