import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { startFollowedBlog } from "../support/followed-blog.ts";
import { post } from "../support/live-blog.ts";
import { AS_SEARCH } from "../support/peer/client.ts";
import { freshDatabase, useDatabase } from "../support/postgres.ts";
import { waitFor } from "../support/wait.ts";

const file = (name) => `content/posts/${name}.md`;

async function restore(blog, name, url = "") {
  for (const found of readdirSync(`${blog.root}/data`)) {
    if (found.startsWith("postrider.sqlite")) blog.remove(`data/${found}`);
  }
  useDatabase(blog.root, url);
  await blog.command("restore", `${blog.root}/${name}`);
  await blog.start();
}

async function held(blog) {
  const { steps } = await blog.report("plan");
  return steps
    .filter(({ state }) => state === "held")
    .map(({ type, source }) => `${type} ${source}`)
    .sort();
}

test("a follower is served under the same key on PostgreSQL, and on SQLite again", async (t) => {
  const { blog, peer, buildSendsNothing } = await startFollowedBlog(t);
  peer.inboxStatus = 503;
  blog.write(file("waiting"), post("Waiting"));
  await blog.build();
  const refused = await waitFor("an attempt", () => peer.requests.find(({ status }) => status === 503));
  await blog.command("backup", `${blog.root}/first`);
  await blog.stop();
  peer.inboxStatus = 202;

  // The peer keeps the key that it first saw.
  await restore(blog, "first", await freshDatabase());
  assert.equal((await peer.next("Create")).id, refused.activity.id);
  await blog.stop();
  await blog.command("backup", `${blog.root}/second`);
  await restore(blog, "second");
  await buildSendsNothing();
  blog.write(file("later"), post("Later", { date: new Date().toISOString() }));
  await blog.build();
  assert.equal((await peer.next("Create")).object.name, "Later");
});

test("after an older backup is restored, no post is announced under a second id", async (t) => {
  const { blog, peer, buildSendsNothing } = await startFollowedBlog(t);
  const sends = async (count) => {
    await blog.build();
    return Object.fromEntries((await peer.take(count)).map(({ object }) => [object.name, object]));
  };
  for (const name of ["edited", "reborn"]) blog.write(file(name), post(name));
  const before = await sends(2);
  peer.inboxStatus = 503;
  blog.write(file("regretted"), post("regretted"));
  await blog.build();
  await waitFor("an attempt", () => peer.requests.some(({ status }) => status === 503));
  await blog.command("backup", `${blog.root}/old`);
  peer.inboxStatus = 202;
  await blog.command("status", "retry");
  const regretted = (await peer.next("Create")).object;

  // All of this is missing from the backup. Dated today, a post takes the time at which it appears.
  const today = new Date().toISOString().slice(0, 10);
  blog.write(file("edited"), post("edited", {}, "Second thoughts."));
  blog.write(file("fresh"), post("fresh", { date: today }));
  for (const name of ["reborn", "regretted"]) blog.remove(file(name));
  const since = await sends(4);
  blog.write(file("reborn"), post("reborn"));
  blog.rename(file("fresh"), file("renamed"));
  await blog.build();
  // It is the sixth Create of the hour.
  await blog.command("publish", "--confirm");
  const reborn = (await peer.next("Create")).object;
  assert.notEqual(reborn.id, before.reborn.id);
  await blog.command("pull");
  await blog.stop();

  await restore(blog, "old");
  const { object: edited } = await peer.next("Update");
  assert.deepEqual([edited.id, edited.published], [before.edited.id, before.edited.published]);
  assert.ok(edited.updated > since.edited.updated);
  assert.deepEqual(await held(blog), ["Create posts/reborn.md", "Create posts/renamed.md"]);
  assert.equal((await blog.request(since.fresh.id, { headers: AS_SEARCH })).status, 503);
  assert.ok((await blog.request("/posts/renamed/")).headers.link.includes(since.fresh.id));
  // The snapshot tells that these were deleted.
  for (const { id } of [before.reborn, regretted])
    assert.equal((await blog.request(id, { headers: AS_SEARCH })).status, 410);
  // The Create that waited in the backup, of a post that was deleted since, does not go out.
  await buildSendsNothing();

  await blog.command("publish", "--confirm");
  const again = (await peer.take(2)).map(({ type, object }) => [type, object.id, object.published]);
  const expected = [
    ["Create", reborn.id, reborn.published],
    ["Create", since.fresh.id, since.fresh.published],
  ];
  assert.deepEqual(again.sort(), expected.sort());
});
