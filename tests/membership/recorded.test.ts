import assert from "node:assert/strict";
import { test } from "node:test";
import { startModeratedBlog } from "../moderation/support.ts";
import { AS_SERVER, fetchActor, fetchDocument } from "../support/peer/client.ts";
import { startPeer } from "../support/peer/peer.ts";
import { PUBLIC } from "../support/peer/rules.ts";
import { deliver } from "../support/peer/talk.ts";
import { adminOf, hosted } from "./support.ts";

// What Mastodon 4.7 really sent. The replies' own life is in forwarding.test.ts.
test("Mastodon's recorded bodies", async (t) => {
  const { blog, peer, postId, thread } = await startModeratedBlog(t);
  const ana = peer.addActor("ana");
  const send = async (name, actor = ana) => deliver(actor, await actor.recorded(name, postId));
  const counts = async () => {
    const { replies, likes, shares } = await fetchDocument(blog, postId);
    return [replies, likes, shares].map(({ totalItems }) => totalItems);
  };

  await t.test("a follow, a like, a boost, a quote, a poll and a report", async () => {
    for (const name of ["follow", "quote-request"]) {
      await send(name);
      await peer.next("Accept");
    }
    for (const name of ["like", "announce", "poll-reply", "flag"]) await send(name);
    assert.deepEqual(await counts(), [1, 1, 1]);
    assert.match(await thread(), /<p>POLLW<\/p><ul><li>Green<\/li><li>Black<\/li>/);
    assert.equal((await blog.report("replies", "reports"))[0].comment, "REPORTED");
    assert.deepEqual((await blog.report("replies", "reactions")).map(({ kind }) => kind).sort(), [
      "boost",
      "like",
      "quote",
    ]);
    await send("undo-announce");
    assert.deepEqual(await counts(), [1, 1, 0]);
  });

  await t.test("a suspension hides all that an account left, until it is lifted", async () => {
    await send("update-person-suspended");
    assert.deepEqual(await counts(), [0, 0, 0]);
    assert.doesNotMatch(await thread(), /POLLW|Quotes/);
    assert.match((await blog.report("replies"))[0].unseen, /suspended/);
    await send("update-person");
    assert.deepEqual(await counts(), [1, 1, 0]);
    assert.match(await thread(), /Al Renamed/);
  });

  async function asksToFeature(actor, answer) {
    const request = await send("feature-request", actor);
    const { object, result } = await peer.next(answer);
    assert.equal(object, request.id);
    return { collection: request.instrument, result };
  }
  const status = async (url) => (await blog.request(url, { headers: AS_SERVER })).status;

  await t.test("the blog consents to a collection, and is removed from it", async () => {
    assert.deepEqual((await fetchActor(blog, blog.actorId)).interactionPolicy.canFeature.automaticApproval, [
      PUBLIC,
    ]);
    hosted(ana, {
      ...(await send("add-featured-collection")).object,
      "@context": (await ana.recorded("add-featured-collection"))["@context"],
    });
    const { collection, result } = await asksToFeature(ana, "Accept");
    const { type, interactingObject, interactionTarget } = await fetchDocument(blog, result);
    assert.deepEqual(
      [type, interactingObject, interactionTarget],
      ["FeatureAuthorization", collection, blog.actorId],
    );
    assert.equal((await blog.report("replies", "collections"))[0].name, "Blogs");
    await send("add-featured-item");
    await send("remove-featured");
    assert.deepEqual([await status(result), await blog.report("replies", "collections")], [404, []]);
  });

  await t.test("consent is revoked in /admin, for good", async () => {
    const { collection, result } = await asksToFeature(ana, "Accept");
    const admin = await adminOf(blog);
    assert.match(await admin.get("/replies/collections"), /Blogs.*Revoke/s);
    await admin.post("/replies/leave", { id: collection });
    const { to, object } = await peer.next("Delete");
    assert.deepEqual([to, object.id, await status(result)], [[PUBLIC], result, 404]);
    await asksToFeature(ana, "Reject");
  });

  await t.test("a request counts only for the server that signed it", async () => {
    const mallory = (await startPeer(t, blog)).addActor("mallory");
    const request = await peer.addActor("other").recorded("feature-request");
    assert.equal(await mallory.send(request), 401);
    await deliver(mallory, { ...request, id: `${mallory.id}#request` });
    assert.deepEqual(await blog.report("replies", "collections"), []);
  });

  await t.test("a block ends the follow, and an account's deletion all else", async () => {
    await send("block");
    assert.equal((await blog.report("followers")).length, 1);
    await send("delete-account");
    assert.deepEqual(await counts(), [0, 0, 0]);
  });

  await t.test("a move says that Mastodon may not show a new alias yet", async () => {
    assert.match((await blog.run(["move", peer.addActor("next").id])).stderr, /try again in 3 minutes/);
  });
});
