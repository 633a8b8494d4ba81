import assert from "node:assert/strict";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { listenOnLoopback } from "../http.ts";
import { waitFor } from "../wait.ts";
import { makeActor } from "./actor.ts";
import { AS_SERVER, fetchActor } from "./client.ts";
import { applyToCopies, readDelivery, readDocument } from "./rules.ts";
import { signerOf } from "./signatures.ts";

/**
 * A fediverse server on loopback that shares no code with Fedify. It runs in authorized fetch mode.
 * Whatever a real server would refuse or drop is a fault here, and fails the next `take`.
 */
export async function startPeer(t, blog, kind: "mastodon" | "gotosocial" = "mastodon") {
  const actors = [];
  const unread = [];
  const faults = [];
  let blogActor = null;

  // Kept like a real server's copy, so that a key that changed in a restart no longer verifies.
  async function knownActor(id) {
    if (blogActor?.id !== id) blogActor = await fetchActor(blog, id);
    return blogActor;
  }

  async function answer(request, seen) {
    const url = origin + request.url;
    // Real servers give pictures to anyone. These are missing, which must do no harm.
    if (/\.(png|jpg)$/.test(request.url)) return { status: 404 };
    if (request.url.startsWith("/.well-known/webfinger")) return { status: 404 };
    if (!request.headers.signature) return { status: 401, fault: "the request is not signed" };
    assert.ok(request.headers["user-agent"], "GoToSocial refuses a request with no User-Agent");
    assert.equal(request.headers.host, new URL(origin).host);
    const signer = await signerOf(request, seen.body, knownActor);
    seen.signer = signer.id;

    if (request.method === "GET") {
      if (peer.outage) return { status: await peer.outage };
      const owner = actors.find((actor) => actor.documents.has(url));
      if (!owner) return { status: 404 };
      return owner.deleted ? { status: 410 } : { status: 200, document: owner.documents.get(url) };
    }
    if (!actors.some((actor) => url === actor.inbox || url === actor.sharedInbox)) return { status: 404 };
    seen.activity = await readDelivery(seen, signer);
    const status = await peer.inboxStatus;
    if (status === 202 && seen.activity.actor === signer.id) applyToCopies(peer.copies, seen.activity);
    if (status === 202) unread.push(seen.activity);
    return { status };
  }

  const server = createServer(async (request, response) => {
    const { method, headers } = request;
    const seen = { method, url: origin + request.url, headers, body: await text(request).catch(() => "") };
    const { status, document, fault } = await answer(request, seen).catch((error) => ({
      status: 401,
      fault: error.message,
    }));
    if (fault) faults.push(`${method} ${request.url}: ${fault}`);
    peer.requests.push({ ...seen, status });
    response.writeHead(status, { "content-type": "application/activity+json; charset=utf-8" });
    response.end(JSON.stringify(document));
  });
  const { origin } = await listenOnLoopback(t, server);

  const peer = {
    origin,
    /** Every request so far, with the `status` that it got, its `signer` and its `activity`. */
    requests: [],
    /** The blog's posts that it has, by their ids. */
    copies: new Map(),
    /** What the inboxes answer; a promise makes them hang. Only with 202 does an activity count as received. */
    inboxStatus: 202,
    /** What documents answer instead, if set; a promise makes them hang. */
    outage: null,

    /** Fetches a post as a boost or a search makes a server do, and gives the status. */
    async fetch(id) {
      const response = await blog.request(id, { headers: AS_SERVER });
      if (response.status === 200)
        applyToCopies(peer.copies, { type: "Create", object: readDocument(response) });
      return response.status;
    },

    addActor(name) {
      actors.push(makeActor({ blog, origin, kind, name, serial: actors.length }));
      return actors.at(-1);
    },

    /** Waits for `count` new activities, and fails if there are more. */
    async take(count = 1) {
      const arrived = () => unread.map(({ type, object }) => `${type} ${object.url ?? object.id ?? object}`);
      await waitFor(
        () => `${count} activities; these arrived: [${arrived().join(", ")}]`,
        () => faults.length > 0 || unread.length >= count,
      );
      assert.deepEqual(faults, []);
      assert.equal(unread.length, count, `too much arrived: ${arrived().join(", ")}`);
      return unread.splice(0);
    },

    /** The one activity that comes next, which must be of this type. */
    async next(type) {
      const [activity] = await peer.take();
      assert.equal(activity.type, type, JSON.stringify(activity));
      return activity;
    },

    /** Makes an actor follow the blog, and waits for the Accept. */
    async follow(actor) {
      const follow = actor.activity("mastodon-follow");
      assert.equal(await actor.send(follow), 202);
      const { object } = await peer.next("Accept");
      assert.deepEqual([object.id, object.actor, object.object], [follow.id, actor.id, blog.actorId]);
      return actor;
    },
  };
  return peer;
}
