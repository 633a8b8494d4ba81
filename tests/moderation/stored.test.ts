import assert from "node:assert/strict";
import { test } from "node:test";
import { CamelCasePlugin, Kysely } from "kysely";
import { followerStore } from "../../src/federation/store/followers.ts";
import { createFirstTables } from "../../src/federation/store/migrations/001-first-tables.ts";
import { addModeration } from "../../src/federation/store/migrations/003-moderation.ts";
import { followerCountStore } from "../../src/federation/store/moderation/follower-counts.ts";
import { sqliteDialect } from "../../src/federation/store/sqlite.ts";
import { DAY } from "../../src/federation/time.ts";
import { drawChart } from "../../src/server/admin/chart.ts";
import { follower, storedBlog } from "../federation/support/stored.ts";

const statesOf = async (store) =>
  (await store.history.tallies()).map((row) => `${row.type} ${row.state} ${row.count}`);
const send = (store, type, subject, inboxes) =>
  store.queue.enqueue({ type, subject, body: "{}" }, inboxes, 0);

async function failWhatIsDue({ queue }) {
  const outcome = { state: "failed", reason: "HTTP 403", dueAt: 0 };
  await queue.record(
    (await queue.due(1, 100)).map((delivery) => ({ delivery, outcome })),
    1,
  );
}

test("a retry never brings back a post that was deleted since", async (t) => {
  const { store } = await storedBlog(t);
  for (const type of ["Create", "Delete"]) {
    await send(store, type, "/post", ["http://a.example/inbox", "http://b.example/inbox"]);
    await failWhatIsDue(store);
  }
  assert.equal(await store.queue.retry({ host: "a.example" }, 2), 1);
  assert.deepEqual((await statesOf(store)).sort(), [
    "Create failed 2",
    "Delete failed 1",
    "Delete waiting 1",
  ]);
});

test("a pin does not hide its post's failure from a retry", async (t) => {
  const { store } = await storedBlog(t);
  for (const type of ["Create", "Add", "Remove"]) {
    await send(store, type, "/post", ["http://a.example/inbox"]);
    await failWhatIsDue(store);
  }
  assert.equal((await store.history.lastAbout("/post"))[0].activity, 1);
  await store.queue.retry({}, 2);
  assert.deepEqual(await statesOf(store), ["Create waiting 1", "Add failed 1", "Remove waiting 1"]);
});

test("a block withdraws what waits or has failed, but not a Delete or what others need", async (t) => {
  const { store, run } = await storedBlog(t);
  const sharedInbox = "http://good.example/inbox";
  for (const name of ["eve", "bob"]) {
    await store.followers.save(
      follower("http://good.example", name, { sharedInbox, handle: `@${name}@good.example` }),
    );
  }
  const inboxes = [sharedInbox, "http://sub.bad.example/inbox"];
  await send(store, "Create", "/one", inboxes);
  await failWhatIsDue(store);
  await send(store, "Update", "/two", inboxes);
  await send(store, "Delete", "/three", inboxes);

  assert.equal((await run(["block", "Eve@good.example", "bad.example"])).code, 0);
  assert.deepEqual((await statesOf(store)).sort(), [
    ...["Create cancelled 1", "Create failed 1", "Delete waiting 2"],
    ...["Reject waiting 1", "Update cancelled 1", "Update waiting 1"],
  ]);
  assert.ok(await store.blocks.covers("http://good.example/eve", "@renamed@good.example"));
  assert.equal((await run(["block", "remove", "http://good.example/eve"])).code, 0);
  assert.ok(!(await store.blocks.covers("http://good.example/eve", "@eve@good.example")));
});

test("a block that costs many followers needs --confirm", async (t) => {
  const { store, run } = await storedBlog(t);
  for (let n = 0; n < 11; n++) await store.followers.save(follower("http://big.example", `user${n}`));
  const refused = await run(["block", "big.example"]);
  assert.match(refused.stderr, /would remove 11 followers[\s\S]*--confirm/);
  assert.deepEqual([refused.code, await store.followers.count(), await store.blocks.list()], [1, 11, []]);
  await run(["block", "big.example", "--confirm"]);
  assert.equal(await store.followers.count(), 0);
});

test("a list is imported once, and exported by kind", async (t) => {
  const { run, write, root } = await storedBlog(t);
  write("list.csv", "eve@a.example\nnonsense\nb.example\n");
  const first = await run(["block", "import", `${root}/list.csv`]);
  assert.match(first.stderr, /list.csv:2:1: warning: skipped: "nonsense"/);
  assert.match(first.stdout, /2 blocked, 0 already/);
  assert.match((await run(["block", "import", `${root}/list.csv`])).stdout, /0 blocked, 2 already/);
  assert.equal((await run(["block", "export", "accounts"])).stdout, "eve@a.example\n");
  assert.equal((await run(["block", "export", "domains"])).stdout, "b.example\n");
});

test("the chart starts from the count before its span, and steps on the days of change", () => {
  const counts = [
    { day: 0, count: 2 },
    { day: 96 * DAY, count: 4 },
  ];
  assert.match(String(drawChart(counts, 100 * DAY, 9 * DAY)), /class="line" d="M0 500H500V0H1000"/);
  assert.match(String(drawChart([], 100 * DAY)), /class="line" d="M0 1000H1000"/);
});

test("an upgrade starts the history from the dates of the followers", async (t) => {
  const db = new Kysely({ dialect: sqliteDialect(":memory:"), plugins: [new CamelCasePlugin()] });
  t.after(() => db.destroy());
  await createFirstTables(db);
  for (const followedAt of [5, 6, 3 * DAY + 1]) {
    await followerStore(db).save(follower("http://a.example", `at${followedAt}`, { followedAt }));
  }
  await addModeration(db);
  const days = (await followerCountStore(db).list()).map(({ day, count }) => [day / DAY, count]);
  assert.deepEqual(days, [
    [0, 2],
    [3, 3],
  ]);
});
