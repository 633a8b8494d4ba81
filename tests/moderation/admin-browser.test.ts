import assert from "node:assert/strict";
import { test } from "node:test";
import { openStore } from "../../src/federation/store/store.ts";
import { follower } from "../federation/support/stored.ts";
import { assertAccessible, openPage } from "../support/browser.ts";
import { post } from "../support/live-blog.ts";
import { deliver, editOf, flagOf, quoteRequestOf, reply } from "../support/peer/talk.ts";
import { databaseOf } from "../support/postgres.ts";
import { waitFor } from "../support/wait.ts";
import { startModeratedBlog, TOKEN } from "./support.ts";

const PHONE = { width: 320, height: 640 };

test("the author runs the account from a phone, without scripts", async (t) => {
  const { blog, peer, alice, postId, thread } = await startModeratedBlog(t, { approveReplies: true });
  const eve = await peer.follow(peer.addActor("eve"));
  const { page, outside } = await openPage(t, { viewport: PHONE, javaScriptEnabled: false });
  const open = (path) => page.goto(`${blog.origin}/admin${path}`);
  const press = (name, within = page) => within.getByRole("button", { name, exact: true }).click();
  const item = (hasText) => page.locator(".list > li", { hasText });
  const says = (text) => page.locator("main", { hasText: text }).waitFor();

  await open("");
  await page.getByLabel("Admin token").fill(TOKEN);
  await press("Log in");
  await says("Followers over time");

  const note = await reply(eve, postId, "<p>First words</p>");
  await reply(alice, postId, `<p>Between us ${"long".repeat(40)}</p>`, { sample: "direct" });
  await reply(alice, postId, "<p>Folded</p>", { sample: "unlisted", summary: "<i>Spoiler</i>" });
  await deliver(alice, flagOf(alice, [note.id], "Rude words"));
  await deliver(alice, quoteRequestOf(alice, postId));
  await peer.next("Accept");

  await t.test("six posts at once are held, and only what was seen and ticked is sent", async () => {
    for (const n of [1, 2, 3, 4, 5, 6]) blog.write(`content/posts/p${n}.md`, post(`Post ${n}`));
    await blog.build();
    await open("");
    await says("6 publications held");
    for (const n of [3, 4, 5, 6]) await page.getByLabel(`Post ${n}`).uncheck();
    blog.write("content/posts/p2.md", post("Post 2", {}, "Changed after the page was shown."));
    await blog.build();
    await press("Send what is ticked");
    await says("Confirmed 1 publication. 1 not sent");
    assert.equal((await peer.next("Create")).object.name, "Post 1");
    await says("5 publications held");
  });

  await t.test("a failed delivery is retried for its server", async () => {
    peer.inboxStatus = 403;
    await blog.command("publish", "p2");
    await blog.server.logged(/failed: HTTP 403/);
    await open("/delivery");
    await item("1 failed").getByRole("link", { name: "Post 2" }).click();
    peer.inboxStatus = 202;
    await press("Retry", item("HTTP 403"));
    assert.equal((await peer.next("Create")).object.name, "Post 2");
  });

  await t.test("every page fits, is accessible in both schemes, and breaks no policy", async (t) => {
    const seen = await openPage(t, { viewport: PHONE });
    const complaints = [];
    seen.page.on("console", (message) => complaints.push(message.text()));
    async function inspect(path, colorScheme) {
      await seen.page.emulateMedia({ colorScheme });
      await seen.page.goto(`${blog.origin}/admin${path}`);
      await assertAccessible(seen.page);
      assert.equal(await seen.page.evaluate("document.documentElement.scrollWidth"), PHONE.width, path);
    }
    await inspect("", "light");
    await seen.page.context().addCookies(await page.context().cookies());
    for (const path of ["", "/replies", "/replies/reports", "/followers", "/delivery", "/blocks"]) {
      await inspect(path, "light");
    }
    for (const path of ["", "/replies", "/replies/quotes"]) await inspect(path, "dark");
    assert.deepEqual([complaints, seen.outside, outside], [[], [], []]);
  });

  await t.test("a reply is approved as it was read, and hidden; a private one is marked", async () => {
    await open("/replies");
    assert.match(await item("Between us").innerText(), /Private: direct message/);
    assert.deepEqual(await item("Between us").getByRole("button").allInnerTexts(), [
      "Like",
      "Hide",
      "Block…",
    ]);
    assert.equal(await page.locator(".list i").count(), 0);

    await deliver(eve, editOf(eve, note, "<p>Other words</p>"));
    await press("Approve", item("First words"));
    await says("edited meanwhile");
    await page.getByRole("link", { name: "Back" }).click();
    await press("Approve", item("Other words"));
    await says("Approved");
    assert.match(await thread(), /Other words/);
    await press("Hide", item("Other words"));
    await says("Hid the reply");
    assert.doesNotMatch(await thread(), /Other words/);
    await press("Unhide");
    await says("no longer hidden");
  });

  await t.test("a report leads to the reply, whose author is blocked after a review", async () => {
    await open("/replies/reports");
    await item("Rude words")
      .getByRole("link", { name: /a reply by @eve/ })
      .click();
    await says("Other words");
    await press("Block…");
    await says("1 follower to remove");
    await press("Block");
    assert.equal((await peer.next("Reject")).object.actor, eve.id);
    assert.doesNotMatch(await thread(), /Other words/);
    await open("/replies/reports");
    await press("Dismiss");
    await says("No report is open");
  });

  await t.test("a quote is revoked", async () => {
    await open("/replies/quotes");
    await page.getByText("Revoke…").click();
    await press("Yes, revoke");
    await peer.next("Delete");
  });

  await t.test("lists are imported and exported, and a block is lifted", async () => {
    const upload = async (buffer) => {
      await open("/blocks");
      await page.getByLabel("A CSV list").setInputFiles({ name: "list.csv", mimeType: "text/csv", buffer });
      await press("Import…");
    };
    await upload(Buffer.alloc(3 * 1024 * 1024, "a"));
    await says("larger than 2 MB");
    await upload(Buffer.from("#domain,#severity\nspam.example,suspend\nloud.example,silence\n"));
    await says("list.csv:3: skipped");
    await press("Block");
    await press("Unblock", item("@eve"));
    await says("Unblocked @eve");
    const exported = await page.request.get(`${blog.origin}/admin/blocks/blocked_domains.csv`);
    assert.equal(await exported.text(), "spam.example\n");
  });

  await t.test("followers are paged, found and removed", async () => {
    const store = await openStore(`${blog.root}/data`, databaseOf(blog.root));
    for (let n = 0; n < 30; n++) await store.followers.save(follower(peer.origin, `<b>${n}</b>`));
    await store.close();
    await open("/followers");
    await page.getByRole("link", { name: "Next" }).click();
    await says("Page 2 of 2");
    assert.equal(await item("<b>").count(), 6);
    await page.getByLabel("Name or server").fill("ALICE");
    await press("Find");
    await waitFor("the search", () => page.url().includes("ALICE"));
    await page.getByText("Remove…").click();
    await press("Yes, remove");
    assert.equal((await peer.next("Reject")).object.actor, alice.id);
    await press("Log out");
    await says("Admin token");
  });
});
