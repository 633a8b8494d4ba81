import assert from "node:assert/strict";
import { test } from "node:test";
import { startModeratedBlog } from "../moderation/support.ts";
import { AS_SERVER, fetchCollection, fetchDocument } from "../support/peer/client.ts";
import { startPeer } from "../support/peer/peer.ts";
import { PUBLIC } from "../support/peer/rules.ts";
import { boost, deleteOf, deliver, like, reply } from "../support/peer/talk.ts";
import { adminOf } from "./support.ts";

test("the author answers", async (t) => {
  const { blog, peer, alice, postId, thread, ...followed } = await startModeratedBlog(t);
  const home = await startPeer(t, blog);
  const bob = home.addActor("bob");
  const admin = await adminOf(blog);
  /** Bob's server has the sentinel too, once he has answered it. */
  const buildSendsNothing = () => followed.buildSendsNothing().then(() => home.next("Update"));
  const fetched = (id) => blog.request(id, { headers: AS_SERVER });

  await t.test("in public: the answer is sent, served, threaded, edited and deleted", async () => {
    const question = await reply(bob, postId, "<p>Why?</p>");
    const [{ ref }] = await blog.report("replies");
    const text = "Because of `Vec<T>` & <b>tags</b>.\r\nSee https://tea.example/why";
    const { id } = await blog.report("replies", "answer", ref, text);
    assert.match(await blog.command("replies", "answer", question.id, text), /nothing is sent twice/);
    const { object } = await home.next("Create");
    assert.deepEqual(
      [object.id, object.inReplyTo, object.to, object.cc],
      [id, question.id, [PUBLIC], [`${blog.actorId}/followers`, bob.id]],
    );
    assert.match(
      object.content,
      /@<span>bob.*<code>Vec&lt;T><\/code> &amp; &lt;b>tags&lt;\/b>\.<br>See <a href="https:\/\/tea\.example\/why"/,
    );
    await peer.next("Create");
    assert.equal((await fetchDocument(blog, id)).content, object.content);
    assert.match(
      (await blog.request(id, { headers: { accept: "text/html" } })).headers.location,
      /\/posts\/sentinel\/#reply-/,
    );

    const thanks = await reply(bob, id, "<p>Thanks</p>");
    assert.deepEqual((await fetchCollection(blog, `${postId}/replies`)).items, [question.id, id, thanks.id]);
    assert.match(await admin.get("/replies"), /Answers you: <bdi>Because of/);
    const booster = await startPeer(t, blog);
    await boost(booster.addActor("booster"), id);

    await blog.command("replies", "edit", id, "On second thought.");
    for (const server of [home, peer, booster])
      assert.match((await server.next("Update")).object.content, /second thought/);
    await blog.command("pull");
    await buildSendsNothing();
    assert.match(
      (await blog.request("/posts/sentinel/")).body,
      /Why\?.*reply-own.*<p>On second thought.*Thanks/s,
    );

    await blog.command("replies", "delete", id);
    for (const server of [home, peer, booster]) assert.equal((await server.next("Delete")).object.id, id);
    assert.equal((await fetched(id)).status, 410);
    assert.doesNotMatch(await thread(), /second thought/);
  });

  await t.test("in private: it goes to that person alone, and shows nowhere", async () => {
    const before = await thread();
    for (const sample of ["direct", "followers"]) {
      const message = await reply(bob, postId, "<p>Psst</p>", { sample });
      const { id } = await blog.report("replies", "answer", message.id, "Hushword");
      const { object, to, cc } = await home.next("Create");
      assert.deepEqual(
        [to, cc, object.to, object.cc, home.requests.at(-1).url],
        [[bob.id], [], [bob.id], [], bob.inbox],
      );
      await blog.command("replies", "edit", id, "Hushword again");
      await home.next("Update");
      await reply(bob, id, "<p>Hushword, said aloud</p>");
      for (const accept of [AS_SERVER.accept, "text/html"])
        assert.equal((await blog.request(id, { headers: { accept } })).status, 404);
    }
    await blog.command("pull");
    await buildSendsNothing();
    assert.equal(await thread(), before);
    const everything = [
      (await blog.request("/ap/snapshot.json")).body,
      (await fetched(`${blog.actorId}/outbox?page=1`)).body,
      blog.server.log,
      ...Object.values(blog.tree()),
    ];
    assert.ok(!everything.join().includes("Hushword"));

    await blog.command("backup", `${blog.root}/blog.backup`);
    assert.match(blog.read("blog.backup"), /"written\\":\{\\"text\\":\\"Hushword again/);
    const [{ ref, id }] = await blog.report("replies", "answers");
    await blog.command("replies", "delete", ref);
    assert.deepEqual([(await home.next("Delete")).to, (await fetched(id)).status], [[bob.id], 404]);
  });

  await t.test(
    "unlisted stays unlisted behind its warning, and followers hear of no answer to what is hidden",
    async () => {
      const note = await reply(bob, postId, "<p>Spoiler</p>", { sample: "unlisted", summary: "Endings" });
      await blog.command("replies", "hide", note.id);
      assert.match(await blog.command("replies", "answer", note.id, "Quite."), /only while they show/);
      const { object } = await home.next("Create");
      assert.deepEqual(
        [object.to, object.cc, object.summary],
        [[`${blog.actorId}/followers`], [PUBLIC, bob.id], "Endings"],
      );
      await buildSendsNothing();
    },
  );

  await t.test("a like is sent once, and taken back", async () => {
    const note = await reply(alice, postId);
    for (const _ of [1, 2]) await admin.post("/replies/like", { id: note.id });
    const liked = await peer.next("Like");
    await blog.command("replies", "unlike", note.id);
    assert.deepEqual([liked.object, (await peer.next("Undo")).object.id], [note.id, liked.id]);
  });

  await t.test("what cannot be sent is refused, and the words come back", async () => {
    const note = await reply(bob, postId);
    for (const [text, cause] of [
      [" \n", /empty/],
      ["x".repeat(5001), /more than 5,000/],
    ])
      assert.match((await blog.run(["replies", "answer", note.id, text])).stderr, cause);
    assert.match((await blog.run(["replies", "delete", note.id])).stderr, /no answer of yours/);
    await deliver(bob, deleteOf(bob, note.id));
    const { status, body } = await admin.post("/replies/answer", { id: note.id, text: "Typed <slowly>" });
    assert.deepEqual([status, body.includes("Typed &lt;slowly&gt;")], [400, true]);
    await home.take(0);
  });

  await t.test("/admin marks what is new, and keeps the marks while the author deals with it", async () => {
    const marks = (page) => page.match(/>New</g)?.length ?? 0;
    for (const list of ["/replies", "/replies/reactions"]) await admin.get(list);
    assert.doesNotMatch(await admin.get(""), /New since/);
    await reply(alice, postId, "<p>Fresh</p>");
    await reply(alice, postId, "<p>Fresh too</p>", { sample: "direct" });
    await like(bob, postId);
    assert.match(await admin.get(""), /2 replies and messages.*1 like/s);
    const page = await admin.get("/replies");

    assert.deepEqual(
      [page, await admin.get("/replies?page=1"), await admin.get("/replies")].map(marks),
      [2, 2, 0],
    );
    assert.match(await admin.get("/replies/reactions"), /Sentinel.*Liked by 1.*@bob@.*>New</s);
  });

  await t.test("many replies are hidden at once, by post, server or time", async () => {
    const hidden = async (...choice) => (await blog.report("replies", "hide", ...choice)).ids.length;
    const shown = async () => (await blog.report("replies", "show", "--since", "1h")).ids.length;
    const all = (await blog.report("replies")).length;
    await shown();
    await reply(bob, null, "<p>Under no post</p>");
    assert.deepEqual([await hidden("--server", "other.example"), await hidden("--until", "1h")], [0, 0]);
    assert.equal(
      await hidden("--post", "sentinel", "--server", "127.0.0.1"),
      all - 2,
      "two lost their post with the answers above them",
    );
    assert.match(await thread(), /No replies yet/);
    await shown();
    assert.match(await admin.get("/replies/many?hours=1"), new RegExp(`Hide ${all + 1} replies`));
    await admin.post("/replies/many/hide", { server: "127.0.0.1", until: Date.now() });
    assert.equal(await shown(), all + 1);
    assert.match((await blog.run(["replies", "hide"])).stderr, /either ids or a choice/);
  });
});
