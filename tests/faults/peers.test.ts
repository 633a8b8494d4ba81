import assert from "node:assert/strict";
import http from "node:http";
import { test } from "node:test";
import { RefusedError } from "../../src/common/http/guard.ts";
import { startDelivering } from "../../src/federation/delivery/worker.ts";
import { loadIdentity } from "../../src/federation/identity.ts";
import { fetchPictures } from "../../src/federation/media/fetcher.ts";
import { createClient } from "../../src/federation/network/client.ts";
import { createLoaders } from "../../src/federation/network/loaders.ts";
import { activityPubChannel } from "../../src/federation/publishing/activitypub.ts";
import { DAY } from "../../src/federation/time.ts";
import { startInbox } from "../federation/support/inbox.ts";
import { follower, scriptedServer, storedBlog } from "../federation/support/stored.ts";
import { listenOnLoopback } from "../support/http.ts";
import { post } from "../support/live-blog.ts";
import { startPeer } from "../support/peer/peer.ts";
import { like, likeOf } from "../support/peer/talk.ts";
import { waitFor } from "../support/wait.ts";

test("servers that misbehave hold up no other", async (t) => {
  const { blog, store, nextPost } = await startInbox(t, 1);
  const topic = nextPost();
  const peer = await startPeer(t, blog);
  const alice = await peer.follow(peer.addActor("alice"));
  const dripper = http.createServer((_, response) => {
    response.writeHead(200, { "content-type": "application/activity+json" });
    const drip = setInterval(() => response.write(" "), 100);
    response.on("close", () => clearInterval(drip));
  });
  const servers = {
    hangs: await scriptedServer(t, () => new Promise(() => {})),
    drips: await listenOnLoopback(t, dripper),
    circles: await scriptedServer(t, ({ path }) => [307, { location: path }]),
    busy: await scriptedServer(t, () => [429, { "retry-after": "3600" }]),
    gone: await scriptedServer(t, () => [410]),
  };

  await t.test("when their keys are fetched", async () => {
    const { signature: _, ...activity } = likeOf(alice, topic);
    const answers = {};
    const sending = Object.entries(servers).map(async ([name, { origin }]) => {
      const signer = { ...alice.key, keyId: `${origin}/actor#key` };
      answers[name] = await alice.send({ ...activity, actor: `${origin}/actor` }, { signer });
    });
    await waitFor("the fetch that hangs", () => servers.hangs.requests.length > 0);
    await like(alice, topic);
    assert.equal(answers.hangs, undefined);
    await Promise.all(sending);
    assert.deepEqual(answers, { hangs: 503, drips: 503, circles: 503, busy: 503, gone: 401 });
  });

  await t.test("when a post goes out, and only a 410 costs a follower", async () => {
    for (const [name, { origin }] of Object.entries(servers))
      await store.followers.save(follower(origin, name));
    blog.write("content/posts/tea.md", post("Tea"));
    await blog.build();
    await peer.next("Create");
    const rows = await waitFor("three results", async () => {
      const tried = (await store.history.unreached()).filter(({ reason }) => /^HTTP|redirects/.test(reason));
      return tried.length === 3 && tried;
    });
    assert.ok(rows.find(({ reason }) => reason === "HTTP 429").dueAt > Date.now() + 3_000_000);
    assert.equal(await store.followers.find(`${servers.gone.origin}/gone`), undefined);
    assert.equal(await store.followers.count(), 5);
  });
});

test("a server that is dead for weeks is asked little, keeps its follower, and is sent what it missed", async (t) => {
  const { store, config, beforeClosing } = await storedBlog(t);
  const server = await scriptedServer(t, () => [502]);
  const reader = follower(server.origin, "reader");
  await store.followers.save(reader);
  const realNow = Date.now;
  let days = 0;
  Date.now = () => realNow() + days * DAY;
  t.after(() => {
    Date.now = realNow;
  });
  const client = createClient(await loadIdentity(config, store));
  beforeClosing(client.close);

  /** The clock is set forward only between these. */
  async function workUntil(isDone) {
    const worker = startDelivering(store, activityPubChannel(client));
    await waitFor("the day's deliveries", async () => isDone(await store.history.unreached())).finally(
      worker.stop,
    );
  }
  for (; days < 42; days += 3.5) {
    const activity = { type: "Create", subject: `/${days}`, body: `Day ${days}` };
    await store.transaction(async ({ queue, keepHouse }) => {
      await queue.enqueue(activity, [reader.inbox], Date.now());
      await keepHouse(Date.now());
    });
    await workUntil((rows) =>
      rows.every((row) => (row.subject === activity.subject ? row.attempts > 0 : row.state === "failed")),
    );
  }
  const missed = await store.history.unreached();
  assert.match(missed[0].reason, /gave up after three days: HTTP 502/);
  assert.deepEqual([missed.length, await store.followers.count()], [12, 1]);
  assert.ok(server.requests.length < 12 * 6);

  server.answer = () => [202];
  server.requests.length = 0;
  await store.transaction(({ queue }) => queue.retry({}, Date.now()));
  await workUntil((rows) => rows.length === 0);
  assert.deepEqual(
    new Set(server.requests.map(({ body }) => body)),
    new Set(missed.map(({ subject }) => `Day ${subject.slice(1)}`)),
  );
});

test("no kind of fetch follows a redirect to a private address", async (t) => {
  const { store, config } = await storedBlog(t, { allowPrivateAddresses: false });
  const client = createClient(await loadIdentity(config, store));
  t.after(client.close);
  const inner = await scriptedServer(t);
  const outer = await scriptedServer(t);
  // This one name stands for a public host, and leads to our own server. Any other request meets the guard.
  const start = new URL("http://peer.example/start");
  const { request } = http;
  t.mock.method(http, "request", (url, options) =>
    url.host === start.host ? request(outer.origin, { ...options, agent: false }) : request(url, options),
  );

  const hosts = ["127.0.0.1", "localhost", "2130706433", "0x7f.1", "[::ffff:127.0.0.1]"];
  for (const host of hosts) {
    outer.answer = () => [307, { location: inner.origin.replace("127.0.0.1", host) }];
    for (const fetch of [
      () => client.post(start, new Uint8Array(1)),
      () => createLoaders(client, store.keyValues).documentLoader(start.href),
      () => client.download(start, { accept: "*/*", timeout: 20_000, maxBytes: 1000 }),
    ]) {
      await assert.rejects(fetch, RefusedError, host);
    }
    await createLoaders(client, store.keyValues).contextLoader(`${start}?${host}`);
    await store.media.want("reply", [{ url: `${start}?${host}`, kind: "attachment" }]);
    await fetchPictures(store, client.download, Date.now());
  }
  assert.deepEqual([outer.requests.length, inner.requests], [5 * hosts.length, []]);
});
