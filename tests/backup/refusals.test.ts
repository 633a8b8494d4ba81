import assert from "node:assert/strict";
import { test } from "node:test";
import { freshDatabase, psql, useDatabase } from "../support/postgres.ts";
import { copyOfStored, refuses, succeeds, withSqlite, withStore } from "./support.ts";

const SERVE = ["serve", "--port", "0"];
const SENDING = [
  ["publish"],
  ["move", "--undo", "--confirm"],
  ["block", "other.example"],
  ["followers", "remove", "@alice@other.example"],
  ["replies", "revoke", "https://other.example/1"],
  ["status", "retry"],
];

/** So that a server which wrongly starts can reach nobody. */
function strandedBlog(t) {
  const blog = copyOfStored(t);
  withSqlite(blog, (database) => database.exec("delete from deliveries; update pictures set due_at = null"));
  return blog;
}

function reconfigure(blog, from, to) {
  blog.write("postrider.config.mjs", blog.read("postrider.config.mjs").replace(from, to));
}

test("every command refuses a newer database, and leaves its bytes alone", async (t) => {
  const blog = strandedBlog(t);
  withSqlite(blog, (database) => database.exec("update schema_version set version = 999"));
  const before = blog.tree("data");
  const reading = [["plan"], ["status"], ["pull"], ["backup", `${blog.root}/new`], ["restore", blog.backup]];
  for (const args of [SERVE, ...SENDING, ...reading]) await refuses(blog, args, /version 999.*\n.*upgrade/);
  assert.deepEqual(blog.tree("data"), before);
  assert.ok(!blog.exists("new"));
});

test("on PostgreSQL, another name and a newer database are refused too", async (t) => {
  const [source, blog] = [strandedBlog(t), copyOfStored(t)];
  const url = await freshDatabase();
  useDatabase(blog.root, url);
  await succeeds(source, "backup", `${source.root}/new`);
  await succeeds(blog, "restore", `${source.root}/new`);
  reconfigure(blog, "blog.example", "new.example");
  await refuses(blog, SERVE, /followers know this blog/);
  psql(
    url,
    "set client_min_messages = warning; update schema_version set version = 999; drop schema postrider_jobs cascade",
  );
  await refuses(blog, ["publish"], /version 999/);
  assert.equal(psql(url, "select version, to_regnamespace('postrider_jobs') from schema_version"), "999|");
});

test("nothing is served or sent under a name other than the one that followers know", async (t) => {
  const blog = strandedBlog(t);
  reconfigure(blog, "blog.example", "new.example");
  const message = /"blog" at https:\/\/blog\.example, but .* at https:\/\/new\.example\n.*postrider move/;
  for (const args of [SERVE, ...SENDING]) await refuses(blog, args, message);
  assert.equal((await succeeds(blog, "followers")).length, 1, "looking is still allowed");

  reconfigure(blog, "new.example", "blog.example");
  reconfigure(blog, '"federation": {', '"federation": { "username": "notes",');
  await refuses(blog, SERVE, /as "blog" at .* says "notes"/);
  assert.deepEqual(await withStore(blog, ({ history }) => history.unreached()), []);
});
