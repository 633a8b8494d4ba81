import assert from "node:assert/strict";
import { test } from "node:test";
import { foldersOf } from "../../src/config/folders.ts";
import { openAccount } from "../../src/federation/account.ts";
import { firstObjectPath } from "../../src/manifest/ids.ts";
import { waitFor } from "../support/wait.ts";
import { SITE, writeBuild, written } from "./support/builds.ts";
import { storedBlog } from "./support/stored.ts";

const [a, b] = [written("a", Date.now()), written("b", Date.now())];

async function running(t, posts, federation) {
  const blog = await storedBlog(t, federation);
  writeBuild(blog.root, posts);
  const account = await openAccount({ config: blog.config, folders: foldersOf(blog.root) });
  blog.beforeClosing(account.close);
  account.start();
  const get = (path, init) => account.routes().fetch(new Request(new URL(path, SITE), init));
  // The snapshot is answered only after the server has looked at the build.
  const caughtUp = () => get("/ap/snapshot.json");
  await caughtUp();
  return { ...blog, account, get, caughtUp, post: ({ source }) => get(firstObjectPath(source)) };
}

test("a build that cannot be used deletes nothing, and no id answers 404", async (t) => {
  const blog = await running(t, [a, b]);
  const file = "dist/federation/manifest.json";
  const withoutA = JSON.stringify(writeBuild(`${blog.root}/elsewhere`, [b]));
  const faults = [
    () => blog.remove("dist"),
    () => blog.write(file, withoutA.slice(0, -20)),
    () => blog.write(file, withoutA.replace('"version":1', '"version":2')),
    () => blog.write(file, withoutA.replace(SITE, "https://other.example/")),
    () => writeBuild(blog.root, [b], { builtAt: 1000 }),
  ];
  for (const fault of faults) {
    fault();
    await blog.caughtUp();
    assert.equal((await (await blog.post(a)).json()).name, "a");
    assert.equal((await blog.get("/ap/posts/unknown")).status, 503);
  }
  writeBuild(blog.root, [b]);
  await blog.caughtUp();
  assert.deepEqual([(await blog.post(a)).status, (await blog.get("/ap/posts/unknown")).status], [410, 404]);
});

test("a post that has not settled cannot be fetched, and is not in the outbox", async (t) => {
  const blog = await running(t, [], { settleSeconds: 3600 });
  writeBuild(blog.root, [a]);
  assert.equal((await blog.post(a)).status, 503);
  assert.equal((await (await blog.get("/ap/actor/outbox")).json()).totalItems, 0);
});

test("a post whose rendering is damaged is published once that is mended", async (t) => {
  const blog = await running(t, []);
  const manifest = writeBuild(`${blog.root}/elsewhere`, [a]);
  const rendering = `dist/federation/${manifest.posts[0].file}`;
  blog.write(rendering, "{}");
  blog.write("dist/federation/manifest.json", JSON.stringify(manifest));
  await blog.caughtUp();
  assert.equal(await blog.store.ledger.count(), 0);
  blog.write(rendering, blog.read(`elsewhere/${rendering}`));
  await waitFor("the post", () => blog.store.ledger.count());
});

test("a former URL redirects until a page takes it, and a guessed id leads to the real one", async (t) => {
  const blog = await running(t, [a]);
  const moved = { ...a, source: b.source, path: "/caf%C3%A9/" };
  writeBuild(blog.root, [moved]);
  await blog.caughtUp();
  const id = new URL(firstObjectPath(a.source), SITE).href;
  assert.equal(blog.account.redirectFor(a.path), moved.path);
  assert.equal(blog.account.objectIdOfPage("/caf%c3%a9"), id);
  assert.equal((await blog.post(b)).headers.get("location"), id);

  blog.write("dist/posts/a/index.html", "another page");
  writeBuild(blog.root, [moved]);
  await blog.caughtUp();
  assert.equal(blog.account.redirectFor(a.path), undefined);
});

test("the inbox refuses what is too large, unsigned or not JSON", async (t) => {
  const blog = await running(t, []);
  const status = async (body, headers) =>
    (await blog.get("/ap/inbox", { method: "POST", body, headers })).status;
  assert.equal(await status("x".repeat(2 ** 20 + 1)), 413);
  assert.equal(await status("{}"), 401);
  assert.equal(await status("{", { signature: "x" }), 400);
});
