import assert from "node:assert/strict";
import { test } from "node:test";
import { genRFC3230DigestHeader } from "@misskey-dev/node-http-message-signatures";
import { post, startBlog } from "../support/live-blog.ts";
import { fetchDocument } from "../support/peer/client.ts";
import { startPeer } from "../support/peer/peer.ts";
import { waitFor } from "../support/wait.ts";

const HOUR = 3_600_000;

test("following", async (t) => {
  const blog = await startBlog(t, { files: { "content/posts/tea.md": post("Tea") } });
  const mastodon = await startPeer(t, blog, "mastodon");
  const gotosocial = await startPeer(t, blog, "gotosocial");
  const [alice, amir, anna, mallory] = ["alice", "amir", "anna", "mallory"].map(mastodon.addActor);
  const [bruno, bea] = ["bruno", "bea"].map(gotosocial.addActor);
  const followerCount = async () => (await fetchDocument(blog, `${blog.actorId}/followers`)).totalItems;
  const countBecomes = (count) =>
    waitFor(`${count} followers`, async () => (await followerCount()) === count);
  const deliveredTo = (peer, { id }) =>
    peer.requests.filter(({ activity }) => activity?.id === id).map(({ url }) => url);

  await t.test("a second Follow gives a second Accept and still one follower", async () => {
    await mastodon.follow(alice);
    await mastodon.follow(alice);
    assert.equal(await followerCount(), 1);
    const [first] = mastodon.requests;
    assert.deepEqual([first.method, first.url, first.signer], ["GET", alice.id, blog.actorId]);
  });

  await t.test("an account whose key is in a stub document can follow", async () => {
    await gotosocial.follow(bruno);
    assert.ok(gotosocial.requests.some(({ url }) => url === `${bruno.id}/main-key`));
    assert.equal(await followerCount(), 2);
  });

  const follow = () => mallory.activity("mastodon-follow");
  const alter = (request) => {
    request.body = JSON.stringify(follow());
  };
  for (const [name, options] of Object.entries({
    "no signature": { tamper: ({ headers }) => delete headers.signature },
    "an altered body": { tamper: alter },
    "an altered body and a digest to match": {
      async tamper(request) {
        alter(request);
        request.headers.digest = await genRFC3230DigestHeader(request.body, "SHA-256");
      },
    },
    "a date from yesterday": { date: new Date(Date.now() - 24 * HOUR) },
    "a date from tomorrow": { date: new Date(Date.now() + 24 * HOUR) },
  })) {
    await t.test(`a Follow with ${name} gets 401`, async () => {
      assert.equal(await mallory.send(follow(), options), 401);
    });
  }

  await t.test("an activity signed by someone other than its actor gets 401", async () => {
    for (const sample of ["mastodon-follow", "mastodon-undo-follow", "mastodon-delete-account"]) {
      assert.equal(await mallory.send(alice.activity(sample)), 401, sample);
    }
  });

  await t.test("what was refused, or is about someone else, changes nothing", async () => {
    await mallory.send(mallory.activity("mastodon-follow", { object: `${blog.origin}/ap/someone` }));
    await mallory.send(alice.activity("mastodon-undo-follow", { actor: mallory.id }));
    await mallory.send(mallory.activity("mastodon-delete-account", { object: alice.id }));
    await mastodon.follow(amir);
    await mastodon.follow(anna);
    await gotosocial.follow(bea);
    const followers = await blog.report("followers");
    const expected = [alice, amir, anna, bruno, bea];
    assert.deepEqual(followers.map(({ actor }) => actor).sort(), expected.map(({ id }) => id).sort());
    assert.ok((await blog.command("followers")).includes(alice.handle));
  });

  await t.test("a post goes once to a shared inbox, and to each inbox where there is none", async () => {
    blog.write("content/posts/coffee.md", post("Coffee"));
    await blog.build();
    const create = await mastodon.next("Create");
    await gotosocial.take(2);
    assert.deepEqual(deliveredTo(mastodon, create), [alice.sharedInbox]);
    assert.deepEqual(deliveredTo(gotosocial, create).sort(), [bea.inbox, bruno.inbox]);
  });

  await t.test("Undo removes the follower, though it names a Follow that never arrived", async () => {
    assert.equal(await alice.send(alice.activity("mastodon-undo-follow")), 202);
    await countBecomes(4);
  });

  await t.test("Block removes the follower", async () => {
    assert.equal(await bruno.send(bruno.activity("mastodon-follow", { type: "Block" })), 202);
    await countBecomes(3);
  });

  await t.test("a stranger's account Delete is taken without a request to its server", async () => {
    const stranger = mastodon.addActor("stranger");
    stranger.deleted = true;
    const inbox = `${blog.origin}/ap/inbox`;
    assert.equal(await stranger.send(stranger.activity("mastodon-delete-account"), { inbox }), 202);
    assert.ok(!mastodon.requests.some(({ url }) => url === stranger.id));
  });

  await t.test(
    "an account Delete removes the follower, though its key can no longer be fetched",
    async () => {
      await blog.restart();
      for (const actor of [amir, anna]) {
        actor.deleted = true;
        const inbox = `${blog.origin}/ap/inbox`;
        assert.equal(await actor.send(actor.activity("mastodon-delete-account"), { inbox }), 202);
      }
      await countBecomes(1);
    },
  );

  await t.test("those who left get no more posts", async () => {
    blog.write("content/posts/cocoa.md", post("Cocoa"));
    await blog.build();
    assert.deepEqual(deliveredTo(gotosocial, await gotosocial.next("Create")), [bea.inbox]);
    // Each Accept must be the next thing to arrive at its server.
    await mastodon.follow(alice);
    await gotosocial.follow(bea);
  });
});
