import assert from "node:assert/strict";
import { test } from "node:test";
import { DAY, HOUR } from "../../src/federation/time.ts";
import { firstObjectPath } from "../../src/manifest/ids.ts";
import { written } from "../federation/support/builds.ts";
import { START, timeline } from "../federation/support/timeline.ts";

const kept = written("kept", START - HOUR);
const hintOf = (key, seed, firstKey = seed) => ({
  key,
  firstKey,
  objectPath: firstObjectPath(seed),
  paths: [],
});

/** A blog whose ledger holds `posts`, restored some days after that was backed up. */
function restoredWith(posts, { hints = [], days = 1, ...others } = {}) {
  const settings = {};
  const blog = timeline(settings);
  blog.build(posts);
  blog.now += days * DAY;
  settings.restored = { madeAt: START, at: blog.now, comparedAt: blog.now, hints, paused: [] };
  Object.assign(settings, others);
  return blog;
}

test("with no snapshot, a post that may be a renamed one is held until its id is given", () => {
  const blog = restoredWith([kept]);
  const renamed = written("renamed", START + HOUR);
  assert.deepEqual(blog.build([kept, renamed]), []);
  assert.deepEqual(blog.build([kept, { ...renamed, id: "posts/first.md" }]), []);
  assert.deepEqual(blog.run({ confirm: true }), ["Create posts/renamed.md"]);
  assert.equal(blog.entry("renamed").objectPath, firstObjectPath("posts/first.md"));
});

test("a post that was changed beyond recognition is neither deleted nor announced unasked", () => {
  const blog = restoredWith([kept, written("old", START - HOUR)], { settleSeconds: 60 });
  blog.build([kept, written("new", START + HOUR)]);
  blog.now += HOUR;
  assert.deepEqual(blog.run(), []);
  assert.deepEqual(
    blog.held().map(({ activity }) => activity),
    ["Delete", "Create"],
  );
});

test("the snapshot recognises such a post, and it is only edited", () => {
  const hints = [hintOf("posts/new.md", "posts/old.md")];
  const blog = restoredWith([kept, written("old", START - HOUR)], { hints });
  assert.deepEqual(blog.build([kept, written("new", START + HOUR)]), ["Update posts/new.md"]);
});

test("what is written or removed after the restore is not held", () => {
  const blog = restoredWith([kept, written("old", START - HOUR)]);
  blog.now += HOUR;
  assert.deepEqual(blog.build([kept, written("new", blog.now)]), [
    "Delete posts/old.md",
    "Create posts/new.md",
  ]);
});

test("a post that went out long ago is not sent again, and can still be deleted", () => {
  const blog = restoredWith([kept], { days: 100 });
  assert.deepEqual(
    blog.build([kept, written("sent", START + DAY), written("archive", START - 99 * DAY)]),
    [],
  );
  blog.now += HOUR;
  assert.deepEqual(blog.build([kept]), ["Delete posts/sent.md"]);
});

test("an id that was used up after the backup is never given again", () => {
  const key = "posts/back.md";
  const blog = restoredWith([kept], { hints: [hintOf(key, `${key}#3`, key)] });
  const ids = [1, 2].map(() => {
    blog.now += HOUR;
    blog.build([kept, written("back", blog.now)]);
    const { objectPath } = blog.entry("back");
    blog.build([kept]);
    return objectPath;
  });
  assert.deepEqual(ids, [`${key}#3`, `${key}#4`].map(firstObjectPath));
});
