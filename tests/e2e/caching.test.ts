import assert from "node:assert/strict";
import { test } from "node:test";
import { THREAD_SUFFIX } from "../../src/manifest/ids.ts";
import { startFollowedBlog } from "../support/followed-blog.ts";
import { post } from "../support/live-blog.ts";
import { deleteOf, deliver, like, reply } from "../support/peer/talk.ts";

const AS_PEER = { accept: "application/activity+json" };

test("what the server keeps is never out of date", async (t) => {
  const { blog, peer, alice, buildSends } = await startFollowedBlog(t);
  const page = `${blog.origin}/posts/sentinel/`;
  const read = async (url, headers = {}) => (await fetch(url, { headers })).text();
  const { id } = JSON.parse(await read(page, AS_PEER));

  /** Asks at every address that shows the conversation, which also fills the cache for the next step. */
  async function assertShown(replies, likes) {
    for (const url of [id, page]) {
      const object = JSON.parse(await read(url, AS_PEER));
      assert.deepEqual([object.replies.totalItems, object.likes.totalItems], [replies.length, likes]);
    }
    const { orderedItems } = JSON.parse(await read(`${id}/replies?page=1`, AS_PEER));
    assert.equal(orderedItems.length, replies.length);
    assert.deepEqual((await read(`${id}${THREAD_SUFFIX}`)).match(/Said \w+/g)?.sort() ?? [], replies);
  }

  await t.test("a page is compressed, and its ranges count the plain bytes", async () => {
    const plain = await blog.request(page);
    const packed = await fetch(page, { headers: { "accept-encoding": "br" } });
    assert.deepEqual([packed.headers.get("content-encoding"), await packed.text()], ["br", plain.body]);
    assert.match(packed.headers.get("link"), /activity\+json/);
    const resume = (etag) =>
      blog.request(page, { headers: { range: "bytes=0-8", "if-range": etag, "accept-encoding": "br" } });
    const { status, body, headers } = await resume(plain.headers.etag);
    assert.deepEqual([status, body, headers.vary], [206, plain.body.slice(0, 9), "Accept, Accept-Encoding"]);
    assert.equal((await resume(packed.headers.get("etag"))).status, 200);
  });

  await t.test("replies, likes and commands of another process show in the very next answer", async () => {
    const bob = peer.addActor("bob");
    await assertShown([], 0);
    const first = await reply(alice, id, "<p>Said first</p>");
    const second = await reply(alice, id, "<p>Said second</p>");
    await reply(bob, id, "<p>Said third</p>");
    await reply(alice, id, "<p>Said privately</p>", { sample: "direct" });
    await assertShown(["Said first", "Said second", "Said third"], 0);
    await like(bob, id);
    await assertShown(["Said first", "Said second", "Said third"], 1);
    await deliver(alice, deleteOf(alice, first.id));
    await assertShown(["Said second", "Said third"], 1);
    await blog.command("replies", "hide", second.id);
    await assertShown(["Said third"], 1);
    await blog.command("block", bob.id);
    await assertShown([], 0);
  });

  await t.test("an edit and a removal show in the page, the object and the outbox", async () => {
    blog.write("content/posts/tea.md", post("Tea", {}, "Warm the pot."));
    const { object } = await buildSends("Create");
    const urls = [object.url, object.id, `${blog.origin}/ap/actor/outbox?page=1`];
    const readAll = () => Promise.all([read(object.url), ...urls.map((url) => read(url, AS_PEER))]);
    for (const text of await readAll()) assert.match(text, /Warm the pot/);
    const { etag } = (await blog.request(object.id, { headers: AS_PEER })).headers;
    const statusSince = async () =>
      (await blog.request(object.id, { headers: { ...AS_PEER, "if-none-match": etag } })).status;
    assert.equal(await statusSince(), 304);

    blog.write("content/posts/tea.md", post("Tea", {}, "Warm the jug."));
    await buildSends("Update");
    for (const text of await readAll()) assert.match(text, /Warm the jug/);
    assert.equal(await statusSince(), 200);

    blog.remove("content/posts/tea.md");
    await buildSends("Delete");
    for (const text of await readAll()) assert.doesNotMatch(text, /Warm the/);
    assert.equal(await statusSince(), 410);
  });
});
