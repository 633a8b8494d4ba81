import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { readdirSync, statSync } from "node:fs";
import { DatabaseSync } from "node:sqlite";
import { test } from "node:test";
import { openStore } from "../../src/federation/store/store.ts";
import { makeBlog } from "../support/blog.ts";
import { ON_POSTGRES } from "../support/postgres.ts";
import { follower, storedBlog } from "./support/stored.ts";

const SQLITE_ONLY = { skip: ON_POSTGRES && "it is about SQLite's file" };
const activity = (type, subject = "/post") => ({ type, subject, body: type });
const [ONE, TWO] = ["http://one.example/inbox", "http://two.example/inbox"];
const due = async (queue, now = 0) =>
  (await queue.due(now, 100)).map((row) => `${row.activity} ${row.host}`).sort();

test("only the owner can read data/", SQLITE_ONLY, async (t) => {
  const { root, store } = await storedBlog(t);
  await store.settings.set("revision", 1);
  assert.equal(statSync(`${root}/data`).mode & 0o777, 0o700);
  const modes = readdirSync(`${root}/data`).map((file) => statSync(`${root}/data/${file}`).mode & 0o777);
  assert.deepEqual(modes, [0o600, 0o600, 0o600]);
});

test("a newer database is refused and left untouched", SQLITE_ONLY, async (t) => {
  const blog = makeBlog(t);
  await (await openStore(`${blog.root}/data`)).close();
  const database = new DatabaseSync(`${blog.root}/data/postrider.sqlite`);
  database.exec("update schema_version set version = 999");
  database.close();
  const before = blog.tree("data");
  await assert.rejects(openStore(`${blog.root}/data`), /version 999/);
  assert.deepEqual(blog.tree("data"), before);
});

test("a damaged database is reported with its fix", SQLITE_ONLY, async (t) => {
  const blog = makeBlog(t, { "data/postrider.sqlite": "not a database ".repeat(100) });
  await assert.rejects(openStore(`${blog.root}/data`), { message: /cannot open/, fix: /backup/ });
});

test("a failed transaction leaves nothing behind", async (t) => {
  const { store } = await storedBlog(t);
  const failing = store.transaction(async ({ queue, settings }) => {
    await settings.set("revision", 1);
    await queue.enqueue(activity("Create"), [ONE], 0);
    throw new Error("stop");
  });
  await assert.rejects(failing, /stop/);
  assert.deepEqual([await store.settings.get("revision"), await due(store.queue)], [undefined, []]);
});

test("followers on one server share an inbox, and following again changes no count or date", async (t) => {
  const { followers } = (await storedBlog(t)).store;
  await followers.save(follower("http://one.example", "a", { sharedInbox: ONE }));
  await followers.save(follower("http://one.example", "b", { sharedInbox: ONE }));
  await followers.save(follower("http://two.example", "c", { followedAt: 5 }));
  await followers.save(follower("http://two.example", "c", { followedAt: 0 }));
  assert.equal(await followers.count(), 3);
  assert.deepEqual((await followers.inboxes()).sort(), [ONE, "http://two.example/c/inbox"]);
  assert.deepEqual(await followers.inboxes(4), [ONE]);
});

test("an Update waits behind a Create only where that Create waits", async (t) => {
  const { queue } = (await storedBlog(t)).store;
  await queue.enqueue(activity("Create"), [ONE, TWO], 0);
  await queue.enqueue(activity("Update"), [ONE, TWO], 0);
  const results = (await queue.due(0, 100)).map((delivery) => ({
    delivery,
    outcome: { state: delivery.inbox === ONE ? "waiting" : "reached", dueAt: 50, reason: null },
  }));
  await queue.record(results, 0);
  assert.deepEqual(await due(queue), ["2 two.example"]);
  assert.deepEqual(await due(queue, 50), ["1 one.example", "2 two.example"]);
});

test("a cancelled delivery stays cancelled when its attempt ends, and a Delete is never cancelled", async (t) => {
  const { queue } = (await storedBlog(t)).store;
  await queue.enqueue(activity("Create"), [ONE], 0);
  const [delivery] = await queue.due(0, 1);
  await queue.enqueue(activity("Delete"), [ONE], 0);
  await queue.cancel("inbox", ONE);
  await queue.record([{ delivery, outcome: { state: "waiting", dueAt: 0, reason: "HTTP 503" } }], 0);
  assert.deepEqual(await due(queue), ["2 one.example"]);
});

test("a host with a long backlog does not crowd out another", async (t) => {
  const { queue } = (await storedBlog(t)).store;
  await queue.enqueue(
    activity("Create"),
    Array.from({ length: 1200 }, (_, n) => `${ONE}/${n}`),
    0,
  );
  await queue.enqueue(activity("Create", "/other"), [TWO], 0);
  assert.ok((await queue.due(0, 2)).some(({ inbox }) => inbox === TWO));
});

test("cached values keep null apart from missing, list by prefix and expire", async (t) => {
  const { keyValues } = (await storedBlog(t)).store;
  await keyValues.set(["a", "null"], null);
  await keyValues.set(["a", "expired"], 1, { ttl: { total: () => -1 } });
  await keyValues.set(["ab"], 2);
  assert.deepEqual(
    [await keyValues.get(["a", "null"]), await keyValues.get(["a", "expired"])],
    [null, undefined],
  );
  assert.deepEqual(await Array.fromAsync(keyValues.list(["a"])), [{ key: ["a", "null"], value: null }]);
});

test("text from peers is stored whatever it holds, and sorts by its bytes", async (t) => {
  const { followers } = (await storedBlog(t)).store;
  const names = ["b", "_a", "é", "B", "a"];
  for (const name of names) await followers.save(follower("http://one.example", name));
  await followers.save(follower("http://one.example", "a", { name: "x\0y\ud800🍵", followedAt: 0 }));
  const listed = await followers.list();
  assert.deepEqual(
    listed.map(({ handle }) => handle.slice(1)),
    names.sort(),
  );
  assert.match(listed[2].name, /^x[\0\uFFFD]y\uFFFD🍵$/u);
  assert.equal(await followers.find("\0"), undefined);
});

test("an address too long for an index fails nothing else", async (t) => {
  const { store } = await storedBlog(t);
  const long = `${ONE}/${randomBytes(3000).toString("hex")}`;
  await store.transaction(({ queue }) => queue.enqueue(activity("Create"), [long, TWO], 0));
  await store.keyValues.set(["key", long], 1);
  assert.deepEqual(await due(store.queue), ["1 two.example"]);
});
