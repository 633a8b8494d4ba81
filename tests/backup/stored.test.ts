import assert from "node:assert/strict";
import { createPublicKey } from "node:crypto";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { foldersOf } from "../../src/config/folders.ts";
import { loadConfig } from "../../src/config/load.ts";
import { openAccount } from "../../src/federation/account.ts";
import { LATEST_VERSION } from "../../src/federation/store/migrations.ts";
import { firstObjectPath } from "../../src/manifest/ids.ts";
import "../support/loopback-only.ts";
import { copyOfStored, STORED, succeeds, withSqlite, withStore } from "./support.ts";

delete process.env.POSTRIDER_DATABASE_URL;

const NUMBERS = readdirSync(STORED).filter((name) => /^\d+$/.test(name));
const TEA = firstObjectPath("posts/tea.md");

async function assertWhole(blog, number) {
  // Not started, so it delivers nothing.
  const account = await openAccount({ config: await loadConfig(blog.root), folders: foldersOf(blog.root) });
  try {
    const { store } = account.services;
    const get = (path) => account.routes().fetch(new Request(`https://blog.example${path}`));
    const { privatePem } = await store.settings.get("keys");
    const { publicKey } = await (await get("/ap/actor")).json();
    assert.equal(publicKey.publicKeyPem, createPublicKey(privatePem).export({ type: "spki", format: "pem" }));
    assert.match((await (await get(TEA)).json()).content, /two minutes/);
    assert.equal((await get(firstObjectPath("posts/gone.md"))).status, 410);
    assert.equal(account.redirectFor("/posts/tea/"), "/posts/green-tea/");
    assert.match((await store.followers.list()).map(({ handle }) => handle).join(), /^@alice@[^,]+$/);
    assert.equal((await store.blocks.list())[0].name, "spam.example");
    const audiences = (await store.replies.outlines({})).map(({ audience }) => audience);
    assert.deepEqual(audiences.sort(), ["direct", "followers", "public", "public", "unlisted"]);

    const { conversation } = (await (await get("/ap/snapshot.json")).json()).posts.find(
      ({ objectPath }) => objectPath === TEA,
    );
    const shown = JSON.stringify(conversation);
    assert.deepEqual(shown.match(/Reply: \w+/g).sort(), ["Reply: public", "Reply: unlisted"]);
    assert.deepEqual([conversation.likes, conversation.boosts], [1, 1]);
    assert.equal((await store.holders.of(TEA)).length, 1, "the server that liked it is known to have it");
    if (number >= 4) {
      assert.deepEqual(
        [shown.match(/Answer: \w+/g), (await store.replies.outlines({ whose: "own" })).length],
        [["Answer: public"], 2],
      );
      assert.equal((await get(`/ap/features/${(await store.features.list())[0].token}`)).status, 200);
    }
    const [avatar] = shown.match(/\w{20}\.webp/);
    assert.equal(
      Buffer.from(await store.media.bytesOf(avatar)).toString("latin1"),
      blog.tree("data/media")[avatar],
    );
  } finally {
    await account.close();
  }
}

async function assertSendsNothingNew(blog) {
  assert.deepEqual((await succeeds(blog, "publish")).steps, []);
  await withStore(blog, async ({ queue }) => {
    const [waiting, ...others] = await queue.due(Date.UTC(2999, 0), 10);
    const { type, object } = JSON.parse(await queue.bodyOf(waiting.activity));
    assert.deepEqual([type, object.id, others], ["Update", `https://blog.example${TEA}`, []]);
  });
}

for (const number of NUMBERS) {
  test(`stored blog ${number} opens whole, and neither its build nor a new one sends anything`, async (t) => {
    const blog = copyOfStored(t, number);
    await assertWhole(blog, number);
    await assertSendsNothingNew(blog);
    await succeeds(blog, "build");
    const page = blog.read("dist/posts/green-tea/index.html");
    assert.ok(page.includes(TEA) && page.includes("Reply: public, 緑茶 🍵"), "the snapshot is read");
    await assertSendsNothingNew(blog);
  });

  test(`the backup of stored blog ${number} holds the same`, async (t) => {
    const blog = copyOfStored(t, number);
    blog.remove("data/postrider.sqlite");
    await succeeds(blog, "restore", blog.backup);
    await assertWhole(blog, number);
    await assertSendsNothingNew(blog);
  });
}

test("a stored blog has the present database version", (t) => {
  const versionOf = (database) => database.prepare("select version from schema_version").get().version;
  const versions = NUMBERS.map((number) => withSqlite(copyOfStored(t, number), versionOf));
  assert.ok(versions.includes(LATEST_VERSION), "add one: see tests/fixtures/stored/README.md");
});

test("the migration to channels keeps each announcement, and gives every row to ActivityPub", async (t) => {
  const blog = copyOfStored(t, "1");
  const rows = (query) => withSqlite(blog, (database) => database.prepare(query).all().map(Object.values));
  const announced = rows(
    "select object_path, hash, announced_at from posts where announced_at > 0 order by 1",
  );
  assert.equal(announced.length, 2);
  await withStore(blog, async () => {});
  assert.deepEqual(rows("select post, hash, announced_at from announcements order by 1"), announced);
  for (const column of [
    "channel from announcements",
    "channel from activities",
    "channel from deliveries",
    "source from replies",
    "source from reactions",
  ])
    assert.deepEqual(rows(`select distinct ${column}`), [["activitypub"]], column);
});
