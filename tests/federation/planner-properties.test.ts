import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { snapshotOf } from "../../src/federation/publishing/snapshot.ts";
import { DAY, HOUR } from "../../src/federation/time.ts";
import { written } from "./support/builds.ts";
import { START, timeline } from "./support/timeline.ts";

const RUNS = { seed: 20260310, numRuns: 300 };

// Few names, titles and dates, so that posts often collide.
const name = fc.constantFrom(..."abcdefgh");
const post = fc.record({
  file: name,
  slug: name,
  title: fc.constantFrom(..."ABCDE"),
  text: fc.constantFrom("x", "y"),
  date: fc.constantFrom(START - HOUR, START - 2 * HOUR, START - 400 * DAY, null),
});
const build = fc
  .uniqueArray(post, { comparator: (a, b) => a.file === b.file || a.slug === b.slug, maxLength: 8 })
  .map((posts) =>
    posts.map(({ file, slug, date, ...rest }) => written(file, date, { path: `/${slug}/`, ...rest })),
  );
const turn = fc.record({ build, seconds: fc.constantFrom(0, 30, 60, 4000), confirm: fc.boolean() });
const turns = fc.array(turn, { minLength: 1, maxLength: 15 });

function play(all, settleSeconds, afterEach = () => {}) {
  const blog = timeline({ settleSeconds });
  for (const { build, seconds, confirm } of all) {
    blog.build(build);
    blog.wait(seconds);
    blog.run({ confirm });
    afterEach(blog);
  }
  return blog;
}

test("each id gets one Create, then Updates with rising dates, then at most one Delete", async () => {
  await fc.assert(
    fc.property(turns, fc.constantFrom(0, 60), (all, settleSeconds) => {
      for (const life of Map.groupBy(
        play(all, settleSeconds).sent,
        ({ entry }) => entry.objectPath,
      ).values()) {
        assert.match(life.map(({ type }) => type[0]).join(""), /^CU*D?$/);
        const { published, date } = life[0].entry;
        assert.ok(date > START - 14 * DAY);
        let last = published;
        for (const { type, entry } of life) {
          assert.equal(entry.published, published);
          if (type !== "Update") continue;
          assert.ok(entry.updated > last && entry.updated % 1000 === 0);
          last = entry.updated;
        }
      }
    }),
    RUNS,
  );
});

test("without a confirmation, no hour has more than its limit", async () => {
  await fc.assert(
    fc.property(turns, (all) => {
      const { sent } = play(
        all.map((one) => ({ ...one, confirm: false })),
        0,
      );
      for (const { type, at } of sent) {
        const inHour = sent.filter((other) => other.type === type && other.at <= at && other.at > at - HOUR);
        assert.ok(inHour.length <= { Create: 5, Delete: 3, Update: 20 }[type]);
      }
    }),
    RUNS,
  );
});

test("once all is confirmed, the ledger holds exactly the build, and nothing is left to do", async () => {
  await fc.assert(
    fc.property(turns, (all) => {
      const blog = play(all, 60);
      // Confirming part of an ambiguous rename can turn the rest into an edit, which settles anew.
      for (let round = 0; round < 2; round++) {
        blog.wait(60);
        blog.run({ confirm: true });
      }
      blog.run();
      assert.deepEqual([blog.plan.steps, blog.plan.refreshed], [[], []]);
      const live = [...blog.ledger.values()].filter((entry) => entry.deletedAt === null);
      const names = (posts) => posts.map(({ source, path }) => source + path).sort();
      assert.deepEqual(names(live), names(all.at(-1).build));
    }),
    RUNS,
  );
});

test("no two posts share an object id or a feed id, and the snapshot names the ids that are served", async () => {
  const check = (blog) => {
    blog.run();
    const { listings } = blog.plan;
    const { posts } = snapshotOf({ ledger: [...blog.ledger.values()], listings });
    for (const field of ["objectPath", "firstKey"]) {
      assert.equal(new Set(listings.map(({ entry }) => entry[field])).size, listings.length);
    }
    for (const { post, entry } of listings) {
      assert.equal(posts.find(({ key }) => key === post.key).objectPath, entry.objectPath);
    }
  };
  await fc.assert(
    fc.property(turns, (all) => void play(all, 60, check)),
    RUNS,
  );
});

test("moving and swapping files and slugs never sends anything", async () => {
  const names = fc.shuffledSubarray([..."abcdefgh"], { minLength: 4, maxLength: 4 });
  await fc.assert(
    fc.property(fc.array(fc.tuple(names, names), { minLength: 2 }), (layouts) => {
      const blog = timeline();
      for (const [files, slugs] of layouts) {
        blog.build(
          files.map((file, n) => written(file, START, { path: `/${slugs[n]}/`, title: `T${n}`, text: "" })),
        );
        assert.deepEqual(blog.held(), []);
      }
      assert.deepEqual(
        blog.sent.map(({ type }) => type),
        Array(4).fill("Create"),
      );
    }),
    RUNS,
  );
});
