import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { makeBlog } from "../support/blog.ts";

/** A copy of a fixture site. A file given as `null` is removed. */
export function oldSite(t, kind, changes = {}) {
  const site = makeBlog(t);
  cpSync(new URL(`../fixtures/import/${kind}`, import.meta.url), site.root, { recursive: true });
  for (const [file, text] of Object.entries(changes)) {
    if (text === null) site.remove(file);
    else site.write(file, text);
  }
  return site;
}

/** Imports the site and builds it, with no warning and nothing private in the result. */
export async function moveIn(t, kind, site) {
  const blog = makeBlog(t);
  const imported = await blog.run(["import", kind, site.root]);
  assert.equal(imported.code, 0, imported.stderr);
  const built = await blog.run(["build", "--strict"]);
  assert.equal(built.code, 0, built.stdout + built.stderr);
  const dist = blog.tree();
  assert.deepEqual(
    Object.keys(dist).filter((file) => dist[file].includes("SECRET")),
    [],
  );
  return { blog, dist, report: imported.stdout + imported.stderr };
}

export async function assertSecondRunChangesNothing(blog, kind, site) {
  const before = [blog.tree("content"), blog.tree("public")];
  assert.equal((await blog.run(["import", kind, site.root])).code, 0);
  assert.deepEqual([blog.tree("content"), blog.tree("public")], before);
}

export const guidsIn = (feed) => [...feed.matchAll(/<guid[^>]*>(.*?)<\/guid>/g)].map(([, guid]) => guid);

/** Where a redirect page leads. */
export const targetOf = (page) => /http-equiv="refresh" content="0; url=([^"]*)"/.exec(page)?.[1];
