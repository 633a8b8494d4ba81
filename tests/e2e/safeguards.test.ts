import assert from "node:assert/strict";
import { test } from "node:test";
import { lookUp, startFollowedBlog } from "../support/followed-blog.ts";
import { post } from "../support/live-blog.ts";
import { AS_SERVER, fetchDocument } from "../support/peer/client.ts";

const MANIFEST = "dist/federation/manifest.json";
const upTo = (count) => Array.from({ length: count }, (_, n) => n);
const summarize = ({ steps }) => steps.map(({ type, state }) => `${state} ${type}`);

test("a flood is held until it is confirmed", async (t) => {
  const { blog, peer, buildSendsNothing } = await startFollowedBlog(t);
  const write = (n, body) => blog.write(`content/posts/p${n}.md`, post(`Post ${n}`, {}, body));

  async function confirmHeld(count, type) {
    assert.deepEqual(summarize(await blog.report("plan")), Array(count).fill(`held ${type}`));
    assert.deepEqual(summarize(await blog.report("publish", "--confirm")), Array(count).fill(`done ${type}`));
    const types = (await peer.take(count)).map((activity) => activity.type);
    assert.deepEqual(types, Array(count).fill(type));
  }

  await t.test("more than 5 Creates, also through a restart and a plain `publish`", async () => {
    for (const n of upTo(21)) write(n);
    await buildSendsNothing();
    await blog.server.logged(/publish --confirm.*more than 5 Creates/);
    assert.match(await blog.command("publish"), /more than 5 Creates/);
    await blog.restart();
    await buildSendsNothing();
    await confirmHeld(21, "Create");
  });

  await t.test("more than 3 Deletes, while the posts can still be fetched", async () => {
    const { id } = await lookUp(blog, "/posts/p20/");
    for (const n of [17, 18, 19, 20]) blog.remove(`content/posts/p${n}.md`);
    await buildSendsNothing();
    assert.equal((await fetchDocument(blog, id)).type, "Article");
    await confirmHeld(4, "Delete");
  });

  await t.test("more than 20 Updates, counting those sent within the hour", async () => {
    await buildSendsNothing();
    for (const n of upTo(17)) write(n, "Edited.");
    await blog.build();
    await blog.server.logged(/more than 20 Updates/);
    await peer.follow(peer.addActor("amir"));
    await confirmHeld(17, "Update");
  });
});

test("nothing is deleted by a build that is missing or empty", async (t) => {
  const { blog, peer, buildSendsNothing } = await startFollowedBlog(t);
  const { id } = await lookUp(blog, "/posts/sentinel/");
  const manifest = blog.read(MANIFEST);

  async function restartAndFindPost(logLine) {
    await blog.restart();
    await blog.server.logged(logLine);
    assert.equal((await fetchDocument(blog, id)).name, "Sentinel");
    assert.equal((await lookUp(blog, "/posts/sentinel/")).id, id);
  }

  await t.test("with the manifest cut short", async () => {
    blog.write(MANIFEST, manifest.slice(0, manifest.length / 2));
    await restartAndFindPost(/the manifest cannot be read/);
  });

  await t.test("with no dist/, when even an unknown id is not denied", async () => {
    blog.remove("dist");
    await restartAndFindPost(/there is no dist\/federation\/manifest\.json/);
    for (const path of ["/posts/sentinel/", "/ap/posts/unknown"]) {
      assert.equal((await blog.request(path)).status, 503, path);
    }
  });

  await t.test("with the posts folder empty", async () => {
    blog.remove("content/posts/sentinel.md");
    await blog.build();
    await restartAndFindPost(/publish --confirm/);
    assert.deepEqual(summarize(await blog.report("plan")), ["held Delete"]);
  });

  await t.test("and when the post is back, it is the same post", async () => {
    await buildSendsNothing();
    assert.equal(peer.requests.at(-1).activity.object.id, id);
    assert.deepEqual(summarize(await blog.report("plan")), []);
    assert.equal((await blog.request("/ap/posts/unknown", { headers: AS_SERVER })).status, 404);
  });
});

test("a change is sent only after it has stood", async (t) => {
  const { blog, peer, buildSends, buildSendsNothing } = await startFollowedBlog(t);
  blog.write("content/posts/tea.md", post("Tea"));
  await buildSends("Create");
  blog.configure({ federation: { settleSeconds: 3600 } });
  await blog.restart();

  await t.test("an autosave, a slip and a briefly moved file wait", async () => {
    blog.write("content/posts/coffee.md", post("Coffee", {}, "Half a sen"));
    blog.write("content/posts/slip.md", post("Slip"));
    blog.rename("content/posts/tea.md", "tea.md");
    await blog.build();
    const waiting = ["settling Create", "settling Create", "settling Delete"];
    assert.deepEqual(summarize(await blog.report("publish", "--confirm")).sort(), waiting);
    await peer.follow(peer.addActor("amir"));
  });

  await t.test("and only what remains is sent, with no further build", async () => {
    blog.write("content/posts/coffee.md", post("Coffee", {}, "A whole sentence."));
    blog.remove("content/posts/slip.md");
    blog.rename("tea.md", "content/posts/tea.md");
    await blog.build();
    blog.configure({ federation: { settleSeconds: 1 } });
    await blog.restart();
    assert.match((await peer.next("Create")).object.content, /A whole sentence\./);

    const changedAt = Date.now();
    await buildSendsNothing();
    assert.ok(Date.now() - changedAt >= 1000);
  });
});
