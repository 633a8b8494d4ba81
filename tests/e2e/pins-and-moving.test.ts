import assert from "node:assert/strict";
import { test } from "node:test";
import { openStore } from "../../src/federation/store/store.ts";
import { DAY } from "../../src/federation/time.ts";
import { handleHost } from "../federation/support/handles.ts";
import { startFollowedBlog } from "../support/followed-blog.ts";
import { post } from "../support/live-blog.ts";
import { fetchActor, fetchDocument } from "../support/peer/client.ts";
import { startPeer } from "../support/peer/peer.ts";
import { databaseOf } from "../support/postgres.ts";

test("pinned posts", async (t) => {
  const { blog, peer, buildSends, buildSendsNothing } = await startFollowedBlog(t);
  const { featured } = await fetchActor(blog, blog.actorId);
  const pins = async () => (await fetchDocument(blog, featured)).orderedItems;
  let id = "";

  await t.test("one that is scheduled is in no collection", async () => {
    blog.write("content/posts/tea.md", post("Tea", { pinned: true, date: new Date(Date.now() + DAY) }));
    await buildSendsNothing();
    assert.deepEqual(await pins(), []);
  });

  await t.test("when it is due, its Add follows its Create", async () => {
    blog.write("content/posts/tea.md", post("Tea", { pinned: true }));
    await blog.build();
    const [create, add] = await peer.take(2);
    id = create.object.id;
    assert.deepEqual([create.type, add.type, add.object, add.target], ["Create", "Add", id, featured]);
    assert.deepEqual(await pins(), [id]);
  });

  await t.test("unpinning and pinning send no Update, and a Delete takes the pin", async () => {
    blog.write("content/posts/tea.md", post("Tea"));
    const remove = await buildSends("Remove");
    assert.deepEqual([remove.object, remove.target, await pins()], [id, featured, []]);
    blog.write("content/posts/tea.md", post("Tea", { pinned: true }));
    await buildSends("Add");
    blog.remove("content/posts/tea.md");
    await buildSends("Delete");
    assert.deepEqual(await pins(), []);
    await buildSendsNothing();
  });
});

test("moving", async (t) => {
  const { blog, peer, buildSends } = await startFollowedBlog(t);
  const other = await startPeer(t, blog);
  const [old, older, next] = ["old", "older", "next"].map(other.addActor);
  const handles = await handleHost(t);
  const target = handles.name("next", next);
  const actor = () => fetchActor(blog, blog.actorId);
  async function refused(args, why) {
    const { code, stderr } = await blog.run(["move", ...args]);
    assert.equal(code, 1);
    assert.match(stderr, why);
  }

  await t.test("aliases are listed by their ids, however they were written", async () => {
    const alsoKnownAs = [handles.name("old", old), older.id, handles.name("nobody")];
    blog.configure({ federation: { alsoKnownAs } });
    assert.deepEqual((await buildSends("Update")).object.alsoKnownAs, [old.id, older.id]);
    assert.deepEqual((await actor()).alsoKnownAs, [old.id, older.id]);
    assert.match(await blog.command("status"), /alsoKnownAs: @nobody@\S+ could not be found/);
  });

  await t.test("a move needs a target that lists the blog, and a confirmation", async () => {
    await refused([handles.name("nobody"), "--confirm"], /could not be found/);
    await refused([blog.actorId, "--confirm"], /is this blog/);
    await refused([target, "--confirm"], /does not list this blog/);
    await refused(["--undo", "--confirm"], /has not moved/);
    next.documents.get(next.id).alsoKnownAs = [blog.actorId];
    assert.match(await blog.command("move", target), /Nothing was sent/);
    assert.equal((await actor()).movedTo, undefined);
  });

  await t.test("followers get one Move", async () => {
    await blog.command("move", target, "--confirm");
    const move = await peer.next("Move");
    assert.deepEqual([move.object, move.target, (await actor()).movedTo], [blog.actorId, next.id, next.id]);
    await refused([target, "--confirm"], /less than 7 days/);
  });

  await t.test("it can be taken back, and made again after 7 days", async () => {
    await blog.command("move", "--undo", "--confirm");
    assert.deepEqual(
      [(await peer.next("Update")).object.movedTo, (await actor()).movedTo],
      [undefined, undefined],
    );
    await refused([target, "--confirm"], /less than 7 days/);
    const store = await openStore(`${blog.root}/data`, databaseOf(blog.root));
    await store.settings.set("moveSentAt", Date.now() - 7 * DAY);
    await store.close();
    await blog.command("move", next.id, "--confirm");
    await peer.next("Move");
  });
});
