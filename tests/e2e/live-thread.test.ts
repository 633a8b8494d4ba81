import assert from "node:assert/strict";
import { test } from "node:test";
import { openPage } from "../support/browser.ts";
import { lookUp, startFollowedBlog } from "../support/followed-blog.ts";
import { deleteOf, deliver, like, reply } from "../support/peer/talk.ts";

test("a page has the replies of its build, and its script brings them up to date", async (t) => {
  const { blog, peer, alice } = await startFollowedBlog(t);
  const { id } = await lookUp(blog, "/posts/sentinel/");
  await reply(alice, id, "<p>Stays</p>");
  const regretted = await reply(alice, id, "<p>Goes</p>");
  await blog.command("pull");
  await blog.build();
  await deliver(alice, deleteOf(alice, regretted.id));
  await reply(peer.addActor("bob"), id, "<p>Comes</p>");
  await reply(alice, id, "<p>Secret</p>", { sample: "direct" });
  await like(alice, id);

  const read = async (options) => {
    const { page, errors } = await openPage(t, options);
    const hosts = new Set();
    page.on("request", (request) => hosts.add(new URL(request.url()).host));
    await page.goto(`${blog.origin}/posts/sentinel/`);
    if (options.javaScriptEnabled) await page.getByText("Likes: 1").waitFor();
    assert.deepEqual([[...hosts], errors], [[blog.host], []]);
    return (await page.locator(".reply-text").allInnerTexts()).sort();
  };
  assert.deepEqual(await read({ javaScriptEnabled: false }), ["Goes", "Stays"]);
  assert.deepEqual(await read({ javaScriptEnabled: true }), ["Comes", "Stays"]);
});
