import assert from "node:assert/strict";
import { test } from "node:test";
import { openStore } from "../../src/federation/store/store.ts";
import { makeBlog } from "../support/blog.ts";
import { freshDatabase, psql } from "../support/postgres.ts";

async function open(t, url) {
  const store = await openStore("no-such-folder", url);
  t.after(store.close);
  return store;
}

test("processes that start together make the tables once, and take turns to write", async (t) => {
  const url = await freshDatabase();
  const stores = await Promise.all([1, 2, 3].map(() => open(t, url)));
  const count = (store) =>
    store.transaction(async ({ settings }) =>
      settings.set("revision", ((await settings.get("revision")) ?? 0) + 1),
    );
  await Promise.all(stores.flatMap((store) => Array.from({ length: 20 }, () => count(store))));
  assert.equal(await stores[0].settings.get("revision"), 60);
  assert.equal(psql(url, "select count(*) from schema_version"), "1");
});

test("a job is stored with its deliveries or not at all, and belongs to one worker", async (t) => {
  const url = await freshDatabase();
  const [one, two] = [await open(t, url), await open(t, url)];
  const jobs = () => psql(url, "select singleton_key, state from postrider_jobs.job order by 1");
  const enqueue = ({ queue }) =>
    queue.enqueue(
      { type: "Create", subject: "/post", body: "" },
      ["http://a.example/1", "http://a.example/2"],
      0,
    );
  await assert.rejects(
    one.transaction((records) => enqueue(records).then(() => assert.fail("stop"))),
    /stop/,
  );
  assert.equal(jobs(), "");
  await one.transaction(enqueue);
  assert.equal(jobs(), "a.example|created");

  // As after a restore, which brings only the rows.
  psql(url, "delete from postrider_jobs.job");
  const [first, second] = [one, two].map((store) => store.share("deliveries", () => store.queue.dueHosts(0)));
  assert.deepEqual([await first.hosts(9), await second.hosts(9)], [["a.example"], []]);
  await first.keepOnly([]);
  assert.equal(jobs(), "");
  assert.deepEqual([await second.hosts(9), await first.hosts(9)], [["a.example"], []]);
});

test("text sorts by its bytes in a database with a language's collation", async (t) => {
  const store = await open(t, await freshDatabase("template template0 locale_provider icu icu_locale 'en'"));
  const names = ["a.example", "B.example"];
  await store.blocks.add(names.map((name) => ({ name, kind: "domain", actor: null, createdAt: 0 })));
  assert.deepEqual(
    (await store.blocks.list()).map(({ name }) => name),
    names.sort(),
  );
});

test("a newer database is refused and left untouched", async () => {
  const url = await freshDatabase();
  psql(url, "create table schema_version as select 999 as version");
  await assert.rejects(openStore("no-such-folder", url), /version 999/);
  const tables = "select tablename from pg_tables where schemaname !~ '^(pg_|information)'";
  assert.deepEqual([psql(url, tables), psql(url, "table schema_version")], ["schema_version", "999"]);
});

test("a database that cannot be used is reported with its fix, and never with the password", async () => {
  const url = await freshDatabase();
  psql(url, "create table posts (id int)");
  const changed = (parts) => Object.assign(new URL(url), parts).href;
  const { host, password } = new URL(url);
  for (const [address, expected] of [
    [url, /already exists.*for the blog alone/],
    [await freshDatabase("template template0 encoding LATIN1"), /LATIN1.*UTF8/],
    [changed({ pathname: "/missing" }), /does not exist.*createdb/],
    [changed({ password: "hunter2" }), /check the user and the password/],
    [`postgres://me:hunter2#x@${host}/blog`, /percent-encoded/],
    [`postgres://me:12/hunter2@${host}/blog`, /percent-encoded/],
    [`mysql://me:hunter2@${host}/blog`, /not the address of a PostgreSQL/],
  ]) {
    const { message, fix } = await openStore("no-such-folder", address).catch((error) => error);
    assert.match(`${message} ${fix}`, expected);
    assert.doesNotMatch(`${message} ${fix}`, new RegExp(`hunter2|${password}`));
  }
});

test("an account is not left behind by a change of database, or by a role without one", async (t) => {
  const blog = makeBlog(t);
  const withRole = await blog.run(["serve", "--port", "0", "--role", "web"]);
  assert.deepEqual([withRole.code, blog.exists("data")], [1, false]);
  assert.match(withRole.stderr, /POSTRIDER_DATABASE_URL/);

  await (await openStore(`${blog.root}/data`, "")).close();
  const moved = await blog.run(["serve", "--port", "0"], { POSTRIDER_DATABASE_URL: await freshDatabase() });
  assert.equal(moved.code, 1);
  assert.match(moved.stderr, /is empty[\s\S]*postrider backup/);
});
