import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";
import { rawRequest } from "../support/http.ts";
import { post, startBlog } from "../support/live-blog.ts";
import { AS_SERVER } from "../support/peer/client.ts";
import { startPeer } from "../support/peer/peer.ts";
import { freshDatabase, psql, useDatabase } from "../support/postgres.ts";
import { serve } from "../support/serve.ts";
import { waitFor } from "../support/wait.ts";

test("two web processes and two workers share one database", async (t) => {
  const database = await freshDatabase();
  const blog = await startBlog(t, { database, role: "web" });
  const start = (role, root = blog.root) => serve(t, root, ["--port", "0", "--role", role]);
  // Another machine, whose dist/ stays as it is now.
  const behind = makeBlog(t);
  cpSync(blog.root, behind.root, { recursive: true });
  useDatabase(behind.root, database);
  const [otherWeb, ...workers] = [
    await start("web", behind.root),
    await start("worker"),
    await start("worker"),
  ];
  const get = ({ port }, id) => rawRequest(port, new URL(id, blog.origin).pathname, { headers: AS_SERVER });

  const peers = await Promise.all(Array.from({ length: 6 }, () => startPeer(t, blog)));
  for (const peer of peers) await peer.follow(peer.addActor("alice"));
  const allGet = (type, some = peers) => Promise.all(some.map((peer) => peer.next(type)));
  const write = (body, fields = {}) => blog.write("content/posts/tea.md", post("Tea", fields, body));
  let id = "";

  await t.test("a post is published once, and every web process has it", async () => {
    write("One.");
    await blog.build();
    const creates = await allGet("Create");
    assert.equal(new Set(creates.map((activity) => activity.id)).size, 1);
    assert.equal(psql(database, "select count(*) from activities where type = 'Create'"), "1");
    id = creates[0].object.id;
    for (const web of [blog, otherWeb]) assert.equal((await get(web, id)).status, 200);
    assert.equal((await get(blog, "/ap/posts/unknown")).status, 404);
    assert.equal((await get(otherWeb, "/ap/posts/unknown")).status, 503);
    assert.equal((await get(workers[0], "/ap/health")).status, 200);
    assert.equal((await get(workers[0], id)).status, 404);
  });

  await t.test("a worker with an older build or none takes nothing back", async () => {
    const stale = await start("worker", behind.root);
    await stale.logged(/older than one that was seen/);
    behind.remove("dist");
    await stale.logged(/there is no dist/);
    write("Two.");
    await blog.build();
    await allGet("Update");
    assert.match(JSON.parse((await get(otherWeb, id)).body).content, /Two/);
    assert.equal(await stale.stop(), 0);
  });

  await t.test("someone who is mentioned is looked up once", async () => {
    const peer = await startPeer(t, blog);
    const bob = peer.addActor("bob");
    blog.write("content/notes/hello.md", post(undefined, { inReplyTo: `${bob.id}/statuses/1` }, "Hello."));
    await blog.build();
    await waitFor("the lookup", () => /missing/.test(psql(database, "select outcome from lookups")));
    assert.equal(peer.requests.length, 1);
    blog.remove("content/notes");
  });

  await t.test("a hanging server holds up nobody, and a killed worker's delivery is taken over", async () => {
    const [slow, ...others] = peers;
    const hang = Promise.withResolvers();
    await workers[1].stop();
    slow.inboxStatus = hang.promise;
    write("Three.");
    await blog.build();
    const [update] = await allGet("Update", others);
    const waiting = () => psql(database, "select count(*) from deliveries where state = 'waiting'");
    await waitFor("the results", () => waiting() === "1");
    await workers[0].stop("SIGKILL");
    hang.resolve(503);
    slow.inboxStatus = 202;
    await start("worker");
    await waitFor("the worker's silence to be noticed", () => waiting() === "0", 60_000);
    assert.equal((await slow.next("Update")).id, update.id);
  });

  await t.test("nothing arrived twice, and the workers came to rest", async () => {
    for (const peer of peers) {
      const received = peer.requests.filter(({ status }) => status === 202);
      assert.deepEqual(
        received.map(({ activity }) => activity.type),
        ["Accept", "Create", "Update", "Update"],
      );
    }
    // Each of three workers runs about once for each of five builds.
    assert.ok(Number(psql(database, "select value from settings where name = 'revision'")) < 30);
    const open = "select count(*) from postrider_jobs.job where state < 'completed'";
    await waitFor("the jobs to be cleared", () => psql(database, open) === "0");
  });
});
