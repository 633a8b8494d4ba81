import assert from "node:assert/strict";
import { createPrivateKey } from "node:crypto";
import { test } from "node:test";
import { signJsonLd } from "@fedify/fedify";
import { preloadedContexts } from "@fedify/vocab-runtime";
import { startInbox } from "../federation/support/inbox.ts";
import { startPeer } from "../support/peer/peer.ts";
import { deleteOf, deliver, like, likeOf, reply, replyOf, undoOf } from "../support/peer/talk.ts";

test("keys, forgeries and replays", async (t) => {
  const { blog, store, nextPost, shown } = await startInbox(t, 2);
  const [home, elsewhere] = [await startPeer(t, blog), await startPeer(t, blog)];
  const alice = await home.follow(home.addActor("alice"));
  const mallory = elsewhere.addActor("mallory");
  const topic = nextPost();
  const note = await reply(alice, topic, "<p>Mine</p>");
  const state = async () => [
    await store.followers.list(),
    await shown(topic),
    (await store.history.countSince(0)).Accept,
  ];

  async function changesNothing(work) {
    const before = await state();
    await work();
    assert.deepEqual(await state(), before);
  }

  /** Sends an activity, and gives a function that sends the very same request again. */
  async function overheard(actor, activity) {
    let copy = null;
    const tamper = (request) => {
      copy = structuredClone(request);
    };
    assert.equal(await actor.send(activity, { tamper }), 202);
    return async () => assert.equal((await blog.request(`${blog.actorId}/inbox`, copy)).status, 202);
  }

  const asAlice = () => [
    deleteOf(alice, note.id),
    replyOf(alice, topic),
    likeOf(alice, topic),
    alice.activity("mastodon-undo-follow"),
    alice.activity("mastodon-delete-account"),
  ];
  const renaming = (name) => {
    const { "@context": context, ...profile } = alice.documents.get(alice.id);
    return {
      "@context": context,
      id: `${alice.id}#${name}`,
      type: "Update",
      actor: alice.id,
      object: { ...profile, name },
    };
  };

  await t.test("another's key, or another's key id, gets 401", () =>
    changesNothing(async () => {
      for (const signer of [mallory.key, { ...mallory.key, keyId: alice.key.keyId }]) {
        for (const activity of asAlice()) assert.equal(await mallory.send(activity, { signer }), 401);
      }
    }),
  );

  await t.test("so does a key that names another as its owner, or a document with another's id", () =>
    changesNothing(async () => {
      for (const claimsId of [false, true]) {
        const impostor = elsewhere.addActor(`impostor${claimsId}`);
        const profile = impostor.documents.get(impostor.id);
        profile.publicKey.owner = alice.id;
        if (claimsId) profile.id = alice.id;
        for (const activity of asAlice()) assert.equal(await impostor.send(activity), 401);
      }
    }),
  );

  await t.test("an object with an id on another host is neither taken nor changed", () =>
    changesNothing(async () => {
      for (const id of [note.id, `${home.origin}/new`, `${blog.origin}/ap/posts/new`]) {
        await reply(mallory, topic, "<p>Forged</p>", { id });
        await deliver(mallory, deleteOf(mallory, id));
      }
      await mallory.send({ ...renaming("Forged"), id: `${mallory.id}#update`, actor: mallory.id });
    }),
  );

  await t.test("nor is one whose id is too long to store", () =>
    changesNothing(() => reply(alice, topic, undefined, { id: `${alice.id}/${"x".repeat(1000)}` })),
  );

  await t.test("replayed requests undo nothing, and send nothing", async () => {
    const liking = likeOf(alice, topic);
    const replays = [await overheard(alice, liking), await overheard(alice, renaming("Old"))];
    await deliver(alice, undoOf(alice, liking));
    await deliver(alice, renaming("New"));
    for (const ending of [
      alice.activity("mastodon-undo-follow"),
      alice.activity("mastodon-follow", { type: "Block" }),
    ]) {
      replays.push(await overheard(alice, ending), await overheard(alice, alice.activity("mastodon-follow")));
      await home.next("Accept");
    }
    for (const replay of replays) await changesNothing(replay);
    assert.ok(await store.followers.find(alice.id));
  });

  await t.test("a body with its author's signature counts only from the author's server", async () => {
    const algorithm = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };
    const key = createPrivateKey(alice.key.privateKeyPem).toCryptoKey(algorithm, true, ["sign"]);
    const contextLoader = async (url) => ({
      contextUrl: null,
      documentUrl: url,
      document: preloadedContexts[url],
    });
    const signed = await signJsonLd(likeOf(alice, topic), key, new URL(alice.key.keyId), { contextLoader });
    await changesNothing(async () => {
      assert.equal(await mallory.send(signed), 401);
      const tamper = ({ headers }) => Object.assign(headers, { signature: "none" });
      assert.equal(await mallory.send(signed, { tamper }), 401);
    });
    await deliver(alice, signed);
    assert.equal((await shown(topic)).likes, 1);
  });

  const other = nextPost();

  await t.test(
    "a new key is taken at once, under the same id or a new one, and the old is refused",
    async () => {
      for (const keyId of [alice.key.keyId, `${alice.id}#second-key`]) {
        const signer = { ...alice.key };
        alice.rotateKey(keyId);
        await like(alice, other);
        await reply(alice, other);
        assert.equal(await alice.send(likeOf(alice, other), { signer }), 401);
      }
    },
  );

  await t.test("a key that cannot be fetched just now gives 503, and the next try is taken", async () => {
    const bob = home.addActor("bob");
    const activity = likeOf(bob, other);
    home.outage = 502;
    assert.equal(await bob.send(activity), 503);
    home.outage = null;
    await deliver(bob, activity);
    assert.equal((await shown(other)).likes, 2);
  });
});
