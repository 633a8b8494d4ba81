import { Hono } from "hono";
import { html } from "hono/html";
import { plural } from "../../common/terminal.ts";
import { dropFollowers } from "../../federation/moderation/followers.ts";
import type { Follower } from "../../federation/store/schema.ts";
import type { Html } from "../../theme.ts";
import { followerChart } from "./chart.ts";
import { action, askFirst, blockButton, button, pagedList, person, row, when } from "./parts.ts";
import { lookAt, newMark } from "./seen.ts";
import type { AdminApp, AdminEnv, Visit } from "./visit.ts";

function followerRow(follower: Follower, visit: Visit, isNew: boolean): Html {
  const remove = action(visit, "/admin/followers/remove", { actor: follower.actor }, "Yes, remove", "danger");
  return row(
    visit,
    html`<p>${person(follower)} ${newMark(isNew)}</p><p class="quiet">since ${when(visit, follower.followedAt)}</p>`,
    html`${askFirst("Remove…", remove)}${blockButton(visit, follower.actor)}`,
  );
}

export const followerPages: AdminApp = new Hono<AdminEnv>()
  .get("/", async (c) => {
    const { visit } = c.var;
    const isNew = await lookAt(visit, "followers");
    const all = await visit.store.followers.list();
    const query = c.req.query("q")?.trim() ?? "";
    const found = all
      .filter(({ name, handle }) => `${name} ${handle}`.toLowerCase().includes(query.toLowerCase()))
      .reverse();
    return visit.show(
      plural(all.length, "follower"),
      html`${await followerChart(visit)}
<search><form class="field"><input type="search" name="q" value="${query}" aria-label="Name or server" placeholder="Name or server">${button("Find")}</form></search>
${pagedList(visit, found, (follower, inRow) => followerRow(follower, inRow, isNew(follower.followedAt)), query ? "No follower matches." : "Nobody follows the blog yet.")}`,
    );
  })
  .post("/remove", async (c) => {
    const { store, identity, fields, done } = c.var.visit;
    const [actor = ""] = await fields("actor");
    const removed = await store.transaction(async (records) => {
      const follower = await records.followers.find(actor);
      if (follower) await dropFollowers(records, identity.origin, [follower], "the author removed it");
      return follower;
    });
    return done(removed ? "Removed 1 follower." : "Removed already: that account does not follow the blog.");
  });
