import { html } from "hono/html";
import { plural } from "../../common/terminal.ts";
import { accountNotices, buildNotices, type Notice, passedOver } from "../../federation/notices.ts";
import type { Survey } from "../../federation/publishing/survey.ts";
import type { Html } from "../../theme.ts";
import { action, sentence } from "./parts.ts";
import type { Visit } from "./visit.ts";

const MAX_PASSED_OVER = 5;

function noticeBox(visit: Visit, { kind, cause, fix }: Notice): Html {
  const remedy =
    kind === "restore"
      ? html`<div class="actions"><a class="button" href="/admin/replies">Look at the replies</a>${action(visit, "/admin/replies/checked", {}, "I have looked")}</div>`
      : html`<p>Fix: ${sentence(fix)}.</p>`;
  return html`<div class="notice"><p><strong>${sentence(cause)}.</strong></p>${remedy}</div>`;
}

/** All that is amiss, as `status` tells it. */
export async function noticeBoxes(visit: Visit, { steps, problem, notFound }: Survey): Promise<Html> {
  const notices = [...buildNotices(visit.folders), ...(await accountNotices(visit.store))];
  const warnings = [
    ...(problem ? [`Publishing waits for a new build: ${problem}`] : []),
    ...steps
      .filter(({ state }) => state === "blocked" || state === "waiting")
      .map(
        ({ state, entry, hold }) =>
          `${state === "blocked" ? "Cannot publish" : "Waiting to publish"} ${entry?.source ?? "the profile"}: ${hold}`,
      ),
    ...notFound,
  ];
  return html`${notices.map((notice) => noticeBox(visit, notice))}${warnings.map((warning) => html`<p class="notice">${sentence(warning)}</p>`)}`;
}

export function passedOverPanel(found: Survey): Html | false {
  const posts = passedOver(found);
  const items = posts
    .slice(0, MAX_PASSED_OVER)
    .map(
      ({ source, title, reason }) =>
        html`<li><strong>${title || source}</strong><br><span class="quiet">${source}: ${reason}</span></li>`,
    );
  return (
    posts.length > 0 &&
    html`<section class="panel"><h2>${plural(posts.length, "post")} not announced</h2>
<p class="quiet">Followers were not told of these, but can look them up. <code>postrider publish POST</code> announces one.</p>
<ul>${items}${posts.length > items.length && html`<li>and ${posts.length - items.length} more</li>`}</ul></section>`
  );
}
