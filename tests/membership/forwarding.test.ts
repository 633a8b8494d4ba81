import assert from "node:assert/strict";
import { test } from "node:test";
import { LIMITS } from "../../src/federation/conversation/limits.ts";
import { lookUp, startFollowedBlog } from "../support/followed-blog.ts";
import { startPeer } from "../support/peer/peer.ts";
import { deleteOf, deliver, editOf, reply, replyOf } from "../support/peer/talk.ts";
import { waitFor } from "../support/wait.ts";
import { hosted, queueDrained, storeOf, threadOf } from "./support.ts";

test("replies are passed on to followers' servers", async (t) => {
  const { blog, peer, alice } = await startFollowedBlog(t);
  const store = await storeOf(t, blog);
  const { id: postId } = await lookUp(blog, "/posts/sentinel/");
  const home = await startPeer(t, blog);
  const bob = await home.follow(home.addActor("bob"));
  const send = async (actor, activity) => deliver(actor, await actor.signed(activity));
  const write = async (text, parent = postId, changes = {}, actor = bob) =>
    (await send(actor, replyOf(actor, parent, `<p>${text}</p>`, changes))).object;
  /** A reply that must be the only thing to arrive shows that nothing before it is on its way. */
  async function nothingElseArrives() {
    const { id } = await write("Marker", postId, {}, home.addActor("marker"));
    assert.equal((await peer.next("Create")).object.id, id);
    await queueDrained(store);
    await peer.take(0);
  }

  await t.test("as Mastodon sent them, with their edit and deletion, and not back home", async () => {
    const [create, update, deletion] = await Promise.all(
      ["reply-signed", "update-reply", "delete-reply"].map((name) => bob.recorded(name, postId)),
    );
    const { id } = create.object;
    for (const activity of [
      create,
      update,
      await bob.signed({ ...deletion, object: { ...deletion.object, id } }),
    ]) {
      await deliver(bob, activity);
      assert.deepEqual(await peer.next(activity.type), activity);
    }
    await home.take(0);
    assert.doesNotMatch(await threadOf(blog, postId), /FIRST/);
    const bodies = await Promise.all(
      (await store.history.lastAbout(id)).map(({ activity }) => store.queue.bodyOf(activity - 1)),
    );
    assert.deepEqual(bodies, [""], "the deleted text is not kept");
  });

  await t.test("never a private one, an unsigned one, or one that readers do not see", async () => {
    const secret = await write("Private", postId, { sample: "followers" });
    await write("Direct", postId, { sample: "direct" });
    await write("Below a private one", secret.id);
    await write("Only a mention", null);
    await deliver(bob, await bob.recorded("reply-unsigned-authorized-fetch", postId));
    await send(bob, deleteOf(bob, secret.id));
    const troll = home.addActor("troll");
    await blog.command("block", troll.id);
    await write("Blocked", postId, {}, troll);
    await nothingElseArrives();
  });

  await t.test("one that is hidden or blocked while it waits for a server is taken back", async () => {
    const carol = home.addActor("carol");
    peer.inboxStatus = 503;
    const notes = [await write("Soon hidden"), await write("Soon blocked", postId, {}, carol)];
    await waitFor("both to be tried", () =>
      notes.every(({ id }) => peer.requests.some(({ activity }) => activity?.object.id === id)),
    );
    await blog.command("replies", "hide", notes[0].id);
    await blog.command("block", carol.id);
    await queueDrained(store);
    peer.inboxStatus = 202;
    await blog.command("status", "retry");
    await send(bob, editOf(bob, notes[0], "<p>Edited while hidden</p>"));
    await nothingElseArrives();
  });

  await t.test("one account's flood is passed on only in part", async () => {
    const flooder = home.addActor("flooder");
    for (let n = 0; n < LIMITS.forwardsPerActorAndHour + 5; n++)
      await write(`Flood ${n}`, postId, {}, flooder);
    await peer.take(LIMITS.forwardsPerActorAndHour);
    await nothingElseArrives();
  });

  await t.test("what a third server forwards counts as its own server gives it", async () => {
    const create = replyOf(bob, postId, "<p>As forwarded</p>");
    assert.equal(await alice.send(create), 401);
    const note = hosted(bob, { ...create.object, content: "<p>As written</p>", contentMap: undefined });
    await deliver(alice, create);
    assert.deepEqual((await threadOf(blog, postId)).match(/As \w+/g), ["As written"]);

    const deletion = await bob.signed(deleteOf(bob, note.id));
    assert.equal(await alice.send(deletion), 401, "it is still there");
    bob.documents.delete(note.id);
    assert.equal(await alice.send(deleteOf(bob, note.id)), 401, "a 404 alone shows nothing");
    await deliver(alice, deletion);
    assert.doesNotMatch(await threadOf(blog, postId), /As written/);
    await nothingElseArrives();
  });

  await t.test("missing parents are fetched, if they are open, few enough and lead to the post", async () => {
    const chain = (name, length, top = postId, changes = {}) => {
      let parent = top;
      for (let n = 0; n < length; n++)
        parent = hosted(bob, replyOf(bob, parent, `<p>${name} ${n}</p>`, changes).object).id;
      return reply(alice, parent, `<p>${name} end</p>`);
    };
    await chain("Deep", LIMITS.parents + 1);
    await chain("Closed", 1, postId, { sample: "followers" });
    await chain("Foreign", 2, null);
    await chain("Whole", LIMITS.parents);
    await waitFor("the parents", async () => (await store.orphans.due(Date.UTC(2999, 0), 1)).length === 0);
    const texts = (await blog.report("replies"))
      .map(({ text }) => text)
      .filter((text) => /^(Deep|Closed|Foreign|Whole)/.test(text));
    assert.deepEqual(texts.sort(), [
      "Closed end",
      "Deep end",
      "Foreign end",
      ...[0, 1, 2, 3, 4, "end"].map((n) => `Whole ${n}`),
    ]);
    assert.match(await threadOf(blog, postId), /Whole 0.*Whole 4.*Whole end/s);
  });

  await t.test("one that waits goes once it is approved, and so does its edit", async () => {
    blog.configure({ federation: { approveReplies: true } });
    await blog.server.logged(/changed config is in effect/);
    const [ignored, note] = [await write("Never approved"), await write("Waiting")];
    await blog.command("replies", "approve", note.id);
    assert.equal((await peer.next("Create")).object.id, note.id);
    await send(bob, editOf(bob, note, "<p>Edited</p>"));
    await send(bob, deleteOf(bob, ignored.id));
    await queueDrained(store);
    await peer.take(0);
    await blog.command("replies", "approve", note.id);
    assert.match((await peer.next("Update")).object.content, /Edited/);
  });
});
