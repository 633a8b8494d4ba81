import assert from "node:assert/strict";
import { test } from "node:test";
import { startFollowedBlog } from "../support/followed-blog.ts";
import { post } from "../support/live-blog.ts";
import { fetchCollection } from "../support/peer/client.ts";

// Whole seconds, as a build reads them.
const inSeconds = (seconds) => new Date((Math.ceil(Date.now() / 1000) + seconds) * 1000).toISOString();

test("serve --watch", async (t) => {
  const { blog, peer, buildSendsNothing } = await startFollowedBlog(t, {
    watch: true,
    files: { "content/posts/old.md": post("Old", { date: "2017-03-01" }) },
  });

  await t.test("a post dated tomorrow is in no page, feed or collection", async () => {
    blog.write("content/posts/launch.md", post("Launch", { date: inSeconds(86_400), pinned: true }));
    await buildSendsNothing();
    assert.equal((await blog.request("/posts/launch/")).status, 404);
    for (const [file, bytes] of Object.entries(blog.tree())) assert.doesNotMatch(bytes, /launch/i, file);
    const { items } = await fetchCollection(blog, `${blog.actorId}/outbox`);
    assert.deepEqual(
      items.map(({ object }) => object.name),
      ["Sentinel", "Old"],
    );
  });

  await t.test("when it falls due it is announced once, with its page live", async () => {
    const date = inSeconds(4);
    blog.write("content/posts/launch.md", post("Launch", { date, pinned: true }));
    const [{ type, object }, pin] = await peer.take(2);
    assert.deepEqual([type, pin.type, pin.object], ["Create", "Add", object.id]);
    assert.equal((await blog.request(object.url)).status, 200);
    assert.equal(object.name, "Launch");
    assert.ok(Date.now() >= Date.parse(date));
    await buildSendsNothing();
  });

  await t.test("a broken post is reported, and the last good site stays up", async () => {
    blog.write("content/posts/launch.md", "---\ntitle: [\n---\n");
    await blog.server.logged(/content\/posts\/launch\.md:\d+:\d+: error/);
    assert.match((await blog.request("/posts/launch/")).body, /The text of Launch/);
    blog.write("content/posts/launch.md", post("Launch", { pinned: true }, "Mended."));
    assert.match((await peer.next("Update")).object.content, /Mended/);
  });

  await t.test("it stops cleanly", () => blog.stop());
});
