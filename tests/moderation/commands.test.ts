import assert from "node:assert/strict";
import { test } from "node:test";
import { post } from "../support/live-blog.ts";
import { deliver, flagOf, like, quoteRequestOf, reply } from "../support/peer/talk.ts";
import { waitFor } from "../support/wait.ts";
import { startModeratedBlog } from "./support.ts";

test("commands moderate a running server", async (t) => {
  const { blog, peer, alice, postId, thread } = await startModeratedBlog(t, { approveReplies: true });
  const eve = await peer.follow(peer.addActor("eve"));
  let note = null;

  await t.test("a reply is approved, hidden and shown; a private one is only read", async () => {
    note = await reply(
      eve,
      postId,
      "<p>Tea &amp; cake\u009b2J</p><p><a href='https://shop.example/'>Second line</a></p>",
    );
    const secret = await reply(alice, postId, "<p>Between us</p>", { sample: "direct" });
    const listed = await blog.command("replies");
    assert.match(listed, /waiting.*@eve@[\s\S]*\| Tea & cake.*\n {2}\| Second line <https:..shop.example.>/);
    assert.match(listed, /private \(direct\)[\s\S]*Between us/);
    assert.ok(!listed.includes("\u009b"));

    const [{ ref }] = await blog.report("replies", "--state", "waiting");
    assert.match((await blog.run(["replies", "approve", ref, secret.id])).stderr, /private/);
    assert.doesNotMatch(await thread(), /cake/);
    await blog.command("replies", "approve", ref);
    assert.match(await thread(), /cake/);
    await blog.command("replies", "hide", note.id);
    assert.doesNotMatch(await thread(), /cake/);
    await blog.command("replies", "show", note.id);
    assert.match(await thread(), /cake/);
    assert.doesNotMatch(await thread(), /Between us/);
  });

  await t.test("a report is read and dismissed", async () => {
    await deliver(alice, flagOf(alice, [eve.id, note.id], "Rude"));
    assert.match(await blog.command("replies", "reports"), /about a reply by @eve@[\s\S]*\| Rude/);
    await blog.command("replies", "dismiss", (await blog.report("replies", "reports"))[0].id);
    assert.deepEqual(await blog.report("replies", "reports"), []);
  });

  await t.test("a quote is revoked", async () => {
    await deliver(alice, quoteRequestOf(alice, postId));
    const { result } = await peer.next("Accept");
    await blog.command("replies", "revoke", (await blog.report("replies", "quotes"))[0].id);
    const { object } = await peer.next("Delete");
    assert.equal(object.id ?? object, result);
  });

  await t.test("a block rejects the follower and hides what it left, until it is lifted", async () => {
    await like(eve, postId);
    assert.match(await thread(), /Likes: 1/);
    await blog.command("block", eve.handle);
    assert.equal((await peer.next("Reject")).object.actor, eve.id);
    assert.doesNotMatch(await thread(), /cake|Likes: 1/);
    await eve.send(eve.activity("mastodon-follow"));
    await peer.next("Reject");
    assert.deepEqual(
      (await blog.report("followers")).map(({ actor }) => actor),
      [alice.id],
    );

    await blog.command("block", "remove", eve.id);
    assert.match(await thread(), /cake/);
    await peer.follow(eve);
  });

  await t.test("a removed follower is told, and the count of the day falls", async () => {
    assert.equal((await blog.report("followers", "history")).at(-1).count, 2);
    await blog.command("followers", "remove", `@${eve.handle}`);
    assert.equal((await peer.next("Reject")).object.actor, eve.id);
    assert.equal((await blog.report("followers", "history")).at(-1).count, 1);
    assert.match((await blog.run(["followers", "remove", eve.id])).stderr, /does not follow/);
  });

  await t.test("a failed delivery is shown by server, and retried", async () => {
    peer.inboxStatus = 403;
    blog.write("content/posts/tea.md", post("Tea"));
    await blog.build();
    await blog.server.logged(/failed: HTTP 403/);
    assert.match(await blog.command("status", "tea"), /^failed +http:.*HTTP 403/);
    peer.inboxStatus = 202;
    assert.deepEqual(await blog.report("status", "retry", "--server", "other.example"), { retried: 0 });
    await blog.command("status", "retry", "tea", "--server", peer.origin);
    assert.equal((await peer.next("Create")).object.name, "Tea");
    await waitFor("the record", async () => (await blog.report("status", "tea"))[0].state === "reached");
  });
});
