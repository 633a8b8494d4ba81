// Slips in the content of a blog that has followers.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { lookUp, startFollowedBlog } from "../support/followed-blog.ts";
import { post } from "../support/live-blog.ts";
import { AS_SERVER } from "../support/peer/client.ts";
import { startPeer } from "../support/peer/peer.ts";
import { deliver, like, reply, undoOf } from "../support/peer/talk.ts";
import { ON_POSTGRES } from "../support/postgres.ts";
import { startSplitBlog } from "../support/split-blog.ts";
import { waitFor } from "../support/wait.ts";
import { assertHeld, clockOff, daysAgo, file, held, threadAt } from "./support.ts";

test("a post that is kept out by a slip is not deleted", async (t) => {
  const { blog, buildSends, buildSendsNothing } = await startFollowedBlog(t);
  blog.write(file("tea"), post("Tea"));
  const { id } = (await buildSends("Create")).object;

  for (const [name, slip, why] of [
    ["a mistyped year", () => blog.write(file("tea"), post("Tea", { date: "2162-03-01" })), /now scheduled/],
    ["the same in its name", () => blog.write(file("2162-03-01-tea"), "# Tea"), /now scheduled/],
    ["a stray letter", () => blog.write(file("tea"), `x${post("Tea")}`), /front matter that is damaged/],
    ["a new ending", () => blog.write("content/posts/tea.adoc", post("Tea")), /not rendered/],
  ]) {
    await t.test(name, async () => {
      blog.remove(file("tea"));
      slip();
      await buildSendsNothing();
      await assertHeld(blog, { "Delete posts/tea.md": why });
      assert.equal((await blog.request(id, { headers: AS_SERVER })).status, 200);
      for (const left of [file("2162-03-01-tea"), "content/posts/tea.adoc"].filter(blog.exists))
        blog.remove(left);
      blog.write(file("tea"), post("Tea"));
      await buildSendsNothing();
      await assertHeld(blog, {});
    });
  }

  await t.test("a sync tool's copy, and a plain one, are no second post", async () => {
    blog.write(file("tea.sync-conflict-20260301-080000-ABCDEFG"), post("Tea", {}, "Other words."));
    blog.write(file("tea-again"), post("Tea"));
    await buildSendsNothing();
    await assertHeld(blog, { "Create posts/tea-again.md": /text and the date of posts\/tea\.md/ });
    blog.remove(file("tea-again"));
  });

  await t.test(
    "but another tool's mark of a draft sends its Delete, and taking it away a Create",
    async () => {
      blog.write(file("tea"), post("Tea", { publish: false }));
      assert.equal((await buildSends("Delete")).object.id, id);
      blog.write(file("tea"), post("Tea"));
      await buildSends("Create");
    },
  );

  await t.test("a new name, URL and title at once are known by the text", async () => {
    const text = "Warm the pot, add a spoonful for each cup, and pour the water just off the boil.";
    blog.write(file("tea"), post("Tea", {}, text));
    const { object } = await buildSends("Update");
    blog.remove(file("tea"));
    blog.write(file("brewing"), post("Brewing", {}, `${text}\n\nWait.`));
    assert.equal((await buildSends("Update")).object.id, object.id);
  });

  await t.test("a new name, URL and date at once are held, until an alias joins the two", async () => {
    const date = daysAgo(1);
    blog.remove(file("brewing"));
    blog.write(file("chai"), post("Brewing", { date }));
    await buildSendsNothing();
    await assertHeld(blog, { "Delete posts/brewing.md": /same post as/, "Create posts/chai.md": /aliases/ });
    blog.write(file("chai"), post("Brewing", { date, aliases: ["/posts/brewing/"] }));
    await buildSends("Update");
  });
});

test("a visit to an old branch", async (t) => {
  const { blog, peer, alice, buildSends, buildSendsNothing } = await startFollowedBlog(t);
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=A", "-c", "user.email=a@blog.example", ...args], {
      cwd: blog.root,
      stdio: "pipe",
    });
  blog.write(file("regret"), post("Regret"));
  blog.write(file("pot"), post("Pot"));
  await blog.build();
  await peer.take(2);
  blog.remove(file("regret"));
  await buildSends("Delete");
  blog.write(file("pot"), post("Pot", {}, "Mended."));
  await buildSends("Update");
  blog.write(file("tea"), post("Tea"));
  const { id } = (await buildSends("Create")).object;
  await reply(alice, id, "<p>Lovely</p>");

  await t.test("is known by what comes back, with no git to tell", async () => {
    blog.remove(file("tea"));
    blog.write(file("regret"), post("Regret"));
    blog.write(file("pot"), post("Pot"));
    await buildSendsNothing();
    await assertHeld(blog, {
      "Delete posts/tea.md": /came back in the same build/,
      "Create posts/regret.md": /went missing in the same build/,
      "Update posts/pot.md": /an older text/,
    });
    blog.write(file("tea"), post("Tea"));
    blog.remove(file("regret"));
    blog.write(file("pot"), post("Pot", {}, "Mended."));
    await buildSendsNothing();
    await assertHeld(blog, {});
    assert.match(await threadAt(blog, "/posts/tea/"), /Lovely/);
  });

  await t.test("is known by git, when the branch only lacks a post", async () => {
    git("init", "--initial-branch=main");
    git("add", file("pot"));
    git("commit", "--message=Pot");
    git("branch", "old");
    git("add", file("tea"));
    git("commit", "--message=Tea");
    await buildSendsNothing();
    git("checkout", "old");
    await buildSendsNothing();
    await assertHeld(blog, { "Delete posts/tea.md": /another git branch/ });
    git("checkout", "main");
    await buildSendsNothing();
    assert.equal((await lookUp(blog, "/posts/tea/")).id, id);
  });

  await t.test("and a removal on the same branch is still sent", async () => {
    git("rm", file("pot"));
    git("commit", "--message=No pot");
    await buildSends("Delete");
  });
});

test("a post that returns after its Delete has its replies and likes, held or sent", async (t) => {
  const { blog, peer, alice, buildSends, buildSendsNothing } = await startFollowedBlog(t);
  blog.write(file("tea"), post("Tea"));
  const { id } = (await buildSends("Create")).object;
  await reply(alice, (await reply(alice, id, "<p>First</p>")).id, "<p>Nested</p>");
  const liked = await like(alice, id);
  blog.remove(file("tea"));
  await buildSends("Delete");
  const conversation = async () =>
    JSON.parse((await blog.request("/ap/snapshot.json")).body).posts.find(({ key }) =>
      key.endsWith("2026/tea.md"),
    ).conversation;

  blog.write(file("2026/tea"), post("Tea"));
  await buildSendsNothing();
  await assertHeld(blog, { "Create posts/2026/tea.md": /come back with a text that it had before/ });
  assert.match(await threadAt(blog, "/posts/tea/"), /First.*Nested/s);
  assert.equal((await conversation()).likes, 1);

  await blog.command("publish", "--confirm", "tea");
  assert.notEqual((await peer.next("Create")).object.id, id);
  await reply(alice, id, "<p>Late</p>");
  assert.deepEqual((await threadAt(blog, "/posts/tea/")).match(/First|Nested|Late/g).sort(), [
    "First",
    "Late",
    "Nested",
  ]);
  assert.equal((await conversation()).likes, 1);
  await deliver(alice, undoOf(alice, liked));
  assert.equal((await conversation()).likes, 0);

  await t.test("but another post under its name has none", async () => {
    blog.remove(file("2026/tea"));
    await buildSends("Delete");
    blog.write(file("2026/tea"), post("Another", { date: daysAgo(1) }));
    await buildSends("Create");
    assert.equal(await conversation(), undefined);
  });
});

test("an archive that moves", async (t) => {
  const old = (n) => post(`Old ${n}`, { date: `201${n}-03-01` });
  const files = Object.fromEntries([1, 2, 3].map((n) => [file(`old-${n}`), old(n)]));
  const { blog, alice, buildSendsNothing } = await startFollowedBlog(t, { files });
  const { id } = await lookUp(blog, "/posts/old-1/");
  await reply(alice, id, "<p>Still good</p>");
  const feedIds = () => JSON.parse(blog.read("dist/feed.json")).items.map((item) => item.id);
  const before = feedIds();
  await blog.command("pull");

  await t.test("out for one build and back in year folders keeps its ids and replies", async () => {
    for (const name of Object.keys(files)) blog.remove(name);
    await buildSendsNothing();
    for (const n of [1, 2, 3]) blog.write(file(`201${n}/old-${n}`), old(n));
    await buildSendsNothing();
    assert.equal((await lookUp(blog, "/posts/old-1/")).id, id);
    assert.match(await threadAt(blog, "/posts/old-1/"), /Still good/);
  });

  await t.test("to other names and a new permalink in one build keeps its feed ids", async () => {
    for (const n of [1, 2, 3]) blog.rename(file(`201${n}/old-${n}`), file(`201${n}/03/entry-${n}`));
    blog.configure({ permalink: "/:year/:slug/" });
    await buildSendsNothing();
    assert.deepEqual(feedIds(), before);
    assert.match(blog.read("dist/2011/entry-1/index.html"), /Still good/);
    assert.match(blog.read("dist/posts/old-1/index.html"), /2011\/entry-1/);
  });
});

test("feed ids outlast year folders and a new permalink beside a server, with no pull", {
  skip: ON_POSTGRES && "there is no data/",
}, async (t) => {
  const { blog, buildSendsNothing } = await startFollowedBlog(t, {
    files: { [file("old")]: post("Old", { date: "2011-03-01" }) },
  });
  const feedIds = () => JSON.parse(blog.read("dist/feed.json")).items.map((item) => item.id);
  const before = feedIds();
  await waitFor("the server's record", () => blog.exists("data/recovery.json"));
  blog.rename(file("old"), file("2011/old"));
  blog.configure({ permalink: "/:year/:slug/" });
  await buildSendsNothing();
  assert.deepEqual(feedIds(), before);
});

test("wrong dates and clocks", async (t) => {
  const { blog, peer, buildSends, buildSendsNothing } = await startFollowedBlog(t);

  await t.test("a post that had last year's date goes out with the corrected one", async () => {
    blog.write(file("tea"), post("Tea", { date: daysAgo(366) }));
    await buildSendsNothing();
    const date = daysAgo(1).replace(/\.\d+/, "");
    blog.write(file("tea"), post("Tea", { date }));
    await buildSendsNothing();
    assert.match(
      await blog.command("status"),
      /posts\/tea\.md: it was more than 14 days old when first seen/,
    );
    await blog.command("publish", "tea");
    const { object } = await peer.next("Create");
    assert.deepEqual([object.published, object.updated], [date, undefined]);
  });

  await t.test(
    "after one build with a fast clock, publishing goes on, and nothing is announced early",
    async () => {
      blog.write(file("launch"), post("Launch", { date: daysAgo(-0.2) }));
      blog.write(file("pot"), post("Pot"));
      assert.equal((await blog.run(["build"], clockOff(9))).code, 0);
      assert.equal((await peer.next("Create")).object.name, "Pot");
      assert.match(
        await blog.command("plan"),
        /launch\.md: it was built before its date, so a clock is wrong/,
      );
      blog.write(file("cup"), post("Cup"));
      assert.equal((await buildSends("Create")).object.name, "Cup");
    },
  );

  await t.test("a build with a slow clock deletes nothing, and the error names the clock", async () => {
    await blog.run(["build"], clockOff(-9));
    assert.match((await blog.run(["plan"])).stderr, /check the clock/);
    await buildSendsNothing();
  });
});

test("with a fixed SOURCE_DATE_EPOCH, an earlier build on the static host deletes nothing", async (t) => {
  const blog = await startSplitBlog(t, { files: { [file("a")]: post("A", { date: "2020-01-01" }) } });
  async function upload() {
    assert.equal((await blog.author.run(["build"], { SOURCE_DATE_EPOCH: "1" })).code, 0);
    blog.site.upload(join(blog.author.root, "dist"));
  }
  await upload();
  const peer = await startPeer(t, blog);
  await peer.follow(peer.addActor("alice"));
  async function deploy(name) {
    if (name) blog.author.write(file(name), post(name));
    await upload();
    return peer.next(name ? "Create" : "Delete");
  }
  await deploy("tea");
  cpSync(join(blog.author.root, "dist"), join(blog.author.root, "earlier"), { recursive: true });
  await deploy("pot");
  blog.site.upload(join(blog.author.root, "earlier"));
  await blog.server.logged(/Held .*SOURCE_DATE_EPOCH.*pot\.md/);

  blog.author.remove(file("tea"));
  assert.equal(
    (await deploy()).object.id,
    (await blog.report("status")).posts.find(({ title }) => title === "tea").id,
  );
});

test("the Undo of a Follow that a later one replaced ends nothing", async (t) => {
  const { blog, peer } = await startFollowedBlog(t);
  const bob = peer.addActor("bob");
  const follows = [bob.activity("mastodon-follow"), bob.activity("mastodon-follow")];
  for (const follow of follows) {
    await deliver(bob, follow);
    await peer.next("Accept");
  }
  for (const [index, follow] of follows.entries()) {
    await deliver(bob, undoOf(bob, follow));
    assert.equal((await blog.report("followers")).length, 2 - index);
  }
});

test("--confirm and --quietly act on some or all of what is held", async (t) => {
  const { blog, peer, buildSendsNothing } = await startFollowedBlog(t);
  for (const n of [1, 2, 3, 4, 5, 6]) blog.write(file(`p${n}`), post(`P${n}`, { pinned: n === 3 }));
  await buildSendsNothing();
  assert.match((await blog.run(["publish", "p1", "p2"])).stderr, /only one post/);
  assert.match((await blog.run(["publish", "--confirm", "p1", "p9"])).stderr, /no post "p9"/);

  assert.match(
    await blog.command("publish", "--confirm", "p1", "/posts/p2/", "sentinel"),
    /Nothing is held of posts\/sentinel/,
  );
  assert.deepEqual((await peer.take(2)).map(({ object }) => object.name).sort(), ["P1", "P2"]);
  await blog.command("publish", "--quietly", "p3");
  assert.equal(Object.keys(await held(blog)).length, 3);

  blog.write(file("p1"), post("P1", { date: "2162-01-01" }));
  await buildSendsNothing();
  assert.match(await blog.command("publish", "--quietly"), /A Delete cannot be recorded quietly/);
  await assertHeld(blog, { "Delete posts/p1.md": /scheduled/ });
  assert.equal((await blog.report("status")).passedOver.length, 4);
  await blog.command("publish", "--confirm", "p1");
  await peer.next("Delete");

  await t.test("a named edit is recorded before it has settled, and is served", async () => {
    blog.configure({ federation: { settleSeconds: 3600 } });
    await blog.restart();
    blog.write(file("p2"), post("P2", {}, "A typo is mended."));
    await blog.build();
    await blog.command("publish", "--quietly", "p2");
    assert.match((await lookUp(blog, "/posts/p2/")).content, /typo is mended/);
    assert.deepEqual((await blog.report("plan")).steps, []);
    await peer.follow(peer.addActor("amir"));
  });
});

test("a post that is rewritten as MDX or Org stays the same post", async (t) => {
  const { blog, buildSends } = await startFollowedBlog(t);
  blog.write(file("tea"), post("Tea"));
  const { id } = (await buildSends("Create")).object;
  blog.remove(file("tea"));
  blog.write("content/posts/tea.mdx", post("Tea", {}, "With <b>tags</b>."));
  assert.equal((await buildSends("Update")).object.id, id);
  blog.remove("content/posts/tea.mdx");
  blog.write("content/posts/tea.org", `#+title: Tea\n#+date: ${daysAgo(0)}\nWith /stars/.`);
  assert.equal((await buildSends("Update")).object.id, id);
});
