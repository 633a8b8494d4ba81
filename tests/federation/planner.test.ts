import assert from "node:assert/strict";
import { test } from "node:test";
import { DAY, HOUR } from "../../src/federation/time.ts";
import { written } from "./support/builds.ts";
import { START, timeline } from "./support/timeline.ts";

const fresh = (name, more) => written(name, START - HOUR, more);
const old = (name, more) => written(name, Date.parse("2017-05-01"), more);
const many = (count, make = fresh) => Array.from({ length: count }, (_, index) => make(`p${index}`));
const [a, b] = [fresh("a"), fresh("b")];

/** Followers have these posts, and the hourly limits start from nothing. */
function having(posts, settings) {
  const blog = timeline(settings);
  blog.build(posts);
  blog.wait(60);
  blog.run({ confirm: true });
  blog.wait(3600);
  return blog;
}

test("new posts go out oldest first, and an unchanged build sends nothing", () => {
  const blog = timeline();
  assert.deepEqual(blog.build([b, a]), ["Create posts/a.md", "Create posts/b.md"]);
  assert.deepEqual(blog.build([b, a]), []);
});

test("only a dated post of the last 14 days is announced", () => {
  const posts = [
    written("edge", START - 14 * DAY),
    written("late", START - 14 * DAY - 1),
    written("undated", null),
    fresh("quiet", { announce: false }),
  ];
  assert.deepEqual(timeline().build(posts), ["Create posts/edge.md"]);
});

test("the archive sends nothing when edited or removed, and keeps its id when it returns", () => {
  const blog = having([a, ...many(40, old)]);
  const { objectPath } = blog.entry("p0");
  assert.deepEqual(blog.build([a, old("p0", { text: "typo" })]), []);
  assert.deepEqual(blog.build([a]), []);
  assert.deepEqual(blog.build([a, old("p0")]), []);
  assert.equal(blog.entry("p0").objectPath, objectPath);
  assert.equal(blog.ledger.get(objectPath).deletedAt, null);
});

test("an old post is announced on purpose once, and its edits follow", () => {
  const blog = having([old("x")]);
  assert.deepEqual(blog.run({ announce: "posts/x.md" }), ["Create posts/x.md"]);
  assert.deepEqual(blog.run({ announce: "posts/x.md" }), []);
  assert.deepEqual(blog.build([old("x", { text: "new" })]), ["Update posts/x.md"]);
});

test("a post dated today with no time is published when it appears", () => {
  const blog = timeline({ timezone: "Europe/Berlin", settleSeconds: 60 });
  const [today, yesterday] = ["2026-03-09T23:00:00Z", "2026-03-08T23:00:00Z"].map(Date.parse);
  blog.build([written("today", today), written("yesterday", yesterday), a]);
  blog.wait(60);
  const published = blog.sent.map(({ entry }) => entry.published);
  assert.deepEqual(published, [a.date, yesterday, START]);
});

test("edits within one second each get a later `updated`", () => {
  const blog = timeline();
  for (const text of ["one", "two", "three"]) blog.build([written("a", START, { text })]);
  assert.deepEqual(
    blog.sent.map(({ entry }) => entry.updated),
    [null, START + 1000, START + 2000],
  );
});

test("a new rendering of the same words is stored and not sent", () => {
  const blog = having([a]);
  const { file } = blog.entry("a");
  assert.deepEqual(blog.build([{ ...a, theme: "<hr>" }]), []);
  assert.notEqual(blog.plan.refreshed[0].file, file);
});

test("a changed profile gives one Update", () => {
  const blog = having([a]);
  assert.deepEqual(blog.build([a], { bio: "new" }), ["Update profile"]);
  assert.deepEqual(blog.wait(1), []);
});

test("a post that comes back after its Delete gets a new id and keeps its feed id", () => {
  const blog = having([a, b]);
  const first = blog.entry("a");
  assert.deepEqual(blog.build([b]), ["Delete posts/a.md"]);
  assert.deepEqual(blog.build([a, b]), []);
  assert.deepEqual(blog.run({ confirm: true }), ["Create posts/a.md"]);
  assert.notEqual(blog.entry("a").objectPath, first.objectPath);
  assert.equal(blog.entry("a").firstKey, first.firstKey);
});

test("settling", async (t) => {
  await t.test("an edit that keeps changing waits, and holds up no other", () => {
    const blog = having([a], { settleSeconds: 60 });
    const sent = ["1", "2", "3"].flatMap((text) => [...blog.build([{ ...a, text }, b]), ...blog.wait(59)]);
    assert.deepEqual(sent, ["Create posts/b.md"]);
    assert.deepEqual(blog.wait(1), ["Update posts/a.md"]);
  });

  await t.test("what is undone in time sends nothing, and leaves no credit for the next time", () => {
    const blog = having([a, b], { settleSeconds: 60 });
    for (const slip of [[a], [a], [a, b, fresh("c")], [a, { ...b, text: "oops" }], []]) {
      assert.deepEqual([blog.build(slip), blog.wait(59), blog.build([a, b]), blog.wait(60)].flat(), []);
      assert.deepEqual(blog.plan.steps, []);
    }
  });
});

test("holds", async (t) => {
  await t.test("a batch is held whole, past the hour and past 14 days, until confirmed", () => {
    const blog = timeline();
    assert.deepEqual([blog.build(many(6)), blog.wait(30 * 86400)].flat(), []);
    assert.equal(blog.run({ confirm: true }).length, 6);
  });

  await t.test("a batch that arrives over several builds is held whole too", () => {
    const blog = timeline({ settleSeconds: 60 });
    assert.deepEqual(
      [blog.build(many(3)), blog.wait(30), blog.build(many(6)), blog.wait(30), blog.wait(30)].flat(),
      [],
    );
    assert.equal(blog.held().length, 6);
  });

  await t.test("the sixth Create of an hour stays held after that hour", () => {
    const blog = timeline();
    assert.equal(blog.build(many(5)).length, 5);
    assert.deepEqual([blog.build(many(6)), blog.wait(7200)].flat(), []);
    assert.deepEqual(blog.run({ confirm: true }), ["Create posts/p5.md"]);
  });

  await t.test("3 Deletes and 20 Updates pass; one more is held, and dropped when undone", () => {
    const posts = many(21);
    const edited = (count) => posts.map((post, index) => (index < count ? { ...post, text: "new" } : post));
    assert.equal(having(posts).build(posts.slice(3)).length, 3);
    assert.equal(having(posts).build(edited(20)).length, 20);
    for (const build of [posts.slice(4), edited(21)]) {
      const blog = having(posts);
      assert.deepEqual([blog.build(build), blog.build(posts), blog.run({ confirm: true })].flat(), []);
    }
  });

  await t.test("the loss of every post is held, also when others take their place", () => {
    const blog = having([a]);
    assert.deepEqual(blog.build([]), []);
    assert.deepEqual([blog.build([b]), blog.wait(7200)].flat(), ["Create posts/b.md"]);
    assert.deepEqual(blog.run({ confirm: true }), ["Delete posts/a.md"]);
  });

  await t.test("with no followers a batch is recorded, but losing it is still held", () => {
    const blog = Object.assign(timeline(), { hasFollowers: false });
    assert.equal(blog.build(many(6)).length, 6);
    assert.deepEqual(blog.build([]), []);
    assert.equal(blog.held().length, 6);
  });

  await t.test("announcing one held post leaves the others held", () => {
    const blog = timeline();
    blog.build(many(6));
    assert.deepEqual(blog.run({ announce: "posts/p2.md" }), ["Create posts/p2.md"]);
    assert.equal(blog.held().length, 5);
  });
});

test("renames", async (t) => {
  const moved = { ...a, source: "posts/z.md", path: "/posts/z/" };
  const cases = {
    "by title and date": [{ ...moved, text: "edited" }, ["Update posts/z.md"]],
    "by URL": [{ ...moved, path: a.path, title: "Z" }, ["Update posts/z.md"]],
    "by alias": [{ ...moved, aliases: [a.path], title: "Z" }, ["Update posts/z.md"]],
    "with nothing else changed": [moved, []],
    "by an added id": [{ ...a, id: "mine", path: "/z/", title: "Z" }, ["Update posts/a.md"]],
  };
  for (const [name, [post, expected]] of Object.entries(cases)) {
    await t.test(name, () => {
      const blog = having([a, b]);
      assert.deepEqual(blog.build([post, b]), expected);
      assert.equal(blog.ledger.size, 2);
    });
  }

  await t.test("in two builds, in either order", () => {
    for (const between of [[b], [a, moved, b]]) {
      const blog = having([a, b], { settleSeconds: 60 });
      assert.deepEqual(
        [blog.build(between), blog.wait(50), blog.build([moved, b]), blog.wait(60)].flat(),
        [],
      );
      assert.deepEqual(blog.entry("z").paths, [a.path, moved.path]);
    }
  });

  await t.test("a new file with the old name is a new post, in the same build or later", () => {
    for (const between of [[a], [moved]]) {
      const blog = having([a]);
      const first = blog.entry("a");
      blog.build(between);
      assert.deepEqual(blog.build([moved, { ...a, title: "Other" }]), ["Create posts/a.md"]);
      assert.equal(blog.entry("z").objectPath, first.objectPath);
      assert.notEqual(blog.entry("a").objectPath, first.objectPath);
      assert.notEqual(blog.entry("a").firstKey, first.firstKey);
    }
  });

  await t.test("when two posts fit, nothing is sent until an alias settles it", () => {
    const blog = having([a, b]);
    const twin = { ...moved, source: "posts/y.md", path: "/posts/y/" };
    assert.deepEqual(blog.build([moved, twin, b]), []);
    assert.equal(blog.held().length, 3);
    blog.build([{ ...moved, aliases: [a.path] }, twin, b]);
    assert.deepEqual(blog.run({ confirm: true }), ["Create posts/y.md"]);
  });
});
