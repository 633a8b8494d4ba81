import { Hono } from "hono";
import { html } from "hono/html";
import { plural } from "../../common/terminal.ts";
import { noProgress, type Progress, progressBySubject } from "../../federation/commands/progress.ts";
import { retry } from "../../federation/publishing/retry.ts";
import type { Delivery } from "../../federation/store/schema.ts";
import { PATHS } from "../../federation/vocabulary.ts";
import type { Html } from "../../theme.ts";
import { action, badge, pagedList, row, when } from "./parts.ts";
import type { AdminApp, AdminEnv, Visit } from "./visit.ts";

const STATES_IN_ORDER: Delivery["state"][] = ["failed", "waiting", "reached", "cancelled"];

function retryButton(visit: Visit, only: { subject?: string; host?: string }, label = "Retry"): Html {
  return action(visit, "/admin/delivery/retry", only, label);
}

/** Posts and the profile always; an answer to one account only while it has not arrived. */
async function subjectsOf({ store }: Visit): Promise<(Progress & { subject: string; title: string })[]> {
  const progress = await progressBySubject(store.history);
  const titles = new Map(
    (await store.ledger.all()).map((post) => [post.objectPath, post.title || post.source]),
  );
  titles.set(PATHS.actor, "The profile");
  return [...new Set([...titles.keys(), ...progress.keys()])]
    .map((subject) => ({
      subject,
      title: titles.get(subject) ?? subject,
      ...(progress.get(subject) ?? noProgress()),
    }))
    .filter(({ subject, activity, unreached }) => (titles.has(subject) ? activity : unreached.length > 0))
    .sort((a, b) => Math.sign(b.unreached.length) - Math.sign(a.unreached.length));
}

function serverRow({ subject, host, inbox, state, reason, attempts, dueAt }: Delivery, visit: Visit): Html {
  const open = state === "failed" || state === "waiting";
  const tone = state === "failed" ? "danger" : state === "waiting" ? "primary" : "plain";
  return row(
    visit,
    html`<p><strong>${host}</strong> ${badge(state, tone)}</p><p class="quiet">${inbox}</p>${
      open &&
      html`<p>${reason ?? "Not tried yet"} <span class="quiet">· ${plural(attempts, "attempt")}${state === "waiting" && html` · next at ${when(visit, dueAt)}`}</span></p>`
    }`,
    open && retryButton(visit, { subject, host }),
  );
}

export const deliveryPages: AdminApp = new Hono<AdminEnv>()
  .get("/", async ({ var: { visit } }) => {
    const subjects = await subjectsOf(visit);
    const rows = pagedList(
      visit,
      subjects,
      ({ subject, title, activity, reached, waiting, failed, unreached }, inRow) =>
        row(
          inRow,
          html`<p><strong><a href="/admin/delivery/servers?subject=${encodeURIComponent(subject)}">${title}</a></strong></p>
<p><span class="quiet">${activity} · ${reached} reached</span> ${waiting > 0 && badge(`${waiting} waiting`, "primary")} ${failed > 0 && badge(`${failed} failed`, "danger")}</p>`,
          unreached.length > 0 && retryButton(inRow, { subject }),
        ),
      "Nothing has been sent yet.",
    );
    const open = subjects.some(({ unreached }) => unreached.length > 0);
    return visit.show("Delivery", html`${open && retryButton(visit, {}, "Retry everything")}${rows}`);
  })
  .get("/servers", async (c) => {
    const { visit } = c.var;
    const subject = c.req.query("subject") ?? "";
    const post = await visit.store.ledger.find(subject);
    const deliveries = (await visit.store.history.lastAbout(subject)).toSorted(
      (a, b) => STATES_IN_ORDER.indexOf(a.state) - STATES_IN_ORDER.indexOf(b.state),
    );
    return visit.show(
      post ? `Delivery of “${post.title || post.source}”` : "Delivery",
      pagedList(visit, deliveries, serverRow, "This was sent to nobody."),
    );
  })
  .post("/retry", async ({ var: { visit } }) => {
    const [subject] = await visit.fields("subject");
    const [host] = await visit.fields("host");
    const count = await visit.store.transaction((records) =>
      retry(records, visit.identity.origin, { subject, host }),
    );
    return visit.done(
      count > 0
        ? `Trying ${plural(count, "delivery", "deliveries")} again.`
        : "Nothing waits or has failed there now.",
    );
  });
