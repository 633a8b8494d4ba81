import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { snapshotOf } from "../../src/federation/publishing/snapshot.ts";
import { DAY, HOUR } from "../../src/federation/time.ts";
import { SITE, written } from "./support/builds.ts";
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

const ACCOUNTS = ["ann@a.example", "bo@b.example"];
const PARENTS = ["https://a.example/1", "https://b.example/private"];
const person = (handle) => ({ actor: `https://${handle}`, handle, url: "", inbox: handle });
const ANSWERS = new Map([
  ...ACCOUNTS.map((handle) => [`account @${handle}`, { state: "found", found: { account: person(handle) } }]),
  [`post ${PARENTS[0]}`, { state: "found", found: { account: person(ACCOUNTS[0]), object: PARENTS[0] } }],
  [`post ${PARENTS[1]}`, { state: "private" }],
]);

const note = fc.record({
  name,
  date: fc.constantFrom(START - HOUR, START - HOUR, START - 400 * DAY),
  pinned: fc.boolean(),
  mentions: fc.subarray(ACCOUNTS),
  inReplyTo: fc.constantFrom(undefined, undefined, ...PARENTS, `${SITE}posts/a/`, `${SITE}posts/b/`),
});
const noteTurns = fc.array(
  fc.record({
    notes: fc.uniqueArray(note, { selector: (one) => one.name, size: "max", maxLength: 8 }),
    answered: fc.subarray([...ANSWERS]),
    seconds: fc.constantFrom(0, 4000),
    confirm: fc.boolean(),
  }),
  { minLength: 1, maxLength: 8 },
);

/** Calls `check` with each step that is taken and the post that it is about. */
function playNotes(all, hasFollowers, check = () => {}) {
  const blog = Object.assign(timeline(), { hasFollowers });
  for (const { notes, answered, seconds, confirm } of all) {
    const posts = notes.map(({ name, date, ...more }) => written(name, date, more));
    blog.outcomes = new Map(answered);
    for (const run of [() => blog.build(posts), () => blog.wait(seconds), () => blog.run({ confirm })]) {
      run();
      for (const step of blog.plan.steps.filter(({ state }) => state === "ready")) {
        check(
          step,
          posts.find(({ source }) => source === step.entry.source),
          blog,
        );
      }
    }
  }
  return blog;
}

test("a note reaches all whom it names, or nobody if it is old, and never answers a private message", async () => {
  const check = ({ action, activity, addressing, entry }, post, blog) => {
    if (action !== "add" && action !== "edit") return;
    assert.notEqual(post.inReplyTo, PARENTS[1]);
    const named = new Set([...post.mentions, ...(post.inReplyTo === PARENTS[0] ? [ACCOUNTS[0]] : [])]);
    assert.deepEqual(
      addressing?.mentions.map(({ handle }) => handle).sort() ?? [],
      activity && entry.announcedAt ? [...named].sort() : [],
    );
    if (addressing?.inReplyTo?.startsWith("/")) assert.ok(blog.ledger.has(addressing.inReplyTo));
  };
  await fc.assert(
    fc.property(noteTurns, fc.boolean(), (all, hasFollowers) => {
      const told = new Map();
      for (const { type, entry, addressing } of playNotes(all, hasFollowers, check).sent) {
        if (type !== "Create" && type !== "Update") continue;
        const reached = new Set(
          [addressing?.mentions ?? [], addressing?.former ?? []].flat().map((one) => one.inbox),
        );
        assert.ok(reached.isSupersetOf(told.get(entry.objectPath) ?? new Set()));
        told.set(entry.objectPath, reached);
      }
    }),
    RUNS,
  );
});

test("with no followers and no confirmation, no hour has more than 5 new notes that notify", async () => {
  await fc.assert(
    fc.property(noteTurns, (all) => {
      const harmless = all.map((one) => ({ ...one, answered: [...ANSWERS], seconds: 0, confirm: false }));
      assert.ok(playNotes(harmless, false).sent.filter(({ type }) => type === "Create").length <= 5);
    }),
    RUNS,
  );
});

test("only published posts are pinned, and Add and Remove take turns", async () => {
  const check = ({ action, entry }, _, blog) => {
    if (action === "pin") assert.equal(blog.ledger.get(entry.objectPath)?.deletedAt, null);
  };
  await fc.assert(
    fc.property(noteTurns, (all) => {
      const { sent } = playNotes(all, true, check);
      for (const life of Map.groupBy(sent, ({ entry }) => entry.objectPath).values()) {
        const types = life.map(({ type }) => type[0]).join("");
        assert.match(types.replaceAll("U", ""), /^C?(AR)*A?D?$/);
      }
    }),
    RUNS,
  );
});
