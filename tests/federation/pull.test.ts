import assert from "node:assert/strict";
import { test } from "node:test";
import { shortHash } from "../../src/common/hash.ts";
import { pullSnapshot } from "../../src/federation/commands/pull.ts";
import { openStore } from "../../src/federation/store/store.ts";
import { makeBlog } from "../support/blog.ts";
import { config } from "../support/build.ts";
import { scriptedServer } from "./support/stored.ts";

const fileOf = (bytes) => `${shortHash(bytes)}.webp`;

/** A snapshot with one reply, whose avatar has these bytes. */
function snapshotWith(avatar, changes = {}) {
  const url = "https://social.example/1";
  const author = {
    name: "A",
    handle: "@a",
    url,
    emoji: [],
    avatar: { file: fileOf(avatar), width: 9, height: 9 },
  };
  const text = { html: "<p>Hi</p>", published: "2026-01-01T00:00:00Z", emoji: [], attachments: [] };
  const replies = [{ id: url, url, parent: null, own: false, sensitive: false, author, ...text }];
  const conversation = { likes: 0, boosts: 0, quotes: 0, replies };
  const posts = [{ key: "a", firstKey: "a", objectPath: "/ap/posts/a", paths: ["/a/"], conversation }];
  return JSON.stringify({ version: 1, database: "first", posts, ...changes });
}

test("pulling from a server", async (t) => {
  const server = await scriptedServer(t);
  const blog = makeBlog(t, {
    "postrider.config.mjs": config({
      url: (await scriptedServer(t, () => [404])).origin,
      federation: { origin: server.origin, allowPrivateAddresses: true },
    }),
  });
  const offer = (snapshot, picture, status = 200) => {
    server.answer = ({ path }) => {
      if (path.endsWith(".json")) return [status, {}, snapshot];
      return picture ? [200, {}, picture] : [404];
    };
  };
  offer(snapshotWith("one"), "one");
  assert.equal((await pullSnapshot(blog.root)).replies, 1);
  const saved = blog.tree("data");
  assert.deepEqual(Object.keys(saved).sort(), [`media/${fileOf("one")}`, "snapshot.json"]);

  for (const [name, answer, message] of [
    ["an error", ["", "", 502], /answers 502/],
    ["a cut answer", [snapshotWith("two").slice(0, -9)], /not whole JSON/],
    ["a web page", ["<!DOCTYPE html>"], /not whole JSON/],
    ["a later format", [snapshotWith("two", { version: 2 })], /not valid at version/],
    ["a picture named as a path", [snapshotWith("two").replace(fileOf("two"), "../a.webp")], /avatar\.file/],
    ["a missing picture", [snapshotWith("two")], /answers 404/],
    ["a damaged picture", [snapshotWith("two"), "tw"], /missing or damaged/],
    ["a new, empty database", [snapshotWith("two", { database: "second", posts: [] })], /another database/],
  ]) {
    await t.test(`${name} leaves data/ as it was`, async () => {
      offer(...answer);
      await assert.rejects(pullSnapshot(blog.root), message);
      assert.deepEqual(blog.tree("data"), saved);
    });
  }

  await t.test("a picture that is there is not fetched again", async () => {
    offer(snapshotWith("one"));
    assert.equal((await pullSnapshot(blog.root)).changed, false);
  });

  await t.test("a stray local database is refused, and --remote passes it by", async () => {
    await (await openStore(`${blog.root}/data`)).close();
    await assert.rejects(pullSnapshot(blog.root), /another database/);
    offer(snapshotWith("two"), "two");
    blog.write("data/media/notes.txt", "Mine.");
    const { code, stdout } = await blog.run(["pull", "--remote"]);
    assert.deepEqual([code, /1 post and 1 reply/.test(stdout)], [0, true]);
    assert.deepEqual(blog.tree("data/media"), { [fileOf("two")]: "two", "notes.txt": "Mine." });
  });

  await t.test("a damaged snapshot is replaced", async () => {
    blog.write("data/snapshot.json", "{");
    assert.equal((await pullSnapshot(blog.root, true)).changed, true);
    assert.equal(JSON.parse(blog.read("data/snapshot.json")).posts.length, 1);
  });
});
