import assert from "node:assert/strict";
import { chmodSync, cpSync, statSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { fileURLToPath } from "node:url";
import { openStore } from "../../src/federation/store/store.ts";
import { makeBlog } from "../support/blog.ts";
import { databaseOf } from "../support/postgres.ts";

export const STORED = fileURLToPath(new URL("../fixtures/stored", import.meta.url));

/** A stored blog to work on, with the modes that git does not keep. `backup` is its backup's path. */
export function copyOfStored(t, number = "1") {
  const blog = makeBlog(t);
  cpSync(join(STORED, number), blog.root, { recursive: true });
  for (const path of ["data", "data/postrider.sqlite", "blog.backup"]) {
    chmodSync(join(blog.root, path), path === "data" ? 0o700 : 0o600);
  }
  return { ...blog, backup: join(blog.root, "blog.backup") };
}

export async function withStore({ root }, work) {
  const store = await openStore(`${root}/data`, databaseOf(root));
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

export function withSqlite({ root }, work) {
  using database = new DatabaseSync(`${root}/data/postrider.sqlite`);
  return work(database);
}

export async function succeeds(blog, ...args) {
  const { code, stdout, stderr } = await blog.run([...args, "--json"]);
  assert.equal(code, 0, stderr);
  return JSON.parse(stdout);
}

export async function refuses(blog, args, message) {
  const { code, stderr } = await blog.run(args);
  assert.match(stderr, message, args.join(" "));
  assert.equal(code, 1);
}

export const modeOf = (path) => statSync(path).mode & 0o777;
