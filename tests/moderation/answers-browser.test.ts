import assert from "node:assert/strict";
import { test } from "node:test";
import { startInbox } from "../federation/support/inbox.ts";
import { person, storedReply } from "../federation/support/rows.ts";
import { assertAccessible, openPage } from "../support/browser.ts";
import { startPeer } from "../support/peer/peer.ts";
import { PUBLIC } from "../support/peer/rules.ts";
import { like, reply } from "../support/peer/talk.ts";
import { waitFor } from "../support/wait.ts";
import { startModeratedBlog, TOKEN } from "./support.ts";

const PHONE = { width: 390, height: 844 };

test("the author answers from a phone", async (t) => {
  const { blog, peer, postId, thread } = await startModeratedBlog(t);
  const home = await startPeer(t, blog);
  const bob = home.addActor("bob");
  const question = await reply(bob, postId, "<p>How long does it steep?</p>");
  const message = await reply(bob, null, "<p>There is a typo in your name</p>", { sample: "direct" });
  await like(bob, postId);
  const { page, outside, errors } = await openPage(t, { viewport: PHONE, hasTouch: true });
  const item = (hasText) => page.locator(".list > li", { hasText });
  const press = (name, within = page) => within.getByRole("button", { name, exact: true }).tap();
  const says = (text) => page.getByRole("status").getByText(text).waitFor();
  async function write(within, opener, label, text, send) {
    await within.getByText(opener, { exact: true }).tap();
    await within.getByRole("textbox", { name: label }).fill(text);
    await fits();
    await press(send, within);
  }
  async function fits() {
    await assertAccessible(page);
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), PHONE.width, page.url());
  }

  await page.goto(`${blog.origin}/admin`);
  await page.getByLabel("Admin token").fill(TOKEN);
  await press("Log in");
  await page.getByRole("link", { name: "2 replies and messages" }).tap();

  await write(item("How long"), "Answer", "Your answer is public", "Two minutes.", "Send");
  await says("in public");
  const open = (await home.next("Create")).object;
  assert.deepEqual([open.inReplyTo, open.to], [question.id, [PUBLIC]]);
  await peer.next("Create");

  await write(item("a typo"), "Answer", "Your answer is private", "Thank you.", "Send");
  await says("in private");
  const closed = (await home.next("Create")).object;
  assert.deepEqual([closed.inReplyTo, closed.to, closed.cc], [message.id, [bob.id], []]);
  assert.equal(await page.getByText("New", { exact: true }).count(), 2);

  await write(item("How long").locator(".own"), "Edit", "Your answer is public", "Three minutes.", "Save");
  for (const server of [home, peer])
    assert.match((await server.next("Update")).object.content, /Three minutes/);
  assert.deepEqual((await thread()).match(/Three minutes|Thank you/g), ["Three minutes"]);
  await press("Like", item("How long"));
  await home.next("Like");
  await item("a typo").getByText("Delete…").tap();
  await press("Yes, delete", item("a typo"));
  assert.equal((await home.next("Delete")).object.id, closed.id);
  await peer.take(0);

  for (const path of ["answers", "reactions", "collections", "many?hours=1"]) {
    await page.goto(`${blog.origin}/admin/replies/${path}`);
    await fits();
  }
  await press("Hide 2 replies");
  await says("Hid 2 replies");
  assert.deepEqual([outside, errors], [[], []]);
});

test("a reader turns the pages of a long thread", async (t) => {
  const { blog, store, nextPost } = await startInbox(t, 1);
  const [post, actor] = [new URL(nextPost()).pathname, "https://one.example/ann"];
  await store.transaction(async ({ people, replies }) => {
    await people.save(person(actor));
    for (let n = 0; n < 230; n++) await replies.save(storedReply({ id: `${actor}/${n}`, actor, post }));
  });
  const { page, errors } = await openPage(t);
  await page.goto(`${blog.origin}/posts/p0/`);
  for (const shown of [100, 200]) {
    await waitFor(`${shown} replies`, async () => (await page.locator(".reply").count()) === shown);
    await page.getByRole("link", { name: "More replies" }).click();
  }
  await waitFor("all replies", async () => (await page.locator(".reply").count()) === 230);
  assert.deepEqual([await page.locator(".thread-more").count(), errors], [0, []]);
});
