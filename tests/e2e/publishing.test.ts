import assert from "node:assert/strict";
import { test } from "node:test";
import { lookUp, startFollowedBlog } from "../support/followed-blog.ts";
import { post } from "../support/live-blog.ts";
import { AS_SERVER, fetchCollection } from "../support/peer/client.ts";
import { idOf } from "../support/peer/rules.ts";

const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();

test("the life of a post", async (t) => {
  const { blog, peer, buildSends, buildSendsNothing } = await startFollowedBlog(t);
  const write = (body, fields = {}) => blog.write("content/posts/tea.md", post("Tea", fields, body));
  write("Warm the pot.");
  const { object: tea } = await buildSends("Create");

  await t.test("two quick edits give two Updates of one object, whole seconds apart", async () => {
    write("Warm the cup.");
    const first = await buildSends("Update");
    write("Warm the mug.");
    const second = await buildSends("Update");
    assert.notEqual(first.id, second.id);
    for (const { object } of [first, second]) {
      assert.deepEqual([object.id, object.published], [tea.id, tea.published]);
    }
    const dates = [tea.published, first.object.updated, second.object.updated];
    const [born, one, two] = dates.map((date) => Math.floor(Date.parse(date) / 1000));
    assert.ok(born < one && one < two, dates.join());
    assert.match(second.object.content, /mug/);
  });

  await t.test("a rebuild, a restart and a new look send nothing", async () => {
    await blog.build();
    blog.configure({ postsPerPage: 1, menu: [{ label: "Tags", url: "/tags/" }] });
    await blog.restart();
    await buildSendsNothing();
  });

  await t.test("a changed date is an edit that leaves `published` alone", async () => {
    write("Warm the jug.", { date: daysAgo(3) });
    assert.equal((await buildSends("Update")).object.published, tea.published);
  });

  await t.test("a removed post and a new draft are each deleted, and leave a Tombstone", async () => {
    blog.write("content/posts/coffee.md", post("Coffee"));
    const { object: coffee } = await buildSends("Create");
    blog.remove("content/posts/coffee.md");
    write("Warm the jug.", { draft: true });
    await blog.build();

    const deleted = (await peer.take(2)).map(({ type, object }) => `${type} ${idOf(object)}`);
    assert.deepEqual(deleted.sort(), [`Delete ${coffee.id}`, `Delete ${tea.id}`].sort());
    for (const { id } of [tea, coffee]) {
      const { status, body } = await blog.request(id, { headers: AS_SERVER });
      assert.deepEqual([status, JSON.parse(body).type, JSON.parse(body).id], [410, "Tombstone", id]);
      assert.doesNotMatch(body, /Warm|Coffee/);
    }
    const { items } = await fetchCollection(blog, `${blog.actorId}/outbox`);
    assert.deepEqual([items.length, items[0].object.name], [1, "Sentinel"]);
  });

  await t.test("a post that comes back gets a new id, which its page names after a pull", async () => {
    write("Warm the pot again.");
    const { object } = await buildSends("Create");
    assert.notEqual(object.id, tea.id);
    assert.equal((await lookUp(blog, "/posts/tea/")).id, object.id);
    assert.ok((await blog.request("/posts/tea/")).headers.link.includes(`<${object.id}>`));
    assert.equal((await blog.request(tea.id, { headers: AS_SERVER })).status, 410);
    await blog.command("pull");
    await buildSendsNothing();
    assert.ok(blog.read("dist/posts/tea/index.html").includes(`href="${object.id}"`));
  });

  await t.test("a changed profile is an Update of the actor", async () => {
    blog.configure({ federation: { bio: "Now about coffee too." } });
    const { object } = await buildSends("Update");
    assert.equal(object.id, blog.actorId);
    assert.match(object.summary, /Now about coffee too\./);
    await buildSendsNothing();
  });
});

test("the archive", async (t) => {
  const { blog, peer, buildSends, buildSendsNothing } = await startFollowedBlog(t);
  const writeOld = (n, body) =>
    blog.write(`content/posts/old-${n}.md`, post(`Old ${n}`, { date: "2017-03-01" }, body));

  await t.test("old posts can be fetched, but are not sent when added, edited or removed", async () => {
    for (let n = 0; n < 40; n++) writeOld(n, `A tpyo in ${n}.`);
    await buildSendsNothing();
    await blog.server.logged(/14 days/);
    writeOld(7, "A typo.");
    blog.remove("content/posts/old-8.md");
    await buildSendsNothing();
    const object = await lookUp(blog, "/posts/old-7/");
    assert.match(object.content, /A typo\./);
    assert.match(object.published, /^2017-03-01T/);
  });

  await t.test("of the rest, only a dated post of the last 14 days that wants it is announced", async () => {
    blog.write("content/posts/late.md", post("Late", { date: daysAgo(14.1) }));
    blog.write("content/posts/undated.md", "# Undated\n\nText.\n");
    blog.write("content/posts/quiet.md", post("Quiet", { announce: false }));
    blog.write("content/posts/local.md", post("Local", { federate: false }));
    blog.write("content/posts/in-time.md", post("In time", { date: daysAgo(13.9) }));
    assert.equal((await buildSends("Create")).object.name, "In time");
  });

  await t.test("`publish POST` announces an old post, once", async () => {
    const { id } = await lookUp(blog, "/posts/old-7/");
    await blog.command("publish", "content/posts/old-7.md");
    assert.equal((await peer.next("Create")).object.id, id);
    await blog.run(["publish", "content/posts/old-7.md"]);
    writeOld(7, "No typo.");
    assert.equal((await buildSends("Update")).object.id, id);
  });

  await t.test("a new follower gets the Accept and no earlier post", async () => {
    await peer.follow(peer.addActor("amir"));
    await buildSendsNothing();
  });
});
