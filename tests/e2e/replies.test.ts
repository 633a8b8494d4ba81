import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { lookUp, redirectsTo, startFollowedBlog } from "../support/followed-blog.ts";
import { post } from "../support/live-blog.ts";
import { fetchCollection, fetchDocument } from "../support/peer/client.ts";
import { startPeer } from "../support/peer/peer.ts";
import {
  boost,
  boostOf,
  deleteOf,
  deliver,
  editOf,
  like,
  likeOf,
  reply,
  replyOf,
  undoOf,
} from "../support/peer/talk.ts";

test("replies, likes and boosts", async (t) => {
  const { blog, peer, alice, buildSends, buildSendsNothing } = await startFollowedBlog(t);
  const bob = peer.addActor("bob");
  const bruno = (await startPeer(t, blog, "gotosocial")).addActor("bruno");
  const publish = async (name, frontMatter = {}) => {
    blog.write(`content/posts/${name}.md`, post(name, frontMatter));
    return (await buildSends("Create")).object.id;
  };
  const listed = async (id) =>
    (await fetchCollection(blog, (await fetchDocument(blog, id)).replies.id)).items;
  const thread = async (id) => (await blog.request(`${id}/thread`)).body.toString();
  const counts = async (id) => {
    const { likes, shares } = await fetchDocument(blog, id);
    for (const embedded of [likes, shares]) {
      assert.equal((await fetchDocument(blog, embedded.id)).totalItems, embedded.totalItems);
    }
    return [likes.totalItems, shares.totalItems];
  };
  const tea = await publish("tea");

  await t.test(
    "of four audiences, only unlisted and public reach a page, a count or a collection",
    async () => {
      const notes = [];
      for (const sample of ["direct", "followers", "public", "unlisted"]) {
        notes.push(await reply(alice, tea, `<p>Said as ${sample}.</p>`, { sample }));
      }
      assert.deepEqual(await listed(tea), [notes[2].id, notes[3].id]);
      assert.equal((await fetchDocument(blog, tea)).replies.totalItems, 2);
      await blog.command("pull");
      await buildSendsNothing();
      for (const path of [`${tea}/thread`, "/ap/snapshot.json", "/posts/tea/"]) {
        const text = (await blog.request(path)).body.toString();
        assert.deepEqual([...new Set(text.match(/(?<=Said as )\w+/g))], ["public", "unlisted"], path);
      }
    },
  );

  await t.test("only its author edits or deletes a reply, also under one activity id", async () => {
    const note = await reply(bruno, tea, "<p>First wording</p>", { sample: "gotosocial" });
    for (const [day, text] of ["Second", "Third"].entries()) {
      const edit = editOf(bruno, note, `<p>${text} wording</p>`, {
        updated: `2026-09-0${day + 2}T00:00:00Z`,
      });
      await deliver(bruno, { ...edit, id: `${note.id}/activity#Update` });
    }
    await deliver(alice, editOf(alice, note, "<p>Forged wording</p>", { attributedTo: alice.id }));
    await deliver(alice, deleteOf(alice, note.id));
    assert.deepEqual((await thread(tea)).match(/\w+ wording/g), ["Third wording"]);

    await deliver(bruno, { ...deleteOf(bruno, note.id), object: note.id });
    assert.doesNotMatch(await thread(tea), /wording/);
  });

  await t.test("a reply that is deleted before it arrives never shows", async () => {
    const create = replyOf(bob, tea);
    await deliver(bob, deleteOf(bob, create.object.id));
    await deliver(bob, create);
    assert.ok(!(await listed(tea)).includes(create.object.id));
  });

  await t.test("likes, reactions and public boosts count once for each actor, until undone", async () => {
    const liked = await like(alice, tea);
    await deliver(alice, liked);
    await deliver(bob, bob.activity("misskey-reaction", { object: tea }));
    await like(bob, tea);
    const boosted = await boost(alice, tea);
    await deliver(bob, boostOf(bob, tea, { to: [`${bob.id}/followers`], cc: [blog.actorId] }));
    await deliver(bob, undoOf(bob, liked));
    assert.deepEqual(await counts(tea), [2, 1]);

    for (const activity of [liked, boosted]) await deliver(alice, undoOf(alice, activity));
    assert.deepEqual(await counts(tea), [1, 0]);
    await like(alice, tea);
    await deliver(alice, undoOf(alice, liked));
    assert.deepEqual(await counts(tea), [2, 0]);
  });

  await t.test(
    "a deleted account's words and likes go, though it never followed and its key is gone",
    async () => {
      const carol = peer.addActor("carol");
      const note = await reply(carol, tea);
      const liked = await deliver(carol, likeOf(carol, tea));
      assert.ok((await listed(tea)).includes(note.id));
      carol.deleted = true;
      await deliver(carol, carol.activity("mastodon-delete-account"));
      await carol.send(liked);
      assert.ok(!(await listed(tea)).includes(note.id));
      assert.deepEqual(await counts(tea), [2, 0]);
    },
  );

  await t.test("replies stay through a change of slug and a renamed file", async () => {
    const before = await listed(tea);
    blog.write("content/posts/tea.md", post("tea", { slug: "green-tea" }));
    await blog.build();
    await redirectsTo(blog, "/posts/tea/", "/posts/green-tea/");
    renameSync(join(blog.root, "content/posts/tea.md"), join(blog.root, "content/posts/sencha.md"));
    await buildSendsNothing();
    assert.equal((await lookUp(blog, "/posts/green-tea/")).id, tea);
    assert.deepEqual(await listed(tea), before);
    await blog.command("pull");
    await buildSendsNothing();
    assert.match((await blog.request("/posts/green-tea/")).body.toString(), /Said as public/);
  });

  await t.test("the blog's own answer stands in the thread, with the replies to it", async () => {
    const question = await reply(alice, tea);
    alice.documents.set(question.id, { "@context": "https://www.w3.org/ns/activitystreams", ...question });
    const date = new Date(Date.now() - 60_000).toISOString();
    blog.write("content/notes/answer.md", `---\ndate: ${date}\ninReplyTo: ${question.id}\n---\n\nIt does.\n`);
    const answer = (await buildSends("Create")).object;
    const thanks = await reply(bob, answer.id);
    assert.deepEqual((await listed(tea)).slice(-2), [answer.id, thanks.id]);
    assert.deepEqual(await listed(answer.id), [thanks.id]);
  });

  await t.test("a post without comments shows no reply and no count", async () => {
    const quiet = await publish("quiet", { comments: false });
    await reply(alice, quiet);
    await like(alice, quiet);
    assert.deepEqual([await listed(quiet), await counts(quiet)], [[], [0, 0]]);
  });
});
