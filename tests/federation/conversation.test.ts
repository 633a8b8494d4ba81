import assert from "node:assert/strict";
import { test } from "node:test";
import * as v from "valibot";
import { LIMITS } from "../../src/federation/conversation/limits.ts";
import { publicConversations } from "../../src/federation/conversation/public.ts";
import { receiveReply } from "../../src/federation/conversation/receive-reply.ts";
import { approveReply, hideReply, showReply } from "../../src/federation/conversation/review.ts";
import { conversationSchema } from "../../src/manifest/conversation.ts";
import { startPeer } from "../support/peer/peer.ts";
import { PUBLIC } from "../support/peer/rules.ts";
import { deleteOf, deliver, editOf, flagOf, like, reply, replyOf, undoOf } from "../support/peer/talk.ts";
import { startInbox } from "./support/inbox.ts";

test("what the inbox keeps, and what readers get of it", async (t) => {
  const { blog, store, identity, nextPost, shown, kept } = await startInbox(t, 12);
  const peer = await startPeer(t, blog);
  const [alice, bob] = ["alice", "bob"].map((name) => peer.addActor(name));
  const ids = async (post) => (await shown(post)).replies.map(({ id }) => id);

  await t.test("a warning, an emoji, an attachment and the author are read", async () => {
    const post = nextPost();
    const note = await reply(alice, post, undefined, { sample: "unlisted" });
    const [seen] = v.parse(conversationSchema, await shown(post)).replies;
    assert.deepEqual(
      [seen.warning, seen.sensitive, seen.language, seen.url, seen.author.name, seen.author.handle],
      ["Spiders & other <small> things", true, "en", note.url, "Alice Marsh", `@${alice.handle}`],
    );
    const { content, author } = await kept(note.id);
    assert.deepEqual(content.emoji, [{ code: "tiny_wave", url: note.tag[1].icon.url }]);
    assert.deepEqual(content.attachments, [
      { url: note.attachment[0].url, description: note.attachment[0].name, isImage: true },
    ]);
    assert.equal(author.avatar, alice.documents.get(alice.id).icon.url);
  });

  await t.test(
    "Public counts under each of its three names, and an account called Public does not",
    async () => {
      const post = nextPost();
      for (const to of [PUBLIC, "as:Public", "Public", `${peer.origin}/Public`])
        await reply(alice, post, undefined, { to });
      assert.equal((await ids(post)).length, 3);
    },
  );

  await t.test("an answer waits for its parent, and goes when that is hidden or deleted", async () => {
    const post = nextPost();
    const first = replyOf(alice, post);
    const parent = first.object.id;
    const answer = await reply(bob, parent, undefined, { published: "2020-01-01T00:00:00Z" });
    assert.deepEqual(await ids(post), []);
    await deliver(alice, first);
    assert.deepEqual(
      (await shown(post)).replies.map((one) => [one.id, one.parent]),
      [
        [parent, null],
        [answer.id, parent],
      ],
    );
    await store.transaction((records) => hideReply(records, parent));
    await deliver(alice, editOf(alice, first.object, "<p>Still hidden</p>"));
    assert.deepEqual(await ids(post), []);
    await store.transaction((records) => showReply(records, parent));
    assert.deepEqual(await ids(post), [parent, answer.id]);
    await deliver(alice, deleteOf(alice, parent));
    assert.deepEqual([await ids(post), (await kept(answer.id)).state], [[], "mention"]);
  });

  await t.test("nothing makes a private reply public, nor shows what answers it", async () => {
    const post = nextPost();
    for (const sample of ["direct", "followers"]) {
      const note = await reply(alice, post, undefined, { sample });
      await reply(bob, note.id);
      await deliver(alice, editOf(alice, note, "<p>Wider</p>", { to: [PUBLIC] }));
      await assert.rejects(approveReply(store, note.id), /private/);
      await showReply(store, note.id);
      const { state, audience } = await kept(note.id);
      assert.deepEqual([state, audience], ["private", sample]);
    }
    assert.deepEqual(await ids(post), []);
  });

  await t.test("an edit cannot move a reply, but can make it private", async () => {
    const [post, other] = [nextPost(), nextPost()];
    const note = await reply(alice, post);
    await deliver(alice, editOf(alice, note, "<p>Moved</p>", { inReplyTo: other }));
    assert.deepEqual([await ids(post), await ids(other)], [[note.id], []]);
    await deliver(alice, editOf(alice, note, "<p>Hush</p>", { to: [blog.actorId], cc: [] }));
    assert.deepEqual(await ids(post), []);
  });

  await t.test(
    "a message, or a reply to an unknown post, is for the author; a stray post is dropped",
    async () => {
      const stateOf = async (...rest) => (await kept((await reply(alice, ...rest)).id))?.state;
      assert.equal(await stateOf(null, "<p>Psst</p>", { sample: "direct" }), "private");
      assert.equal(await stateOf(`${blog.origin}/ap/posts/unknown`), "mention");
      assert.equal(await stateOf(null, "<p>To nobody</p>", { cc: [] }), undefined);
    },
  );

  await t.test("a post under another's id or name changes nothing", async () => {
    const post = nextPost();
    const note = await reply(alice, post, "<p>Mine</p>");
    await reply(bob, post, undefined, { id: "http://127.0.0.1:1/notes/1" });
    await reply(bob, post, undefined, { attributedTo: alice.id });
    await deliver(bob, editOf(bob, note, "<p>Bob's</p>", { attributedTo: bob.id }));
    await deliver(bob, deleteOf(bob, note.id));
    assert.deepEqual(
      (await shown(post)).replies.map(({ html }) => html),
      ["<p>Mine</p>"],
    );
  });

  await t.test(
    "a blocked account is refused and unseen, and unblocking brings back what it had left",
    async () => {
      const post = nextPost();
      const [note, regretted] = [await reply(bob, post), await reply(bob, post)];
      await like(bob, post);
      await blog.command("block", bob.id);
      await reply(bob, post);
      await deliver(bob, deleteOf(bob, regretted.id));
      await deliver(bob, bob.activity("mastodon-follow"));
      await peer.next("Reject");
      assert.deepEqual(
        [await ids(post), (await shown(post)).likes, await store.followers.count()],
        [[], 0, 0],
      );
      for (const { name } of await store.blocks.list()) await store.blocks.remove(name);
      assert.deepEqual([await ids(post), (await shown(post)).likes], [[note.id], 1]);
    },
  );

  await t.test("a repeated Undo does not end a new Follow", async () => {
    const follow = await deliver(alice, alice.activity("mastodon-follow"));
    await peer.next("Accept");
    const undo = await deliver(alice, undoOf(alice, follow));
    assert.equal(await store.followers.count(), 0);
    await peer.follow(alice);
    await deliver(alice, undo);
    assert.equal(await store.followers.count(), 1);
  });

  await t.test("a report is kept once, and stays dismissed", async () => {
    const flag = await deliver(alice, flagOf(alice, [blog.actorId, bob.id], "Rude <b>words</b>"));
    await deliver(alice, flag);
    const reports = await store.reports.list();
    assert.deepEqual(
      reports.map(({ comment, objects }) => [comment, objects]),
      [[flag.content, flag.object]],
    );
    await store.reports.dismiss(reports[0].id);
    await deliver(alice, flag);
    assert.deepEqual(await store.reports.list(), []);
  });

  await t.test("size, attachments, depth and number are limited", async () => {
    const post = nextPost();
    const attachment = Array.from({ length: 30 }, (_, n) => ({ type: "Video", url: `${peer.origin}/${n}` }));
    const big = await kept((await reply(alice, post, "word ".repeat(20_000), { attachment })).id);
    assert.ok(big.content.html.length <= LIMITS.htmlLength);
    assert.equal(big.content.attachments.length, LIMITS.attachments);

    const content = { ...big.content, html: "More", attachments: [] };
    await store.transaction(async (records) => {
      for (let n = 1; n <= LIMITS.perActorAndPost; n++) {
        const place = {
          id: `${big.id}/${n}`,
          inReplyTo: n === 1 ? big.id : `${big.id}/${n - 1}`,
          post: null,
        };
        await receiveReply(records, identity.config, {
          ...place,
          actor: alice.id,
          audience: "public",
          version: "1",
          content,
        });
      }
    });
    const depths = new Map();
    for (const { id, parent } of (await shown(post)).replies) depths.set(id, (depths.get(parent) ?? 0) + 1);
    assert.deepEqual([depths.size, Math.max(...depths.values())], [LIMITS.perActorAndPost, LIMITS.depth]);
  });

  await t.test("all posts at once give what each gives alone", async () => {
    const all = await publicConversations(store, identity);
    assert.ok(all.size >= 4);
    for (const [path, { replies }] of all)
      assert.deepEqual(
        replies.map(({ id }) => id),
        await ids(blog.origin + path),
      );
  });

  await t.test("with approval, new replies and edits wait, and earlier replies stay", async () => {
    const post = nextPost();
    const earlier = await reply(alice, post, undefined, { published: "2020-01-01T00:00:00Z" });
    blog.configure({ federation: { approveReplies: true } });
    identity.config.federation.approveReplies = true;
    await blog.restart();
    const create = await deliver(alice, replyOf(alice, post));
    const { id, state, version } = await kept(create.object.id);
    assert.deepEqual([state, await ids(post)], ["waiting", [earlier.id]]);
    await approveReply(store, id, version);
    await deliver(alice, create);
    assert.deepEqual(await ids(post), [earlier.id, id]);
    await deliver(alice, editOf(alice, create.object, "<p>Buy now</p>"));
    await assert.rejects(approveReply(store, id, version), /edited/);
    assert.deepEqual(await ids(post), [earlier.id]);
  });
});
