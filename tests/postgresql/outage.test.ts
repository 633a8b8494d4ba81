import assert from "node:assert/strict";
import { connect, createServer } from "node:net";
import { test } from "node:test";
import { openStore } from "../../src/federation/store/store.ts";
import { startFollowedBlog } from "../support/followed-blog.ts";
import { listenOnLoopback } from "../support/http.ts";
import { post } from "../support/live-blog.ts";
import { AS_SERVER } from "../support/peer/client.ts";
import { createDatabase, freshDatabase, ownCluster, psql } from "../support/postgres.ts";
import { waitFor } from "../support/wait.ts";

test("PostgreSQL restarts under a running server", async (t) => {
  const cluster = await ownCluster();
  const database = createDatabase(cluster.url);
  const { blog, peer } = await startFollowedBlog(t, { database });
  const postPath = psql(database, "select object_path from posts");
  const status = async (path) => (await blog.request(path, { headers: AS_SERVER })).status;
  const webfinger = `/.well-known/webfinger?resource=${blog.actorId}`;

  await t.test("while it is down the account answers 503, and pages are served", async () => {
    const bob = peer.addActor("bob");
    cluster.stop();
    for (const path of [
      postPath,
      "/ap/posts/unknown",
      "/ap/actor/outbox",
      "/ap/actor/followers",
      "/ap/health",
    ]) {
      assert.equal(await status(path), 503, path);
    }
    for (const path of ["/ap/actor", webfinger]) assert.ok([200, 503].includes(await status(path)), path);
    assert.equal((await blog.request("/posts/sentinel/")).status, 200);
    assert.equal(await bob.send(bob.activity("mastodon-follow")), 503);
    blog.write("content/posts/tea.md", post("Tea"));
    await blog.build();

    cluster.start();
    assert.equal((await peer.next("Create")).object.name, "Tea");
    assert.equal(await status(postPath), 200);
    await peer.follow(bob);
  });

  await t.test("a crash amid Follows loses none that got 202", async () => {
    const crowd = Array.from({ length: 12 }, (_, n) => peer.addActor(`fan${n}`));
    const follow = (actor) => actor.send(actor.activity("mastodon-follow"));
    const sending = crowd.map(follow);
    await Promise.race(sending);
    cluster.stop("immediate");
    const answers = await Promise.all(sending);
    cluster.start();
    const stored = psql(database, "select actor from followers").split("\n");
    for (const [n, answer] of answers.entries()) {
      if (answer === 202) assert.ok(stored.includes(crowd[n].id));
      else assert.deepEqual([answer, await follow(crowd[n])], [503, 202]);
    }
    const unsent = "select count(*) from deliveries where state <> 'reached' and state <> 'cancelled'";
    await waitFor("the Accepts", () => psql(database, unsent) === "0", 60_000);
    const accepted = new Set(peer.requests.map(({ activity }) => activity?.object.actor));
    assert.ok(crowd.every(({ id }) => accepted.has(id)));
    assert.ok(!blog.server.log.includes(new URL(database).password));
    await blog.stop();
  });
});

test("a database that falls silent gives errors, and is used again once it answers", async (t) => {
  const url = new URL(await freshDatabase());
  const port = Number(url.port);
  let isSilent = false;
  const relay = createServer((client) => {
    const server = connect(port, "127.0.0.1");
    for (const [from, to] of [
      [client, server],
      [server, client],
    ]) {
      from
        .on("data", (bytes) => isSilent || to.write(bytes))
        .on("error", () => {})
        .on("close", () => to.destroy());
    }
  });
  url.port = (await listenOnLoopback(t, relay)).port;
  const store = await openStore("no-such-folder", url.href);
  const write = (value) => store.transaction(({ settings }) => settings.set("revision", value));
  try {
    isSilent = true;
    await Promise.all([1, 2, 3].map((value) => assert.rejects(write(value), /timeout/)));
    isSilent = false;
    await write(4);
    assert.equal(await store.settings.get("revision"), 4);
  } finally {
    await store.close();
  }
});
