import assert from "node:assert/strict";
import { test } from "node:test";
import { startFollowedBlog } from "../support/followed-blog.ts";
import { scriptedServer } from "./support/stored.ts";

test("the inbox", async (t) => {
  const { blog, peer, alice } = await startFollowedBlog(t);
  const names = async () => (await blog.report("followers")).map(({ name }) => name);

  await t.test("a follower's Update refreshes its record, also under an id that was seen", async () => {
    for (const name of ["Alice One", "Alice Two"]) {
      const { "@context": context, ...profile } = alice.documents.get(alice.id);
      const update = { "@context": context, id: `${alice.id}#update`, type: "Update", actor: alice.id };
      assert.equal(await alice.send({ ...update, object: { ...profile, name } }), 202);
      assert.deepEqual(await names(), [name]);
    }
  });

  await t.test("undoing a Like, or deleting a reply, leaves the follower", async () => {
    for (const sample of ["mastodon-undo-like", "mastodon-delete-reply"]) {
      assert.equal(await alice.send(alice.activity(sample)), 202);
    }
    assert.equal((await names()).length, 1);
  });

  await t.test("a server's own context is fetched once, with a signature", async () => {
    const host = await scriptedServer(t, () => [200, {}, '{"@context":{}}']);
    const bob = peer.addActor("bob");
    const context = ["https://www.w3.org/ns/activitystreams", `${host.origin}/context.jsonld`];
    assert.equal(await bob.send(bob.activity("mastodon-follow", { "@context": context })), 202);
    await peer.next("Accept");
    assert.deepEqual(
      host.requests.map(({ headers }) => "signature" in headers),
      [true],
    );
  });
});
