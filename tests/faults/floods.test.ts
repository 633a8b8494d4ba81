import assert from "node:assert/strict";
import { once } from "node:events";
import { Agent, request } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { LIMITS } from "../../src/federation/conversation/limits.ts";
import { MAX_BODY_BYTES, MAX_DEPTH, MAX_VALUES } from "../../src/federation/inbox/body.ts";
import { LINES_PER_KIND } from "../../src/federation/log-limit.ts";
import { MAX_FETCHES } from "../../src/federation/network/loaders.ts";
import { RATE } from "../../src/server/limits/rate.ts";
import { startInbox } from "../federation/support/inbox.ts";
import { scriptedServer } from "../federation/support/stored.ts";
import { startPeer } from "../support/peer/peer.ts";
import { like, likeOf, reply } from "../support/peer/talk.ts";
import { waitFor } from "../support/wait.ts";

// The server inherits it, and would end if anything here took more.
process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ""} --max-old-space-size=160`;

test("floods, with the server's heap capped", async (t) => {
  const { blog, store, nextPost, shown } = await startInbox(t, 2);
  const peer = await startPeer(t, blog);
  const alice = peer.addActor("alice");
  const topic = nextPost();
  const agent = new Agent({ keepAlive: true });
  t.after(() => agent.destroy());

  /** The forwarded addresses only label clients: every connection is to the blog's own port. */
  function open(client, headers = {}) {
    const target = { host: "127.0.0.1", port: blog.server.port, path: "/ap/inbox", method: "POST", agent };
    return request({ ...target, headers: { signature: "none", "x-forwarded-for": client, ...headers } });
  }
  async function answerTo(outgoing) {
    const [incoming] = await once(outgoing, "response");
    outgoing.on("error", () => {});
    await text(incoming);
    return { status: incoming.statusCode, headers: incoming.headers };
  }
  const send = (client, body) => answerTo(open(client).end(body));
  async function inLanes(lanes, count, work) {
    let next = 0;
    const lane = async () => {
      while (next < count) await work(next++);
    };
    await Promise.all(Array.from({ length: lanes }, lane));
  }

  const dripping = connect(blog.server.port, "127.0.0.1").on("error", () => {});
  dripping.write("POST /ap/inbox HTTP/1.1\r\nHost: blog\r\nContent-Length: 100000\r\n\r\n");
  const drip = setInterval(() => dripping.write(" "), 200);
  t.after(() => clearInterval(drip));
  dripping.resume();

  await t.test("10,000 account Deletes from strangers cause no request, and pages are answered", async () => {
    const strangers = await scriptedServer(t, () => [410]);
    const sample = JSON.stringify(alice.activity("mastodon-delete-account"));
    await inLanes(16, 10_000, async (n) => {
      const actor = `${strangers.origin}/users/${n}`;
      const signature = `keyId="${actor}#main-key",headers="(request-target) date digest",signature="AAAA"`;
      const outgoing = open(`198.51.100.${n % 10}`, { signature, date: new Date().toUTCString() });
      assert.equal((await answerTo(outgoing.end(sample.replaceAll(alice.id, actor)))).status, 202);
      if (n % 100 === 0) assert.equal((await blog.request("/posts/p0/")).status, 200);
    });
    assert.deepEqual([strangers.requests, peer.requests], [[], []]);
  });

  await t.test("a body past the limit is refused before it has ended, declared or chunked", async () => {
    const declared = open("192.0.2.1", { "content-length": 2 ** 32 });
    const chunked = open("192.0.2.1");
    declared.write("{");
    chunked.write(" ".repeat(MAX_BODY_BYTES + 1));
    const answers = await Promise.all([declared, chunked].map(answerTo));
    assert.deepEqual(
      answers.map(({ status }) => status),
      [413, 413],
    );
    for (const outgoing of [declared, chunked]) outgoing.destroy();
  });

  await t.test("so is JSON that is too deep or has too many values, but not text that looks so", async () => {
    const nested = (depth) => `${'{"a":'.repeat(depth)}1${"}".repeat(depth)}`;
    for (const body of [
      nested(MAX_DEPTH + 1),
      "[".repeat(MAX_BODY_BYTES),
      `{"a":[${"1,".repeat(MAX_VALUES)}1]}`,
    ]) {
      assert.equal((await send("192.0.2.2", body)).status, 413);
    }
    assert.notEqual((await send("192.0.2.2", nested(MAX_DEPTH))).status, 413);
    await reply(alice, topic, `\\"${"[{,".repeat(MAX_VALUES)}`);
  });

  await t.test("a hundred of the largest bodies at once are answered", async () => {
    const { signature: _, ...activity } = likeOf(alice, topic);
    const body = JSON.stringify({ ...activity, content: "é".repeat(MAX_BODY_BYTES / 2 - 1000) });
    await inLanes(100, 100, async (n) => {
      const { status } = await send(`203.0.113.${n}`, body);
      assert.ok([401, 503].includes(status), `${status}`);
    });
    await like(alice, topic);
  });

  await t.test("one activity cannot make the server fetch without end", async () => {
    const host = await scriptedServer(t, () => [200, {}, '{"@context":{}}']);
    const contexts = Array.from({ length: 100 }, (_, n) => `${host.origin}/${n}`);
    await alice.send({ ...likeOf(alice, topic), "@context": contexts });
    assert.ok(host.requests.length > 0 && host.requests.length <= MAX_FETCHES, `${host.requests.length}`);
  });

  await t.test("past the rate a client gets 429, whatever it writes, and nobody else does", async () => {
    let [taken, refusal] = [0, undefined];
    await inLanes(16, 2 * RATE.burst, async (n) => {
      if (refusal) return;
      const answer = await send(`10.0.${n >> 8}.${n & 255}, 192.0.2.4`, "");
      if (answer.status === 429) refusal = answer;
      else taken++;
    });
    assert.ok(taken >= RATE.burst && Number(refusal.headers["retry-after"]) > 0);
    const headers = { "x-forwarded-for": "192.0.2.4" };
    assert.equal((await blog.request("/posts/p0/", { headers })).status, 200);
    await like(alice, topic);
  });

  await t.test("a post that has its most replies takes no more, and is still served", async () => {
    const full = nextPost();
    const first = await store.replies.find((await reply(alice, full, "<p>One of many.</p>")).id);
    const person = await store.people.find(alice.id);
    await store.transaction(async ({ replies, people }) => {
      for (let n = 1; n < LIMITS.perPost; n++) {
        const actor = `${alice.id}/crowd${n % 20}`;
        if (n <= 20) await people.save({ ...person, actor });
        const inReplyTo = n === 1 ? first.id : `${first.id}/${n - 1}`;
        await replies.save({ ...first, actor, id: `${first.id}/${n}`, inReplyTo });
      }
    });
    assert.equal(await store.replies.find((await reply(alice, full)).id), undefined);
    assert.equal((await shown(full)).replies.length, LIMITS.perPost);
    assert.equal((await blog.request(`${full}/thread`)).status, 200);
  });

  await t.test("strangers cannot fill the log", async () => {
    const [{ post }] = await store.replies.outlines({});
    await inLanes(8, LINES_PER_KIND + 50, () => reply(alice, blog.origin + post));
    await blog.server.logged(/left out/);
    assert.ok(blog.server.log.split("\n").length < LINES_PER_KIND + 30);
  });

  await t.test("a request that drips is broken off", () =>
    waitFor("the connection to end", () => dripping.destroyed),
  );
});
