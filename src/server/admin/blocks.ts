import { Hono } from "hono";
import { html } from "hono/html";
import type { Diagnostic } from "../../common/diagnostic.ts";
import { UserError } from "../../common/errors.ts";
import { plural } from "../../common/terminal.ts";
import {
  applyBlocks,
  describeUnblocking,
  planBlocks,
  unblock,
} from "../../federation/moderation/blocking.ts";
import { type BlockList, readBlockList, writeBlockList } from "../../federation/moderation/csv.ts";
import { targetsOf } from "../../federation/moderation/links.ts";
import { withAccounts } from "../../federation/outreach/blocked-handles.ts";
import type { Block } from "../../federation/store/moderation/blocks.ts";
import { parseTarget, type Target } from "../../federation/targets.ts";
import type { Html } from "../../theme.ts";
import { action, badge, button, form, hidden, pagedList, person, problemBox, row, when } from "./parts.ts";
import type { AdminApp, AdminEnv, Visit } from "./visit.ts";

const MAX_SHOWN = 50;

function blockRow({ kind, name, createdAt }: Block, visit: Visit): Html {
  return row(
    visit,
    html`<p><strong><bdi>${name}</bdi></strong> ${badge(kind)}</p><p class="quiet">since ${when(visit, createdAt)}</p>`,
    action(visit, "/admin/blocks/remove", { names: name }, "Unblock"),
  );
}

function excerpt<Item>(title: string, items: readonly Item[], render: (item: Item) => Html): Html | false {
  const more = items.length - MAX_SHOWN;
  return (
    items.length > 0 &&
    html`<section class="panel"><h2>${title}</h2><ul>${items.slice(0, MAX_SHOWN).map((item) => html`<li>${render(item)}</li>`)}${more > 0 && html`<li>and ${more} more</li>`}</ul></section>`
  );
}

function skippedLine({ file, line, cause }: Diagnostic): Html {
  return html`<span class="quiet">${file}:${line}:</span> ${cause}`;
}

/** Unblocking does not bring followers back, so the author sees first who would go. */
async function review(visit: Visit, { targets, skipped }: BlockList): Promise<Response> {
  const { blocks, followers } = await planBlocks(visit.store, targets);
  const names = hidden("names", blocks.map(({ name }) => name).join(" "));
  const cost = `This removes ${plural(followers.length, "follower")}, and hides what the blocked have written.`;
  return visit.show(
    "Review the block",
    html`${excerpt(`${blocks.length} to block`, blocks, ({ kind, name }) => html`<bdi>${name}</bdi>${kind === "domain" && html` <span class="quiet">and its subdomains</span>`}`)}
${excerpt(`${plural(followers.length, "follower")} to remove`, followers, person)}
${excerpt(`${plural(skipped.length, "line")} skipped`, skipped, skippedLine)}
${
  blocks.length === 0
    ? html`<p class="empty">There is nothing new to block.</p>`
    : html`<p>${cost}</p><div class="actions">${form(visit, "/admin/blocks/add", html`${names}${button("Block", "primary")}`)}<a class="button" href="${visit.back}">Cancel</a></div>`
}`,
  );
}

async function namesIn({ fields }: Visit): Promise<string[]> {
  return (await fields("names")).flatMap((text) => text.split(/\s+/)).filter(Boolean);
}

/** Names that we put in a form ourselves. */
async function listedIn(visit: Visit): Promise<Target[]> {
  return (await namesIn(visit)).flatMap((name) => parseTarget(name) ?? []);
}

function nameForm(visit: Visit, typed = ""): Html {
  const field = html`<label for="names">Account or domain</label><div class="field"><input id="names" name="names" value="${typed}" required autocapitalize="none" spellcheck="false" placeholder="@name@example.com">${button("Block…", "primary")}</div>`;
  return form(visit, "/admin/blocks/review", field);
}

/** A mistake brings the form back with what was typed. */
async function reviewTyped(visit: Visit): Promise<Response> {
  const names = await namesIn(visit);
  try {
    return await review(visit, {
      targets: await withAccounts(await targetsOf(names, visit.store), visit),
      skipped: [],
    });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const again = html`${problemBox(error.message, error.fix)}<div class="panel">${nameForm(visit, names.join(" "))}</div><a class="button" href="${visit.back}">Back</a>`;
    return visit.show("Nothing was changed", again, 400);
  }
}

export const blockPages: AdminApp = new Hono<AdminEnv>()
  .get("/", async (c) => {
    const { visit } = c.var;
    const byFile = html`<label for="list">A CSV list from Mastodon</label><div class="field"><input id="list" type="file" name="list" required accept=".csv,.txt,text/csv">${button("Import…")}</div>`;
    return visit.show(
      "Blocks",
      html`<div class="panel stack">${nameForm(visit)}${form(visit, "/admin/blocks/import", byFile)}
<p class="quiet">Export the blocked <a href="/admin/blocks/blocked_accounts.csv">accounts</a> or <a href="/admin/blocks/blocked_domains.csv">domains</a> as CSV.</p></div>
${pagedList(visit, await visit.store.blocks.list(), blockRow, "Nobody is blocked.")}`,
    );
  })
  .get("/:file{blocked_(?:accounts|domains)\\.csv}", async (c) => {
    const file = c.req.param("file");
    const blocks = (await c.var.visit.store.blocks.list()).filter(({ kind }) => file.includes(kind));
    return c.body(writeBlockList(blocks), 200, {
      "Content-Type": "text/csv; charset=utf-8",
      "Content-Disposition": `attachment; filename="${file}"`,
    });
  })
  .post("/review", ({ var: { visit } }) => reviewTyped(visit))
  .post("/import", async (c) => {
    const file = (await c.req.formData()).get("list");
    if (!file || typeof file === "string") throw new UserError("no file was sent", "choose a CSV file");
    return review(c.var.visit, readBlockList(file.name, await file.bytes()));
  })
  .post("/add", async ({ var: { visit } }) => {
    const targets = await listedIn(visit);
    const { blocks, followers } = await applyBlocks(
      visit.store,
      visit.identity.origin,
      await planBlocks(visit.store, await withAccounts(targets, visit)),
    );
    return visit.done(
      blocks.length > 0 || targets.length === 0
        ? `Added ${plural(blocks.length, "block")} and removed ${plural(followers.length, "follower")}.`
        : `Already blocked: ${targets.map(({ name }) => name).join(", ")}.`,
    );
  })
  .post("/remove", async ({ var: { visit } }) => {
    const targets = await listedIn(visit);
    const unblocking = await visit.store.transaction((records) => unblock(records, targets));
    return visit.done(describeUnblocking(unblocking).join(" "));
  });
