import assert from "node:assert/strict";
import { test } from "node:test";
import { lookUp, redirectsTo } from "../support/followed-blog.ts";
import { post, startBlog } from "../support/live-blog.ts";
import { fetchActor, fetchCollection } from "../support/peer/client.ts";
import { startPeer } from "../support/peer/peer.ts";

test("a private address is never contacted unless the config allows it", async (t) => {
  const blog = await startBlog(t, { config: { federation: { allowPrivateAddresses: undefined } } });
  const peer = await startPeer(t, blog);
  const alice = peer.addActor("alice");
  assert.equal(await alice.send(alice.activity("mastodon-follow")), 401);
  assert.deepEqual(peer.requests, []);

  blog.configure({ federation: { allowPrivateAddresses: true } });
  await blog.restart();
  await peer.follow(peer.addActor("amir"));

  await t.test("nor is the inbox of a follower from a time when it was allowed", async () => {
    blog.configure();
    await blog.restart();
    const before = peer.requests.length;
    blog.write("content/posts/tea.md", post("Tea"));
    await blog.build();
    await blog.server.logged(/Delivery to .* failed: .*private address/);
    await blog.stop();
    assert.equal(peer.requests.length, before);
  });
});

test("a public site under a path, reached over plain HTTP through a proxy", async (t) => {
  const blog = await startBlog(t, { config: { url: "https://blog.example/notes/" } });
  const peer = await startPeer(t, blog);

  await t.test("making keys is a loud warning", () =>
    blog.server.logged(/warning: MADE NEW KEYS .* was lost.*postrider restore/),
  );

  await t.test("every id, key id and inbox is on the configured origin", async () => {
    const actor = await fetchActor(blog, "https://blog.example/ap/actor");
    const { inbox, outbox, followers, publicKey, endpoints } = actor;
    for (const id of [inbox, outbox, followers, publicKey.id, endpoints.sharedInbox]) {
      assert.match(id, /^https:\/\/blog\.example\/ap\//);
    }
    assert.equal(actor.url, "https://blog.example/notes/");
  });

  await t.test("a signed Follow verifies, and posts carry the public addresses", async () => {
    await peer.follow(peer.addActor("alice"));
    blog.write("content/posts/tea.md", post("Tea"));
    await blog.build();
    const { object } = await peer.next("Create");
    assert.equal(object.url, "https://blog.example/notes/posts/tea/");
    assert.equal((await lookUp(blog, object.url)).id, object.id);
    const { items } = await fetchCollection(blog, `${blog.actorId}/outbox`);
    assert.deepEqual([items.length, items[0].object.id], [1, object.id]);
  });

  await t.test("the Host of a request does not get into any id", async () => {
    const headers = { host: "127.0.0.1", accept: "application/activity+json" };
    for (const path of ["/ap/actor", "/ap/actor/outbox", "/notes/posts/tea/"]) {
      const { status, body } = await blog.request(path, { headers });
      assert.equal(status, 200);
      assert.doesNotMatch(body, /127\.0\.0\.1|http:\/\/blog\.example/);
    }
  });

  await t.test("a former URL redirects within the site's path", async () => {
    blog.write("content/posts/tea.md", post("Tea", { slug: "chai" }, "Now with spices."));
    await blog.build();
    await peer.next("Update");
    await redirectsTo(blog, "/notes/posts/tea/", "/notes/posts/chai/");
  });

  await t.test("a restart keeps the keys, and does not warn again", async () => {
    await blog.restart();
    await peer.follow(peer.addActor("amir"));
    assert.doesNotMatch(blog.server.log, /warn/i);
  });
});
