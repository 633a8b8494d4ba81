import { Hono } from "hono";
import { html } from "hono/html";
import { UserError } from "../../common/errors.ts";
import { plural } from "../../common/terminal.ts";
import { publish } from "../../federation/publishing/publish.ts";
import { requireBuild, survey } from "../../federation/publishing/survey.ts";
import type { Step } from "../../federation/publishing/types.ts";
import type { Html } from "../../theme.ts";
import { badge, button, form, pagedList } from "./parts.ts";
import type { AdminApp, AdminEnv, Visit } from "./visit.ts";

/** Names one version of one change, so that a later build cannot slip in under the author's word. */
function versionOf({ subject, fingerprint }: Step): string {
  return `${subject} ${fingerprint}`;
}

function heldRow(step: Step): Html {
  const { entry, activity, reason, hold } = step;
  const removes = step.action === "remove";
  return html`<li><label class="choice"><input type="checkbox" name="change" value="${versionOf(step)}"${!removes && html` checked`}>
<span><strong>${entry ? entry.title || entry.source : "The profile"}</strong> ${badge(activity ?? step.action, removes ? "danger" : "plain")}
<span class="quiet">${entry && `${entry.source}: `}${reason}. Held: ${hold}.</span></span></label></li>`;
}

export async function heldPublications(visit: Visit): Promise<Html> {
  const { steps, problem, notFound } = await survey(visit.store, visit.identity.config, visit.source);
  const held = steps.filter((step) => step.state === "held");
  const choices = html`${pagedList(visit, held, heldRow, "")}${button("Send what is ticked", "primary")}`;
  const warnings = [
    ...(problem ? [`Publishing waits for a new build: ${problem}`] : []),
    ...steps
      .filter((step) => step.state === "blocked")
      .map((step) => `Cannot publish ${step.entry?.source}: ${step.hold}`),
    ...notFound,
  ];
  return html`${warnings.map((warning) => html`<p class="notice">${warning}</p>`)}${
    held.length > 0 &&
    html`<section class="panel held"><h2>${plural(held.length, "publication")} held</h2>
<p class="quiet">What is sent cannot be taken back. To drop a change, undo it and build.</p>${form(visit, "/admin/held/confirm", choices)}</section>`
  }`;
}

export const heldPages: AdminApp = new Hono<AdminEnv>().post("/confirm", async ({ var: { visit } }) => {
  const confirm = new Set(await visit.fields("change"));
  if (confirm.size === 0) throw new UserError("nothing was ticked", "tick what you want to send");
  const publication = await publish(visit, { confirm });
  requireBuild(publication);
  const sent = [...publication.taken.keys()].filter((step) => confirm.has(versionOf(step))).length;
  const [obstacle = "changed since you looked"] = publication.obstacles.values();
  const rest = sent < confirm.size ? ` ${confirm.size - sent} not sent: ${obstacle}.` : "";
  return visit.done(`Confirmed ${plural(sent, "publication")}.${rest}`);
});
