import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { DatabaseSync } from "node:sqlite";
import { test } from "node:test";
import { startInbox } from "../federation/support/inbox.ts";
import { post } from "../support/live-blog.ts";
import { AS_SERVER } from "../support/peer/client.ts";
import { startPeer } from "../support/peer/peer.ts";
import { replyOf } from "../support/peer/talk.ts";

test("when SQLite cannot write", async (t) => {
  const { blog, store, nextPost } = await startInbox(t, 1);
  if (!blog.exists("data/postrider.sqlite")) return t.skip("this run is on PostgreSQL");
  const topic = nextPost();
  const peer = await startPeer(t, blog);
  const alice = await peer.follow(peer.addActor("alice"));

  async function allIsServed() {
    assert.equal((await blog.request("/posts/p0/")).status, 200);
    for (const id of [topic, blog.actorId, `${blog.actorId}/followers`]) {
      assert.equal((await blog.request(id, { headers: AS_SERVER })).status, 200, id);
    }
  }

  async function refusesAndRecovers(name, { begin, end, whileWaiting }) {
    const newcomer = peer.addActor(name);
    const [create, follow] = [replyOf(alice, topic), newcomer.activity("mastodon-follow")];
    begin();
    try {
      blog.write(`content/posts/${name}.md`, post(name));
      await blog.build();
      const answers = Promise.all([alice.send(create), newcomer.send(follow)]);
      await whileWaiting?.(answers);
      assert.deepEqual(await answers, [503, 503]);
      await allIsServed();
      const { status } = await blog.request(`/posts/${name}/`, { headers: AS_SERVER });
      assert.ok([200, 503].includes(status), `the new post answered ${status}`);
    } finally {
      end();
    }
    assert.equal((await peer.next("Create")).object.name, name);
    assert.equal(await store.replies.find(create.object.id), undefined);
    assert.equal(await alice.send(create), 202);
    assert.ok(await store.replies.find(create.object.id));
    assert.equal(await newcomer.send(follow), 202);
    await peer.next("Accept");
  }

  const database = new DatabaseSync(`${blog.root}/data/postrider.sqlite`, { timeout: 10_000 });
  t.after(() => database.close());

  await t.test("a lock gives 503 while reading goes on, and then all resumes", () =>
    refusesAndRecovers("locked", {
      begin: () => database.exec("begin immediate"),
      end: () => database.exec("rollback"),
      async whileWaiting(answers) {
        let isWaiting = true;
        answers.finally(() => {
          isWaiting = false;
        });
        // A server that stood still for each wait would finish no round of these before the answers.
        for (let round = 0; round < 2; round++) await allIsServed();
        assert.ok(isWaiting);
      },
    }),
  );

  await t.test("a lock that passes is waited for", async () => {
    database.exec("begin immediate");
    const answer = alice.send(replyOf(alice, topic));
    await allIsServed().finally(() => database.exec("rollback"));
    assert.equal(await answer, 202);
  });

  const skip = spawnSync("prlimit", ["--version"]).status !== 0 && "prlimit is not installed";
  await t.test("a full disk gives 503, damages nothing, and needs no restart", { skip }, async () => {
    const limitFiles = (size) =>
      execFileSync("prlimit", ["--pid", String(blog.server.pid), `--fsize=${size}:`]);
    await refusesAndRecovers("full", { begin: () => limitFiles(0), end: () => limitFiles("unlimited") });
    assert.equal(database.prepare("pragma integrity_check").get().integrity_check, "ok");
  });
});
