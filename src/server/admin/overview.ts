import { html } from "hono/html";
import { plural } from "../../common/terminal.ts";
import { progressBySubject } from "../../federation/commands/progress.ts";
import { listReactions } from "../../federation/conversation/reactions.ts";
import { listReplies } from "../../federation/conversation/review.ts";
import { stateOf, withoutBlocked } from "../../federation/conversation/visibility.ts";
import { openReports } from "../../federation/moderation/reports.ts";
import { withObstacles } from "../../federation/publishing/obstacles.ts";
import { survey } from "../../federation/publishing/survey.ts";
import type { Html } from "../../theme.ts";
import { followerChart } from "./chart.ts";
import { heldPublications } from "./held.ts";
import { noticeBoxes, passedOverPanel } from "./notices.ts";
import { seenAt } from "./seen.ts";
import type { Visit } from "./visit.ts";

function tile(path: string, count: number, label: string, urgent = false): Html {
  return html`<a href="/admin/${path}"${urgent && count > 0 && html` class="urgent"`}><strong>${count.toLocaleString("en")}</strong> ${label}</a>`;
}

/** Links to the lists that have grown since the author last looked at them. */
async function newsOf({ store, identity }: Visit): Promise<Html | false> {
  const arrived = await withoutBlocked(
    store,
    await store.replies.outlines({ after: await seenAt(store, "replies") }),
  );
  let replies = 0;
  for (const [state, group] of Map.groupBy(arrived, (reply) => stateOf(reply, identity.config))) {
    const since = await seenAt(store, state);
    if (state !== "hidden") replies += group.filter(({ receivedAt }) => receivedAt > since).length;
  }
  const since = await seenAt(store, "reactions");
  const reactions = (await listReactions(store)).filter(
    ({ receivedAt }) => Number(receivedAt) > since,
  ).length;
  const links = [
    replies > 0 &&
      html`<li><a href="/admin/replies">${plural(replies, "reply or message", "replies and messages")}</a></li>`,
    reactions > 0 &&
      html`<li><a href="/admin/replies/reactions">${plural(reactions, "like, boost or quote", "likes, boosts and quotes")}</a></li>`,
  ];
  return (
    replies + reactions > 0 &&
    html`<section class="panel held"><h2>New since you last looked</h2><ul class="names">${links}</ul></section>`
  );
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
  const news = await newsOf(visit);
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
    html`${news}<div class="tiles">${tiles}</div>${await noticeBoxes(visit, found)}${await heldPublications(visit, found.steps)}${await followerChart(visit)}${passedOverPanel(found)}`,
  );
}
