// Other servers as they are.

import assert from "node:assert/strict";
import { createHash, sign } from "node:crypto";
import { test } from "node:test";
import { parseRequestSignature, verifyDraftSignature } from "@misskey-dev/node-http-message-signatures";
import { SILENCE } from "../../src/manifest/conversation.ts";
import { handleHost } from "../federation/support/handles.ts";
import { startInbox } from "../federation/support/inbox.ts";
import { scriptedServer } from "../federation/support/stored.ts";
import { startBlog } from "../support/live-blog.ts";
import { fetchActor, fetchDocument } from "../support/peer/client.ts";
import { startPeer } from "../support/peer/peer.ts";
import { deleteOf, deliver, editOf, like, likeOf, reply, replyOf, undoOf } from "../support/peer/talk.ts";
import { waitFor } from "../support/wait.ts";
import { queueDrained } from "./support.ts";

const at = (seconds) => new Date(Date.now() + seconds * 1000).toISOString();

test("other servers' habits", async (t) => {
  const { blog, store, nextPost, shown } = await startInbox(t, 16);
  const peer = await startPeer(t, blog);
  const alice = peer.addActor("alice");
  /** What readers get of one reply, once `alter` has changed its Create. */
  async function shownOf(changes, alter = (create) => create) {
    const postId = nextPost();
    await deliver(alice, alter(replyOf(alice, postId, undefined, { contentMap: undefined, ...changes })));
    return (await shown(postId)).replies[0];
  }

  await t.test("Follow and Undo count again under their first ids", async () => {
    const follow = alice.activity("mastodon-follow");
    const undo = alice.activity("mastodon-undo-follow", { object: follow });
    for (const _ of [1, 2]) {
      await deliver(alice, follow);
      await peer.next("Accept");
      await deliver(alice, undo);
      assert.equal(await store.followers.count(), 0);
    }
    const overtaken = alice.activity("mastodon-follow");
    await deliver(alice, alice.activity("mastodon-undo-follow", { object: overtaken }));
    await deliver(alice, overtaken);
    assert.equal(await store.followers.count(), 0);
  });

  await t.test("an inbox's query is signed, and after a 401 left out", async () => {
    const { publicKey } = await fetchActor(blog, blog.actorId);
    const signedFor = ({ headers }, target) => {
      const { value } = parseRequestSignature({ method: "POST", url: "/", headers });
      const text = value.signingString.replace(/(?<=\(request-target\): post ).*/, target);
      return verifyDraftSignature({ ...value, signingString: text }, publicKey.publicKeyPem);
    };
    for (const [target, tries] of [
      ["/?rest_route=/inbox", 1],
      ["/", 2],
    ]) {
      const server = await scriptedServer(t, async (request) => [
        (await signedFor(request, target)) ? 202 : 401,
      ]);
      const actor = peer.addActor("wordpress");
      actor.documents.get(actor.id).inbox = `${server.origin}/?rest_route=/inbox`;
      await deliver(actor, actor.activity("mastodon-follow"));
      await queueDrained(store);
      const [{ state, attempts }] = await store.history.lastAbout(actor.id);
      assert.deepEqual([state, attempts, server.requests.length], ["reached", 1, tries]);
    }
  });

  await t.test(
    "a known account's stored key still counts when its URL answers 403, and a like costs no fetch",
    async () => {
      const [bob, postId] = [await peer.follow(peer.addActor("bob")), nextPost()];
      const fetches = peer.requests.length;
      const liked = await like(bob, postId);
      assert.deepEqual([peer.requests.length, (await shown(postId)).likes], [fetches, 1]);
      const note = await reply(bob, postId);
      peer.outage = 403;
      for (const activity of [
        undoOf(bob, liked),
        deleteOf(bob, note.id),
        bob.activity("mastodon-undo-follow"),
      ])
        await deliver(bob, activity);
      assert.equal(await peer.addActor("new").send(likeOf(bob, postId)), 401, "a lasting fault");
      peer.outage = null;
      assert.deepEqual([await shown(postId), await store.followers.find(bob.id)], [SILENCE, undefined]);
    },
  );

  await t.test(
    "an RFC 9421 signature must cover method, target and digest, and not have expired",
    async () => {
      const [postId, inbox] = [nextPost(), `${blog.actorId}/inbox`];
      async function send(leftOut, expires = 60) {
        const body = JSON.stringify(likeOf(alice, postId));
        const digest = `sha-256=:${createHash("sha256").update(body).digest("base64")}:`;
        const covered = Object.entries({
          "@method": "POST",
          "@target-uri": inbox,
          "content-digest": digest,
        }).filter(([name]) => name !== leftOut);
        const now = Math.floor(Date.now() / 1000);
        const input = `(${covered.map(([name]) => `"${name}"`).join(" ")});created=${now - 30};keyid="${alice.key.keyId}";expires=${now + expires}`;
        const base = [...covered, ["@signature-params", input]]
          .map(([name, value]) => `"${name}": ${value}`)
          .join("\n");
        const signature = `sig1=:${sign("sha256", Buffer.from(base), alice.key.privateKeyPem).toString("base64")}:`;
        const headers = {
          "content-type": "application/activity+json",
          "content-digest": digest,
          "signature-input": `sig1=${input}`,
          signature,
        };
        return (await blog.request(inbox, { method: "POST", headers, body })).status;
      }
      assert.deepEqual(
        [await send("@method"), await send("@target-uri"), await send("content-digest"), await send("", -5)],
        [401, 401, 401, 401],
      );
      assert.deepEqual([await send(""), (await shown(postId)).likes], [202, 1]);
    },
  );

  await t.test(
    "an inline picture and a Link are attachments, and an emoji's picture is its code",
    async () => {
      const { html, attachments } = await shownOf({
        content: `<p>Look <img src="${peer.origin}/e.png" alt=":tea:"><img src="${peer.origin}/pot.png" alt="A pot"></p>`,
        attachment: { type: "Link", href: `${peer.origin}/paper.pdf`, name: "The paper" },
      });
      assert.equal(html, "<p>Look :tea:</p>");
      assert.deepEqual(
        attachments.map(({ url, description }) => [url, description]),
        [
          [`${peer.origin}/paper.pdf`, "The paper"],
          [`${peer.origin}/pot.png`, "A pot"],
        ],
      );
    },
  );

  await t.test("an Article shows no tags as text, and markdown keeps its paragraphs", async () => {
    const article = {
      type: "Article",
      name: "On <tea>",
      summary: "<p>In &amp; out</p>",
      content: "<p>All of it</p>",
    };
    const plain = await shownOf(article);
    assert.deepEqual(
      [plain.warning, plain.html],
      [undefined, "<p><strong>On &lt;tea></strong></p><p>All of it</p>"],
    );
    assert.equal((await shownOf({ ...article, sensitive: true })).warning, "In & out");
    const { html } = await shownOf({
      mediaType: "text/markdown",
      content: "One *word*\nmore\n\nTwo<script>x</script>",
    });
    assert.equal(html, "<p>One <em>word</em><br>more</p><p>Two</p>");
  });

  await t.test("a context that is missing, or an odd property, costs nothing else", async () => {
    const host = await scriptedServer(t, () => [404]);
    const odd = {
      updated: "",
      url: "not a url",
      contentMap: { "en_US!": "<p>Kept</p>" },
      content: "<p>Kept</p>",
      sensitive: true,
      duration: "long",
    };
    const tag = [
      { type: "Mention", href: "" },
      { type: "Hashtag", href: 5 },
    ];
    const { html, sensitive } = await shownOf({ ...odd, tag }, (create) => ({
      ...create,
      published: "yesterday",
      "@context": ["https://www.w3.org/ns/activitystreams", `${host.origin}/context`],
    }));
    assert.deepEqual([html, sensitive, host.requests.length], ["<p>Kept</p>", true, 1]);

    const [carol, postId] = [peer.addActor("carol"), nextPost()];
    Object.assign(carol.documents.get(carol.id), { published: "", url: "::" });
    await like(carol, postId);
    assert.equal((await shown(postId)).likes, 1);
    await deliver(carol, { ...replyOf(carol, postId), object: `${carol.id}/statuses/never` });
  });

  await t.test(
    "an audience that is only on the Create counts, but never against the reply's own",
    async () => {
      assert.ok(await shownOf({ to: undefined, cc: undefined }, (create) => ({ ...create, to: "Public" })));
      assert.equal(await shownOf({ to: [blog.actorId], cc: [] }), undefined);
    },
  );

  await t.test(
    "a reply to the page's URL is shown, edits with no date are each applied, and the greeting is gone",
    async () => {
      const postId = nextPost();
      const { url } = await fetchDocument(blog, postId);
      const greeting = `<span class="h-card"><a href="${blog.origin}/" class="u-url mention">@<span>blog</span></a></span>`;
      const note = await reply(alice, url, `<p>${greeting} First</p>`);
      const html = async () => (await shown(postId)).replies[0].html;
      assert.equal(await html(), "<p>First</p>");
      for (const word of ["b", "c", "a", "d", "b"]) {
        await deliver(alice, {
          ...editOf(alice, note, `<p>${word}</p>`, { updated: undefined }),
          published: undefined,
        });
        assert.equal(await html(), `<p>${word}</p>`);
      }
      await deliver(alice, replyOf(alice, postId, undefined, note));
      assert.equal(await html(), "<p>b</p>", "a late Create is no edit");
    },
  );

  await t.test("snac's like counts again under its one id, and its repeats change nothing", async () => {
    const postId = nextPost();
    const first = { ...likeOf(alice, postId), published: at(-30) };
    const undo = { ...undoOf(alice, first), published: at(-20) };
    const likes = [];
    for (const activity of [
      first,
      undo,
      first,
      { ...first, published: at(-10) },
      undo,
      first,
      { ...undo, published: at(-5) },
      first,
    ]) {
      await deliver(alice, activity);
      likes.push((await shown(postId)).likes);
    }
    assert.deepEqual(likes, [1, 0, 0, 1, 1, 1, 0, 0]);
  });

  await t.test(
    "a handle on another domain than its account blocks her, if that account is the domain's",
    async () => {
      const domain = await handleHost(t);
      const [ana, listed] = [
        await peer.follow(peer.addActor("ana")),
        await peer.follow(peer.addActor("listed")),
      ];
      const { removed } = await blog.report("block", domain.name("ana", ana));
      assert.deepEqual(
        removed.map(({ actor }) => actor),
        [ana.id],
      );
      await peer.next("Reject");

      const innocent = domain.name("innocent", alice, "localhost");
      blog.write("list.csv", `${innocent}\n${domain.name("listed", listed)}\n`);
      await blog.command("block", "import", `${blog.root}/list.csv`);
      assert.equal((await peer.next("Reject")).object.actor, listed.id);
      await waitFor("the lookups", async () => (await store.blocks.unresolved(Date.now(), 1)).length === 0);
      assert.equal(await store.blocks.covers(alice.id), false);
    },
  );
});

test("a blog on www. answers for its bare domain", async (t) => {
  const blog = await startBlog(t, { config: { url: "https://www.blog.example" } });
  const finger = (host) => blog.request(`/.well-known/webfinger?resource=acct:blog@${host}`);
  assert.equal(JSON.parse((await finger("blog.example")).body).subject, "acct:blog@www.blog.example");
  assert.equal((await finger("other.example")).status, 404);
});
