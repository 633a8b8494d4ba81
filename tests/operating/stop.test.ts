import assert from "node:assert/strict";
import { once } from "node:events";
import { request } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { openStore } from "../../src/federation/store/store.ts";
import { rawRequest } from "../support/http.ts";
import { post, startBlog } from "../support/live-blog.ts";
import { startPeer } from "../support/peer/peer.ts";
import { databaseOf } from "../support/postgres.ts";
import { waitFor } from "../support/wait.ts";

/** Resolves once the server has read the headers. The body is the caller's to send. */
async function beginPost(port, { headers }) {
  const options = { host: "127.0.0.1", port, path: "/ap/actor/inbox", method: "POST", agent: false };
  const outgoing = request({ ...options, headers: { ...headers, expect: "100-continue" } });
  outgoing.on("error", () => {}).flushHeaders();
  await once(outgoing, "continue");
  return outgoing;
}

/** Holds a peer's inboxes. `arrived` tells whether a delivery is waiting there. */
function holdInboxes(peer) {
  const { promise, resolve } = Promise.withResolvers();
  const hold = { arrived: false, release: () => resolve(202) };
  Object.defineProperty(peer, "inboxStatus", {
    get() {
      hold.arrived = true;
      return promise;
    },
  });
  return hold;
}

test("SIGTERM finishes what is under way, waits for no peer that hangs, and loses nothing", async (t) => {
  const blog = await startBlog(t);
  const [slow, hanging] = [await startPeer(t, blog), await startPeer(t, blog)];
  for (const peer of [slow, hanging]) await peer.follow(peer.addActor("alice"));
  const [slowHold, hangingHold] = [slow, hanging].map(holdInboxes);
  blog.write("content/posts/tea.md", post("Tea"));
  await blog.build();
  await waitFor("two deliveries in flight", () => slowHold.arrived && hangingHold.arrived);

  const bob = slow.addActor("bob");
  const signed = {};
  // Only to have it signed: this copy is refused.
  await bob.send(bob.activity("mastodon-follow"), {
    tamper(follow) {
      Object.assign(signed, follow);
      follow.headers = {};
    },
  });
  const { port } = blog.server;
  const underWay = await beginPost(port, signed);
  // This one never sends its body.
  await beginPost(port, signed);

  const stopped = blog.server.stop();
  await waitFor("the port to close", () =>
    rawRequest(port, "/ap/health").then(
      () => false,
      () => true,
    ),
  );
  slowHold.release();
  const [response] = await once(underWay.end(signed.body), "response");
  assert.equal(response.resume().statusCode, 202);
  assert.equal(await stopped, 0, blog.server.log);

  const store = await openStore(join(blog.root, "data"), databaseOf(blog.root));
  const left = await store.history.unreached();
  assert.ok(await store.followers.find(bob.id));
  await store.close();
  // No attempt is counted, so the stop came before the delivery's own timeout.
  assert.deepEqual(
    left
      .filter(({ subject }) => subject.startsWith("/ap/posts/"))
      .map(({ host, state, attempts }) => [host, state, attempts]),
    [[new URL(hanging.origin).host, "waiting", 0]],
  );

  hangingHold.release();
  const first = await hanging.next("Create");
  await blog.start();
  assert.equal((await hanging.next("Create")).id, first.id);
  assert.deepEqual((await slow.take(2)).map(({ type }) => type).sort(), ["Accept", "Create"]);
});
