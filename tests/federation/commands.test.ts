import assert from "node:assert/strict";
import { test } from "node:test";
import { DAY } from "../../src/federation/time.ts";
import { makeBlog } from "../support/blog.ts";
import { writeBuild, written } from "./support/builds.ts";
import { follower, storedBlog } from "./support/stored.ts";

const [a, b] = [written("a", Date.now()), written("b", Date.now())];
const old = written("old", Date.now() - 100 * DAY);

/** Nothing is delivered in these tests, since no server runs. */
async function followed(t, federation) {
  const blog = await storedBlog(t, federation);
  await blog.store.followers.save(follower("http://one.example", "alice"));
  const json = async (...args) => {
    const { code, stdout, stderr } = await blog.run([...args, "--json"]);
    assert.equal(code, 0, stderr);
    return JSON.parse(stdout);
  };
  const queued = async () =>
    (await blog.store.history.tallies()).map((row) => `${row.type} ${row.state} ${row.count}`);
  return { ...blog, json, queued };
}

test("commands that only look make no data/ and do not load Fedify", async (t) => {
  const blog = makeBlog(t, {
    "no-fedify.mjs": `import { registerHooks } from "node:module";
      registerHooks({ resolve(name, context, next) {
        if (name.startsWith("@fedify")) throw new Error("loaded " + name);
        return next(name, context);
      } });`,
  });
  writeBuild(blog.root, [a]);
  for (const command of ["plan", "status", "followers"]) {
    const { code, stderr } = await blog.run([command], {
      NODE_OPTIONS: `--import ${blog.root}/no-fedify.mjs`,
    });
    assert.equal(code, 0, stderr);
  }
  assert.equal((await blog.run(["pull"], { POSTRIDER_DATABASE_URL: "" })).code, 1);
  assert.equal(blog.exists("data"), false);
});

test("publishers that start together on a new blog publish once", async (t) => {
  const blog = makeBlog(t, { "postrider.config.mjs": "export default { federation: { settleSeconds: 0 } }" });
  writeBuild(blog.root, [a]);
  const runs = await Promise.all([1, 2, 3, 4].map(() => blog.run(["publish", "--json"])));
  assert.deepEqual(
    runs.map(({ stderr }) => stderr),
    ["", "", "", ""],
  );
  assert.equal(runs.flatMap(({ stdout }) => JSON.parse(stdout).steps).length, 1);
});

test("with no server, publish queues, and the wait for settling goes on between runs", async (t) => {
  const blog = await followed(t, { settleSeconds: 3600 });
  writeBuild(blog.root, [a, old]);
  const first = await blog.json("publish");
  assert.deepEqual((await blog.json("plan")).steps, first.steps);
  assert.deepEqual(await blog.queued(), []);

  assert.match((await blog.run(["publish", "old"])).stdout, /queued for 1 inbox[\s\S]*when it next starts/);
  assert.match((await blog.run(["publish", "content/posts/old.md"])).stdout, /announced before/);
  assert.match((await blog.run(["publish", "odl"])).stderr, /did you mean "old"/);
  assert.deepEqual(await blog.queued(), ["Create waiting 1"]);
});

test("a Delete withdraws a Create that still waits", async (t) => {
  const blog = await followed(t);
  for (const posts of [[a, old], [old]]) {
    writeBuild(blog.root, posts);
    await blog.json("publish");
  }
  assert.deepEqual(await blog.queued(), ["Create cancelled 1", "Delete waiting 1"]);
});

test("the edit of an old post does not go to those who followed later", async (t) => {
  const blog = await followed(t);
  writeBuild(blog.root, [old]);
  await blog.json("publish", "old");
  await blog.store.followers.save(follower("http://two.example", "bob", { followedAt: Date.now() }));
  writeBuild(blog.root, [{ ...old, text: "typo" }]);
  await blog.json("publish");
  assert.deepEqual(await blog.queued(), ["Create waiting 1", "Update waiting 1"]);
});

test("status prints the lines that make a rename permanent, until they are there", async (t) => {
  const blog = await followed(t);
  writeBuild(blog.root, [a]);
  await blog.json("publish");
  const moved = { ...a, source: b.source, path: b.path };
  writeBuild(blog.root, [moved]);
  assert.match(
    (await blog.run(["status"])).stdout,
    /^ {2}id: "posts\/a.md"\n {2}aliases: \["\/posts\/a\/"\]$/m,
  );
  await blog.json("pull");
  const [{ key, firstKey, paths }] = JSON.parse(blog.read("data/snapshot.json")).posts;
  assert.deepEqual([key, firstKey, paths], [b.source, a.source, [a.path, b.path]]);

  writeBuild(blog.root, [{ ...moved, id: a.source, aliases: [a.path] }]);
  const status = await blog.json("status");
  assert.deepEqual([status.pending, status.posts[0].frontMatter], [[], []]);
});

test("a follower's name cannot control the terminal", async (t) => {
  const blog = await followed(t);
  const name = "\u001b[2J\u009b\u202e";
  await blog.store.followers.save(follower("http://two.example", "eve", { name }));
  for (const args of [[], ["--json"]]) {
    const { stdout } = await blog.run(["followers", ...args]);
    assert.ok(
      stdout.includes("@eve") && !["\u001b", "\u009b", "\u202e"].some((control) => stdout.includes(control)),
    );
  }
  assert.equal((await blog.json("followers"))[1].name, name);
});
