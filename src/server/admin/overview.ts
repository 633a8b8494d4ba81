import { html } from "hono/html";
import { progressBySubject } from "../../federation/commands/progress.ts";
import { listReplies } from "../../federation/conversation/review.ts";
import { openReports } from "../../federation/moderation/reports.ts";
import { withObstacles } from "../../federation/publishing/obstacles.ts";
import { survey } from "../../federation/publishing/survey.ts";
import type { Html } from "../../theme.ts";
import { followerChart } from "./chart.ts";
import { heldPublications } from "./held.ts";
import { noticeBoxes, passedOverPanel } from "./notices.ts";
import type { Visit } from "./visit.ts";

function tile(path: string, count: number, label: string, urgent = false): Html {
  return html`<a href="/admin/${path}"${urgent && count > 0 && html` class="urgent"`}><strong>${count.toLocaleString("en")}</strong> ${label}</a>`;
}

export async function overview(visit: Visit): Promise<Response> {
  const { store } = visit;
  const { config } = visit.identity;
  const { counts } = await listReplies(store, config, { limit: 0 });
  const progress = [...(await progressBySubject(store.history)).values()];
  const planned = await survey(store, config, visit.source);
  const found = {
    ...planned,
    steps: await withObstacles(planned.steps, visit.identity.origin, visit.source),
  };
  const tiles = [
    tile("followers", await store.followers.count(), "Followers"),
    tile("replies?state=public", counts.public, "Public replies"),
    config.federation.approveReplies
      ? tile("replies?state=waiting", counts.waiting, "To approve", true)
      : tile("replies?state=mention", counts.mention, "Mentions"),
    tile("replies?state=private", counts.private, "Private messages"),
    tile("replies/reports", (await openReports(store)).length, "Reports", true),
    tile("delivery", progress.flatMap(({ unreached }) => unreached).length, "Undelivered"),
  ];
  return visit.show(
    "Overview",
    html`<div class="tiles">${tiles}</div>${await noticeBoxes(visit, found)}${await heldPublications(visit, found.steps)}${await followerChart(visit)}${passedOverPanel(found)}`,
  );
}
