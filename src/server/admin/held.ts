import { type Handler, Hono } from "hono";
import { html } from "hono/html";
import { UserError } from "../../common/errors.ts";
import { plural } from "../../common/terminal.ts";
import { type Publication, publishIn } from "../../federation/publishing/publish.ts";
import { versionOf } from "../../federation/publishing/safeguards.ts";
import { requireBuild } from "../../federation/publishing/survey.ts";
import type { Step } from "../../federation/publishing/types.ts";
import type { Choices } from "../../federation/store/settings.ts";
import type { Html } from "../../theme.ts";
import { badge, button, form, hidden, sentence } from "./parts.ts";
import type { AdminApp, AdminEnv, Visit } from "./visit.ts";

const MAX_REMEMBERED = 1000;
const NO_CHOICES: Choices = { unticked: [], done: {} };

type Outcome = Choices["done"][string];

/** What deletes, or looks like an accident, is sent only if the author ticks it. */
function startsTicked({ action, observation, caveat }: Step): boolean {
  return action !== "remove" && !observation.suspicion && !caveat;
}

function heldRow(step: Step, unticked: ReadonlySet<string>): Html {
  const { entry, activity, action, reason, hold, subject } = step;
  const isTicked = startsTicked(step) && !unticked.has(subject);
  return html`<li>${hidden("shown", subject)}<label class="choice"><input type="checkbox" name="change" value="${versionOf(step)}"${isTicked && html` checked`}>
<span><strong>${entry ? entry.title || entry.source : "The profile"}</strong> ${badge(activity ?? action, action === "remove" ? "danger" : "plain")}
<span class="quiet">${entry && `${entry.source}: `}${reason}. Held: ${sentence(hold ?? "")}.</span></span></label></li>`;
}

/** All on one page, since a link to another would lose the ticks. */
export async function heldPublications(visit: Visit, steps: readonly Step[]): Promise<Html | false> {
  const held = steps.filter((step) => step.state === "held");
  const unticked = new Set((await visit.store.settings.get("choices"))?.unticked);
  const canBeQuiet = held.some(({ action }) => action !== "remove");
  const choices = html`<ul class="list">${held.map((step) => heldRow(step, unticked))}</ul>
<div class="actions">${button("Send what is ticked", "primary")}${canBeQuiet && html`<button class="plain" formaction="/admin/held/quietly">Record it without sending</button>`}</div>`;
  return (
    held.length > 0 &&
    html`<section class="panel held"><h2>${plural(held.length, "publication")} held</h2>
<p class="quiet">What is sent cannot be taken back. To drop a change, undo it and build.</p>${form(visit, "/admin/held/confirm", choices)}</section>`
  );
}

/** Why a change that was ticked was not taken. */
function obstacleTo(version: string, { steps, obstacles }: Publication, outcome: Outcome): string {
  const step = steps.find((one) => versionOf(one) === version);
  if (!step) return "changed since you looked";
  if (outcome === "recorded" && step.action === "remove") return "a Delete cannot be recorded quietly";
  return obstacles.get(step) ?? step.hold ?? "it has not settled yet";
}

/** The second of two taps finds the work done, and says so. */
function report(
  ticked: readonly string[],
  publication: Publication,
  outcome: Outcome,
  before: Choices,
): string {
  const taken = new Set([...publication.taken.keys()].map(versionOf));
  const planned = new Set(publication.steps.map(versionOf));
  const groups = Object.groupBy(ticked, (version) =>
    taken.has(version) ? "now" : (!planned.has(version) && before.done[version]) || "left",
  );
  const { now = [], sent = [], recorded = [], left = [] } = groups;
  const count = ({ length }: readonly string[]): string => plural(length, "publication");
  return [
    now.length > 0 &&
      (outcome === "sent" ? `Confirmed ${count(now)}.` : `Recorded ${count(now)} without sending.`),
    sent.length > 0 && `Confirmed ${count(sent)} already; nothing is sent twice.`,
    recorded.length > 0 && `Recorded ${count(recorded)} already, without sending.`,
    left[0] && `${left.length} not ${outcome}: ${obstacleTo(left[0], publication, outcome)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function act(outcome: Outcome): Handler<AdminEnv> {
  return async ({ var: { visit } }) => {
    const [ticked, shown] = [await visit.fields("change"), await visit.fields("shown")];
    const notice = await visit.store.transaction(async (records) => {
      const before = (await records.settings.get("choices")) ?? NO_CHOICES;
      const chosen = ticked.length > 0 ? new Set(ticked) : undefined;
      const publication = await publishIn(
        records,
        visit,
        outcome === "sent" ? { confirm: chosen } : { quietly: chosen },
      );
      requireBuild(publication);
      const pending = publication.steps.filter((step) => !publication.taken.has(step));
      const passed = new Set([...shown, ...before.unticked]);
      const done = [...publication.taken.keys()].map(versionOf).filter((version) => chosen?.has(version));
      await records.settings.set("choices", {
        unticked: pending
          .filter((step) => passed.has(step.subject) && !chosen?.has(versionOf(step)))
          .map(({ subject }) => subject),
        done: Object.fromEntries(
          [...Object.entries(before.done), ...done.map((version) => [version, outcome])].slice(
            -MAX_REMEMBERED,
          ),
        ),
      });
      return report(ticked, publication, outcome, before);
    });
    if (!notice) throw new UserError("nothing was ticked", "tick what you want to send or record");
    return visit.done(notice);
  };
}

export const heldPages: AdminApp = new Hono<AdminEnv>()
  .post("/confirm", act("sent"))
  .post("/quietly", act("recorded"));
