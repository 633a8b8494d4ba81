// A database that is lost, replaced, copied or older than it should be.
import assert from "node:assert/strict";
import { copyFileSync, cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { copyOfStored, refuses, succeeds } from "../backup/support.ts";
import { makeBlog } from "../support/blog.ts";
import { lookUp, startFollowedBlog } from "../support/followed-blog.ts";
import { rawRequest } from "../support/http.ts";
import { post, startBlog } from "../support/live-blog.ts";
import { AS_SERVER } from "../support/peer/client.ts";
import { deleteOf, deliver, reply } from "../support/peer/talk.ts";
import { freshDatabase, psql } from "../support/postgres.ts";
import { serve } from "../support/serve.ts";
import { waitFor } from "../support/wait.ts";
import { assertHeld, file, threadAt } from "./support.ts";

const DATABASE = "data/postrider.sqlite";

const healthIs = (blog, status) =>
  waitFor(`health to answer ${status}`, async () => (await blog.request("/ap/health")).status === status);

/** Another folder with the blog's config and content, and these other parts of it. */
function laptopOf(t, blog, parts = []) {
  const laptop = makeBlog(t);
  for (const name of ["content", "postrider.config.mjs", ...parts]) {
    cpSync(join(blog.root, name), join(laptop.root, name), { recursive: true });
  }
  return laptop;
}

function removeDatabase(blog) {
  for (const name of readdirSync(join(blog.root, "data")))
    if (name.startsWith("postrider.sqlite")) blog.remove(`data/${name}`);
}

test("when data/ is deleted under a running server, nothing is taken and lost", async (t) => {
  const { blog, peer, buildSendsNothing } = await startFollowedBlog(t);
  const bob = peer.addActor("bob");
  blog.remove("data");
  assert.equal(await bob.send(bob.activity("mastodon-follow")), 503);
  await healthIs(blog, 503);
  assert.equal((await blog.request(blog.actorId, { headers: AS_SERVER })).status, 503);
  assert.equal((await blog.request("/posts/sentinel/")).status, 200);

  const [, rescued] = await blog.server.logged(/Saved the database as \S+(data\/rescued\S+\.sqlite)/);
  await blog.server.stop();
  await refuses(blog, ["serve", "--port", "0"], /rename .*rescued.* to postrider\.sqlite/);
  blog.rename(rescued, DATABASE);
  await blog.start();
  await buildSendsNothing();
});

test("a database that is replaced fails the health route", async (t) => {
  const other = join(copyOfStored(t).root, DATABASE);
  await t.test("by a file that is moved there, until its own is back", async (t) => {
    const blog = await startBlog(t);
    blog.rename(DATABASE, "data/ours");
    copyFileSync(other, join(blog.root, DATABASE));
    await healthIs(blog, 503);
    blog.rename("data/ours", DATABASE);
    await healthIs(blog, 200);
  });
  await t.test("by a file that is copied over it", async (t) => {
    const { blog } = await startFollowedBlog(t);
    copyFileSync(other, join(blog.root, DATABASE));
    await healthIs(blog, 503);
  });
  await t.test("or emptied, on PostgreSQL", async (t) => {
    const database = await freshDatabase();
    const { blog } = await startFollowedBlog(t, { database });
    psql(database, "truncate settings, followers");
    await healthIs(blog, 503);
  });
});

test("no new key is made where an earlier account is known, without --new-account", async (t) => {
  const blog = await startBlog(t);
  await blog.command("pull");
  await blog.stop();
  removeDatabase(blog);
  for (const args of [["serve", "--port", "0"], ["publish"], ["followers"], ["block", "spam.example"]]) {
    await refuses(blog, args, /data\/snapshot\.json shows that this blog has an account.*--new-account/s);
  }
  assert.equal(blog.exists(DATABASE), false);
  const { port } = await serve(t, blog.root, ["--port", "0", "--new-account"]);
  assert.equal((await rawRequest(port, "/ap/actor", { headers: AS_SERVER })).status, 200);
});

test("on the laptop of a blog whose server is elsewhere", async (t) => {
  const { blog, peer, alice, buildSendsNothing } = await startFollowedBlog(t);
  await reply(alice, (await lookUp(blog, "/posts/sentinel/")).id, "<p>Lovely</p>");

  async function getsTheServersFacts(laptop) {
    const server = await serve(t, laptop.root, ["--port", "0", "--watch"]);
    assert.match(server.log, /only the pages are served here/);
    const { from, replies } = await succeeds(laptop, "pull");
    assert.deepEqual([from, replies], [blog.origin, 1]);
    await waitFor("the reply", async () =>
      (await rawRequest(server.port, "/posts/sentinel/")).body.includes("Lovely"),
    );
    for (const command of ["followers", "plan", "status"])
      await refuses(laptop, [command], /run this on the server/);
    await server.stop();
  }

  await t.test("`npm start` makes no account, and commands give the server's facts or none", async (t) => {
    const laptop = laptopOf(t, blog);
    await getsTheServersFacts(laptop);
    assert.equal(laptop.exists(DATABASE), false);
  });

  await t.test("also with a database left from trying the blog out", async (t) => {
    const trial = await startBlog(t);
    await trial.stop();
    const laptop = laptopOf(t, blog);
    cpSync(join(trial.root, "data"), join(laptop.root, "data"), { recursive: true });
    await getsTheServersFacts(laptop);
  });

  for (const how of ["restored from a backup", "copied as files"]) {
    await t.test(`a database that was ${how} sends followers nothing`, async (t) => {
      const laptop = laptopOf(t, blog, how.includes("files") ? ["data"] : []);
      if (how.includes("backup")) {
        await blog.command("backup", join(laptop.root, "blog.backup"));
        await succeeds(laptop, "restore", join(laptop.root, "blog.backup"));
      }
      laptop.write(file("other"), post("Other", { date: "2020-01-01" }));
      const server = await serve(t, laptop.root, ["--port", "0", "--watch"]);
      laptop.remove(file("sentinel"));
      await server.logged(/Held .*another server answers.*sentinel/);
      const { steps } = await succeeds(laptop, "publish", "--confirm");
      assert.deepEqual(
        steps.map(({ type, state }) => [type, state]),
        [["Delete", "held"]],
      );
      await succeeds(laptop, "followers", "remove", alice.id);
      assert.match((await laptop.run(["status"])).stdout, /Nothing is sent to followers/);
      await buildSendsNothing();
      await peer.follow(peer.addActor(how.split(" ")[0]));
    });
  }
});

test("after an older backup is restored", async (t) => {
  const { blog, peer, alice } = await startFollowedBlog(t);
  const { id: topic } = await lookUp(blog, "/posts/sentinel/");
  const [, hidden, deleted] = [
    await reply(alice, topic, "<p>Kept</p>"),
    await reply(alice, topic, "<p>Rude</p>"),
    await reply(alice, topic, "<p>Regretted</p>"),
  ];
  await blog.command("backup", join(blog.root, "old.backup"));
  await blog.stop();
  copyFileSync(join(blog.root, DATABASE), join(blog.root, "old.sqlite"));
  await blog.start();

  await blog.command("replies", "hide", hidden.id);
  await deliver(alice, deleteOf(alice, deleted.id));
  blog.write(file("first-name"), post("Tea"));
  await blog.build();
  const { id } = (await peer.next("Create")).object;
  blog.rename(file("first-name"), file("tea"));
  await blog.build();
  await blog.command("pull");
  await blog.stop();
  const witnesses = {
    "recovery.json": blog.read("data/recovery.json"),
    "snapshot.json": blog.read("data/snapshot.json"),
  };

  async function restoreWith(
    witness,
    restore = () => blog.command("restore", join(blog.root, "old.backup")),
  ) {
    await blog.server.stop();
    blog.remove("data");
    if (witness) blog.write(`data/${witness}`, witnesses[witness]);
    const said = await restore();
    await blog.start();
    await blog.server.logged(/is the one at the account's address/);
    return said;
  }

  const asFile = () => copyFileSync(join(blog.root, "old.sqlite"), join(blog.root, DATABASE));
  for (const [witness, restore] of [["recovery.json"], ["snapshot.json"], ["recovery.json", asFile]]) {
    await t.test(
      `${restore ? "as a file, " : ""}${witness} keeps the post's id, and the replies away`,
      async () => {
        await restoreWith(witness, restore);
        assert.deepEqual((await threadAt(blog, "/posts/sentinel/")).match(/Kept|Rude|Regretted/g), ["Kept"]);
        assert.match(await blog.command("status"), /Hid 2 replies from the backup/);
        await blog.command("publish", "--confirm");
        assert.equal((await peer.next("Create")).object.id, id);
      },
    );
  }

  await t.test(
    "with neither, confirming sends no second id, and the author is told of the replies",
    async () => {
      assert.match(await restoreWith(), /which of 3 replies were hidden or deleted since/);
      await blog.command("publish", "--confirm");
      await assertHeld(blog, { "Create posts/tea.md": /confirming could send it twice/ });
      assert.match(await blog.command("status"), /Readers see 3 replies from the backup/);
      await blog.command("replies", "checked");
      assert.doesNotMatch(await blog.command("status"), /from the backup/);

      blog.write(file("tea"), post("Tea", { id: "posts/first-name.md" }));
      await blog.build();
      await blog.command("publish", "--confirm");
      assert.equal((await peer.next("Create")).object.id, id);
    },
  );
});

test("an upgrade holds a post that the last release published and this one takes for a draft", async (t) => {
  const blog = copyOfStored(t);
  const tea = blog.read(file("green-tea"));
  blog.write(file("green-tea"), tea.replace("---\n", "---\npublish: false\n"));
  blog.rename(file("archive"), file("_archive"));
  blog.write(file("other"), post("Other", { date: "2020-01-01" }));
  for (const _ of [1, 2]) {
    await succeeds(blog, "build");
    const { steps } = await succeeds(blog, "publish");
    const removals = steps.filter(({ source }) => source !== "posts/other.md");
    assert.deepEqual(
      removals.map(({ state }) => state),
      ["held", "held"],
    );
    for (const { hold } of removals) assert.match(hold, /an earlier Postrider published it/);
  }
});
