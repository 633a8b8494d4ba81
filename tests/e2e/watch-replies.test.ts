import assert from "node:assert/strict";
import { test } from "node:test";
import { lookUp, startFollowedBlog } from "../support/followed-blog.ts";
import { startBlog } from "../support/live-blog.ts";
import { deleteOf, deliver, reply } from "../support/peer/talk.ts";
import { picture, startPictureHost } from "../support/pictures.ts";
import { waitFor } from "../support/wait.ts";

test("serve --watch writes replies into the pages, and takes them out, by itself", async (t) => {
  const { blog, peer, buildSendsNothing } = await startFollowedBlog(t, { watch: true });
  const pictures = await startPictureHost(t, { "/bob.png": await picture(99, 99).png().toBuffer() });
  const bob = peer.addActor("bob");
  bob.documents.get(bob.id).icon.url = `${pictures.origin}/bob.png`;
  const page = async () => (await blog.request("/posts/sentinel/")).body;

  const note = await reply(bob, (await lookUp(blog, "/posts/sentinel/")).id, "<p>Well said.</p>");
  const [avatar] = await waitFor("the avatar", async () => /\/assets\/replies\/\w+\.webp/.exec(await page()));
  assert.match(await page(), /Well said\./);
  assert.equal((await blog.request(avatar)).headers["content-type"], "image/webp");

  await deliver(bob, deleteOf(bob, note.id));
  await waitFor("the reply to go", async () => !(await page()).includes("Well said."));
  assert.equal((await blog.request(avatar)).status, 404);
  assert.deepEqual(blog.tree("data/media"), {});
  await buildSendsNothing();
  await blog.stop();
});

test("serve --watch with a new database leaves the snapshot of the lost one alone", async (t) => {
  const renamed = { key: "posts/b.md", firstKey: "posts/a.md", objectPath: "/ap/posts/a", paths: ["/b/"] };
  const snapshot = JSON.stringify({ version: 1, database: "lost", posts: [renamed] });
  const blog = await startBlog(t, {
    watch: true,
    flags: ["--new-account"],
    files: { "data/snapshot.json": snapshot },
  });
  await blog.server.logged(/came from another database.*delete the snapshot/);
  assert.equal(blog.read("data/snapshot.json"), snapshot);
});
