import assert from "node:assert/strict";
import { chmodSync, cpSync, readdirSync } from "node:fs";
import { DatabaseSync } from "node:sqlite";
import { test } from "node:test";
import { backUpBlog } from "../../src/federation/backup/back-up.ts";
import { encodeBackup } from "../../src/federation/backup/format.ts";
import { restoreBlog } from "../../src/federation/backup/restore.ts";
import { dump } from "../../src/federation/store/backup/dump.ts";
import { withDatabaseAsItIs } from "../../src/federation/store/backup/open.ts";
import { applyMigrations } from "../../src/federation/store/migrations.ts";
import { follower } from "../federation/support/stored.ts";
import { makeBlog } from "../support/blog.ts";
import { freshDatabase, psql, useDatabase } from "../support/postgres.ts";
import { copyOfStored, modeOf, withSqlite, withStore } from "./support.ts";

delete process.env.POSTRIDER_DATABASE_URL;

/** An empty blog on one kind of database. Until the test ends, calls in this process use that database. */
async function emptyBlog(t, kind = "SQLite") {
  const blog = makeBlog(t);
  const url = kind === "SQLite" ? "" : await freshDatabase();
  useDatabase(blog.root, url);
  process.env.POSTRIDER_DATABASE_URL = url;
  t.after(() => delete process.env.POSTRIDER_DATABASE_URL);
  return { ...blog, url, backup: `${blog.root}/blog.backup` };
}

/** Every row of every table as SQLite itself lists them, less what a restore is meant to change. */
function everything(blog) {
  return withSqlite(blog, (database) => {
    const tables = database.prepare("select name from sqlite_master where type = 'table' order by 1").all();
    return tables.map(({ name }) => {
      const rows = database.prepare(`select * from ${name}`).all();
      const kept = rows
        .filter(
          (row) =>
            !["restored", "restoredReplies", "copy", "conversationStamp", "sharedStamp"].includes(row.name),
        )
        .map((row) => (row.state === "waiting" ? { ...row, due_at: 0, reason: "" } : row));
      return [name, kept.map((row) => JSON.stringify(row)).sort()];
    });
  });
}

/** The parts of a backup under a sound checksum. */
const backupOf = async (schema, parts) =>
  (await Array.fromAsync(encodeBackup({ schema, madeAt: 0, parts }))).join("");
const partsIn = (text) =>
  text
    .trim()
    .split("\n")
    .slice(1, -1)
    .map((line) => JSON.parse(line));

test("every row of every table goes from SQLite to PostgreSQL and back", async (t) => {
  const first = copyOfStored(t);
  await withStore(first, (store) =>
    store.transaction(async ({ followers }) => {
      const name = 'line\nbreaks\r\u2028 "quotes" \\ 🍵 ';
      for (let index = 0; index < 450; index++)
        await followers.save(follower("https://a.example", `f${index}`, { name }));
    }),
  );
  // A row for each table that has none, so that one which a later migration adds is compared too.
  withSqlite(first, (database) => {
    for (const { name } of database.prepare("select name from sqlite_master where type = 'table'").all()) {
      const ones = database
        .prepare(`pragma table_info(${name})`)
        .all()
        .map(() => "'1'");
      database.exec(`insert into ${name} select ${ones} where not exists (select * from ${name})`);
    }
  });
  await backUpBlog(first.root, `${first.root}/new.backup`);
  const second = await emptyBlog(t, "PostgreSQL");
  psql(second.url, "create table of_another_program (secret text)");
  await restoreBlog(second.root, `${first.root}/new.backup`);
  await backUpBlog(second.root, second.backup);
  const third = await emptyBlog(t);
  assert.equal((await restoreBlog(third.root, second.backup)).followers, 451);
  assert.deepEqual(everything(third), everything(first));
});

for (const kind of ["SQLite", "PostgreSQL"]) {
  test(`${kind}: a backup is of one moment, and writers do not wait for it`, async (t) => {
    const blog = await emptyBlog(t, kind);
    const written = await withStore(blog, async (store) => {
      await store.followers.save(follower("https://a.example", "early"));
      return withDatabaseAsItIs(`${blog.root}/data`, (db) =>
        dump(db, async ({ parts }) => {
          await store.transaction(({ followers }) => followers.save(follower("https://a.example", "late")));
          return JSON.stringify(await Array.fromAsync(parts));
        }),
      );
    });
    assert.deepEqual([written.includes("@early"), written.includes("@late")], [true, false]);
  });

  test(`${kind}: restore is all or nothing, takes empty tables, and never overwrites`, async (t) => {
    const stored = copyOfStored(t);
    const blog = await emptyBlog(t, kind);
    const parts = partsIn(stored.read("blog.backup"));
    // The last table's row twice, which only the database can object to.
    const last = parts.findLastIndex(Array.isArray);
    blog.write("twice", await backupOf(5, parts.toSpliced(last, 0, parts[last])));
    await withStore(blog, () => {});
    await assert.rejects(restoreBlog(blog.root, `${blog.root}/twice`), /unique/i);
    assert.equal(await withStore(blog, ({ followers }) => followers.count()), 0);

    await restoreBlog(blog.root, stored.backup);
    await withStore(blog, ({ followers }) => followers.save(follower("https://a.example", "newer")));
    await assert.rejects(restoreBlog(blog.root, stored.backup), {
      message: /holds data/,
      fix: /stop the server/,
    });
    assert.equal(await withStore(blog, ({ followers }) => followers.count()), 2);
  });

  test(`${kind}: an older database is backed up as it is, and migrated when restored`, async (t) => {
    const old = await emptyBlog(t);
    await withDatabaseAsItIs(`${old.root}/data`, async (db) => {
      await applyMigrations(db, 1);
      await db
        .insertInto("followers")
        .values(follower("https://a.example", "old", { publicKeys: "[]" }))
        .execute();
    });
    const before = old.tree("data");
    await backUpBlog(old.root, old.backup);
    assert.deepEqual(old.tree("data"), before);
    const blog = await emptyBlog(t, kind);
    await restoreBlog(blog.root, old.backup);
    // The third migration works these out from the followers.
    assert.deepEqual(
      (await withStore(blog, (store) => store.followerCounts.list())).map(({ count }) => count),
      [1],
    );
  });
}

test("a cut, damaged, newer or foreign file is refused, and makes no database", async (t) => {
  const text = copyOfStored(t).read("blog.backup");
  const blog = await emptyBlog(t);
  const cases = [
    ["", /not a Postrider backup/],
    ["SQLite format 3\0".repeat(9000), /not a Postrider backup/],
    [text.slice(0, text.length / 2), /cut short/],
    [text.slice(0, text.lastIndexOf('{"sha256')), /cut short/],
    [text.replace("spam.example", "spam.exemple"), /checksum does not match/],
    [text + text, /damaged/],
    [text.replace('"version":1', '"version":2'), /backup format 2/],
    [await backupOf(999, []), /version 999/],
    [await backupOf(5, []), /missing or does not fit/],
    [await backupOf(5, [{ table: "other", columns: [] }]), /"other"/],
  ];
  for (const [content, message] of cases) {
    blog.write("blog.backup", content);
    await assert.rejects(restoreBlog(blog.root, blog.backup), { message, fix: /nothing was changed/ });
    assert.deepEqual(readdirSync(blog.root), ["blog.backup"]);
  }
  blog.write("blog.backup", `\uFEFF${text.replaceAll("\n", "\r\n")}\r\n`);
  assert.equal((await restoreBlog(blog.root, blog.backup)).followers, 1, "as Windows may save it");
});

test("a backup is its owner's alone, replaces nothing, and is never put where it would be published", async (t) => {
  const blog = copyOfStored(t);
  const before = blog.tree(".");
  await assert.rejects(backUpBlog(blog.root, blog.backup), /exists already/);
  await assert.rejects(backUpBlog(blog.root, `${blog.root}/public/a`), /could be published/);
  await assert.rejects(backUpBlog(blog.root, `${blog.root}/nowhere/a`), /folder does not exist/);
  await assert.rejects(backUpBlog(makeBlog(t).root, `${blog.root}/a`), /no account/);
  assert.deepEqual(blog.tree("."), before);
  const umask = process.umask(0);
  await backUpBlog(blog.root, `${blog.root}/out`).finally(() => process.umask(umask));
  assert.equal(modeOf(`${blog.root}/out`), 0o600);
  assert.deepEqual(
    readdirSync(blog.root).filter((name) => name.startsWith("out")),
    ["out"],
  );
});

test("loose modes are mended, with a warning", async (t) => {
  const blog = copyOfStored(t);
  using running = new DatabaseSync(`${blog.root}/data/postrider.sqlite`);
  running.exec("update schema_version set version = version");
  const paths = ["", "/postrider.sqlite", "/postrider.sqlite-wal", "/postrider.sqlite-shm"].map(
    (name) => `${blog.root}/data${name}`,
  );
  for (const path of paths) chmodSync(path, modeOf(path) | 0o044);
  const { stderr } = await blog.run(["followers"]);
  assert.equal(stderr.match(/was open to other users/g).length, 4);
  assert.deepEqual(paths.map(modeOf), [0o700, 0o600, 0o600, 0o600]);
});

test("a newer database that was left with its log keeps its bytes", async (t) => {
  const [newer, blog] = [copyOfStored(t), makeBlog(t)];
  withSqlite(newer, (database) => {
    database.exec("update schema_version set version = 999");
    cpSync(`${newer.root}/data`, `${blog.root}/data`, { recursive: true });
  });
  // SQLite's index of the log, which holds no data.
  const bytes = () => ({ ...blog.tree("data"), "postrider.sqlite-shm": "" });
  const before = bytes();
  await assert.rejects(
    withStore(blog, () => {}),
    /version 999/,
  );
  assert.deepEqual(bytes(), before);
});
