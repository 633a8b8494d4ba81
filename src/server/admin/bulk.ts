// Hiding many replies at once. The author sees how many a choice takes before anything changes.

import type { Handler } from "hono";
import { Hono } from "hono";
import { html } from "hono/html";
import { plural } from "../../common/terminal.ts";
import type { Selection } from "../../federation/conversation/bulk.ts";
import { hideAll, selectReplies, serverNamed, showAll } from "../../federation/conversation/bulk.ts";
import type { ReplyOutline } from "../../federation/store/conversation/replies.ts";
import { HOUR } from "../../federation/time.ts";
import type { Html } from "../../theme.ts";
import { action, button } from "./parts.ts";
import type { AdminApp, AdminEnv, Visit } from "./visit.ts";

const SPANS = [
  ["", "Any time"],
  ["1", "The last hour"],
  ["24", "The last day"],
  ["168", "The last week"],
  ["720", "The last 30 days"],
] as const;
const MAX_SERVERS_NAMED = 5;

function select(
  name: string,
  label: string,
  options: readonly (readonly [string, string])[],
  chosen = "",
): Html {
  return html`<label>${label}<select name="${name}">${options.map(([value, text]) => html`<option value="${value}"${value === chosen && html` selected`}>${text}</option>`)}</select></label>`;
}

function summary(chosen: readonly ReplyOutline[]): string {
  const servers = [...Map.groupBy(chosen, ({ actor }) => new URL(actor).host)].sort(
    ([, a], [, b]) => b.length - a.length,
  );
  const named = servers.slice(0, MAX_SERVERS_NAMED).map(([host, { length }]) => `${length} from ${host}`);
  return named.join(", ") + (servers.length > named.length ? ", and others" : "");
}

/** The form carries both ends of the time, so that a reply that arrives after the count is left alone. */
async function choices(visit: Visit, selection: Selection): Promise<Html> {
  const values = Object.fromEntries(
    Object.entries(selection).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, String(value)]],
    ),
  );
  const [shown, hidden] = [
    await selectReplies(visit.store, selection, false),
    await selectReplies(visit.store, selection, true),
  ];
  const line = (chosen: readonly ReplyOutline[], path: string, verb: string): Html | false =>
    chosen.length > 0 &&
    html`<div class="panel stack"><p>${summary(chosen)}.</p>${action({ ...visit, back: "/admin/replies" }, path, values, `${verb} ${plural(chosen.length, "reply", "replies")}`, "primary")}</div>`;
  return html`${line(shown, "/admin/replies/many/hide", "Hide")}${line(hidden, "/admin/replies/many/show", "Unhide")}${shown.length + hidden.length === 0 && html`<p class="empty">No reply fits.</p>`}`;
}

function applying(hides: boolean): Handler<AdminEnv> {
  return async ({ var: { visit } }) => {
    const [[post], [server], [since], [until]] = [
      await visit.fields("post"),
      await visit.fields("server"),
      await visit.fields("since"),
      await visit.fields("until"),
    ];
    const chosen = await selectReplies(
      visit.store,
      { post, server, since: Number(since ?? 0), until: Number(until) },
      !hides,
    );
    await (hides ? hideAll : showAll)(visit.store, chosen);
    return visit.done(`${hides ? "Hid" : "No longer hiding"} ${plural(chosen.length, "reply", "replies")}.`);
  };
}

export const bulkPages: AdminApp = new Hono<AdminEnv>()
  .get("/", async (c) => {
    const visit = c.var.visit;
    const { post, server = "", hours } = c.req.query();
    const talkedOf = new Set(await visit.store.replies.talkedOf());
    const posts = (await visit.store.ledger.all())
      .filter(({ objectPath }) => talkedOf.has(objectPath))
      .map(({ objectPath, title, source }) => [objectPath, title || source] as const);
    const asked = html`<form class="panel stack compose">${select("post", "Under", [["", "Any post, or none"], ...posts], post)}
<label>From<input name="server" value="${server}" autocapitalize="none" spellcheck="false" placeholder="Any server"></label>
${select("hours", "Received in", SPANS, hours)}${button("Count them")}</form>`;
    const until = Date.now();
    visit.back = "/admin/replies/many";
    const selection = {
      post: post || undefined,
      server: server.trim() ? serverNamed(server) : undefined,
      since: hours ? until - Number(hours) * HOUR : undefined,
      until,
    };
    return visit.show(
      "Hide or unhide many",
      html`${asked}${(post || server || hours) && (await choices(visit, selection))}`,
    );
  })
  .post("/hide", applying(true))
  .post("/show", applying(false));
