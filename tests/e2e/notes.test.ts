import assert from "node:assert/strict";
import { test } from "node:test";
import sharp from "sharp";
import { handleHost } from "../federation/support/handles.ts";
import { scriptedServer } from "../federation/support/stored.ts";
import { lookUp, startFollowedBlog } from "../support/followed-blog.ts";
import { post, startBlog } from "../support/live-blog.ts";
import { startPeer } from "../support/peer/peer.ts";
import { reply, replyOf } from "../support/peer/talk.ts";
import { waitFor } from "../support/wait.ts";

const note = (body, frontMatter = {}) => post("", frontMatter, body).replace('title: ""\n', "");
const mentioned = ({ object }) => object.tag.filter(({ type }) => type === "Mention").map(({ href }) => href);
const deliveries = (peer) => peer.requests.filter(({ method }) => method === "POST");

/** Waits for `plan` to show a note in a state, for a reason. */
function planned(blog, name, state, why) {
  let steps = [];
  return waitFor(
    () => `${name} to be ${state}: ${JSON.stringify(steps)}`,
    async () => {
      ({ steps } = await blog.report("plan"));
      return steps.find(
        (step) =>
          step.source === `notes/${name}.md` && step.state === state && why.test(step.reason + step.hold),
      );
    },
  );
}

/** A post that the peer serves at its id and at its page. */
function published(actor, changes) {
  const { object } = replyOf(actor, null, "<p>Elsewhere</p>", changes);
  for (const address of [object.id, object.url]) actor.documents.set(address, object);
  return object;
}

test("notes that mention people", async (t) => {
  const { blog, peer, alice, buildSends, buildSendsNothing } = await startFollowedBlog(t);
  const far = await startPeer(t, blog, "gotosocial");
  const bruno = far.addActor("bruno");
  const handles = await handleHost(t);
  const [toAlice, toBruno] = [handles.name("alice", alice), handles.name("bruno", bruno)];

  await t.test("a note has four images with their alt text, and reaches each inbox once", async () => {
    const create = { width: 8, height: 8, channels: 3, background: "teal" };
    blog.write("content/notes/tea.png", await sharp({ create }).png().toBuffer());
    const images = [1, 2, 3, 4, 5].map((n) => `![Cup ${n}](tea.png)`).join("\n");
    blog.write("content/notes/hello.md", note(`Hello ${toAlice} and ${toBruno}.\n\n${images}`));
    const activity = await buildSends("Create");
    assert.deepEqual(await far.next("Create"), activity);

    const { type, name, attachment, content, cc } = activity.object;
    assert.deepEqual([type, name], ["Note", undefined]);
    assert.deepEqual(
      attachment.map((image) => image.name),
      ["Cup 1", "Cup 2", "Cup 3", "Cup 4"],
    );
    const image = await blog.request(attachment[0].url);
    assert.deepEqual([image.status, image.headers["content-type"]], [200, attachment[0].mediaType]);
    assert.deepEqual(mentioned(activity), [alice.id, bruno.id]);
    assert.deepEqual([cc.slice(1), activity.cc], [[alice.id, bruno.id], cc]);
    for (const actor of [alice, bruno]) {
      assert.ok(content.includes(`href="${actor.documents.get(actor.id).url}"`), content);
    }
  });

  await t.test("an edit and the Delete reach someone who is no longer mentioned", async () => {
    handles.down = true;
    blog.write("content/notes/hello.md", note(`Hello ${toAlice}.`));
    assert.deepEqual(mentioned(await buildSends("Update")), [alice.id]);
    await far.next("Update");
    blog.remove("content/notes/hello.md");
    await buildSends("Delete");
    await far.next("Delete");
  });

  await t.test("a host that is down keeps only its own note waiting, also through a restart", async () => {
    blog.write("content/notes/later.md", note(`Still there, ${toBruno}?`));
    await buildSendsNothing();
    await planned(blog, "later", "waiting", /@bruno@\S+ is being looked up \(last try: HTTP 503\)/);
    await blog.restart();
    handles.down = false;
    await blog.command("publish");
    await peer.next("Create");
    assert.deepEqual(mentioned(await far.next("Create")), [bruno.id]);
  });

  await t.test("a handle that nobody has is left out, and status says so", async () => {
    blog.write("content/notes/typo.md", note(`Hello ${handles.name("nobody")}.`));
    assert.deepEqual(mentioned(await buildSends("Create")), []);
    assert.match(
      await blog.command("status"),
      /notes\/typo\.md: @nobody@\S+ could not be found \(HTTP 404\)/,
    );
  });

  await t.test("old and unannounced notes notify nobody, until one is announced on purpose", async () => {
    const asked = handles.requests.length;
    blog.write("content/notes/old.md", note(`Old ${toBruno}.`, { date: "2019-05-01" }));
    blog.write("content/notes/quiet.md", note(`Quiet ${toBruno}.`, { announce: false }));
    await buildSendsNothing();
    assert.equal(handles.requests.length, asked);
    await blog.command("publish", "notes/old.md");
    await peer.next("Create");
    assert.match((await far.next("Create")).object.content, /Old/);
  });

  await t.test("an account that is blocked gets no more edits", async () => {
    const before = deliveries(far).length;
    await blog.command("block", bruno.id);
    blog.write("content/notes/later.md", note(`Gone, ${toBruno}?`));
    assert.deepEqual(mentioned(await buildSends("Update")), []);
    const { posts } = await blog.report("status");
    const { reached, waiting } = posts.find(({ source }) => source === "notes/later.md");
    assert.deepEqual([reached + waiting, deliveries(far).length], [1, before]);
  });
});

test("notes that answer, on a blog with no followers", async (t) => {
  const blog = await startBlog(t, { files: { "content/posts/tea.md": post("Tea") } });
  const peer = await startPeer(t, blog);
  const carol = peer.addActor("carol");
  const tea = await lookUp(blog, "/posts/tea/");
  const answer = (name, inReplyTo) => {
    blog.write(`content/notes/${name}.md`, note(`The answer ${name}.`, { inReplyTo }));
    return blog.build();
  };
  const thread = async () => (await blog.request(`${tea.id}/thread`)).body.toString();

  await t.test("another's post is found by its page, or by a static page's link", async () => {
    const theirs = published(carol);
    const link = `<link href="${theirs.id}" rel="alternate" type="application/activity+json">`;
    const site = await scriptedServer(t, () => [200, { "content-type": "text/html" }, link]);
    for (const [name, url] of Object.entries({ page: theirs.url, static: `${site.origin}/post/` })) {
      await answer(name, url);
      const activity = await peer.next("Create");
      assert.deepEqual([activity.object.inReplyTo, mentioned(activity)], [theirs.id, [carol.id]]);
    }
  });

  await t.test("answers to a reply and to our own post appear in the thread", async () => {
    const theirs = await reply(carol, tea.id, "<p>Which tea?</p>");
    const [, anchor] = /id=\\?"(reply-\w+)/.exec(await thread());
    for (const [name, url] of Object.entries({ id: theirs.id, anchor: `${tea.url}#${anchor}` })) {
      await answer(name, url);
      assert.equal((await peer.next("Create")).object.inReplyTo, theirs.id);
    }
    await answer("own", tea.url);
    await waitFor("the answers in the thread", async () => {
      const text = await thread();
      return ["id", "anchor", "own"].every((name) => text.includes(`The answer ${name}.`));
    });
  });

  await t.test("an answer to a private message is not sent or served, even when confirmed", async () => {
    const before = deliveries(peer).length;
    const held = await reply(carol, tea.id, "<p>Secret</p>", { sample: "direct" });
    const urls = { held: held.url, fetched: published(carol, { sample: "followers" }).url };
    for (const [name, url] of Object.entries(urls)) {
      await answer(name, url);
      const { id } = await planned(blog, name, "blocked", /private message/);
      assert.equal(
        (await blog.request(id, { headers: { accept: "application/activity+json" } })).status,
        503,
      );
    }
    assert.equal((await blog.run(["publish", "--confirm"])).code, 1);
    assert.doesNotMatch(await thread(), /Secret|The answer held/);
    assert.equal(deliveries(peer).length, before);
    for (const name of Object.keys(urls)) blog.remove(`content/notes/${name}.md`);
  });

  await t.test("an answer to nothing is held, and so is a burst of answers", async () => {
    const theirs = published(carol);
    for (const n of [1, 2])
      blog.write(`content/notes/burst${n}.md`, note(`No. ${n}`, { inReplyTo: theirs.id }));
    await answer("lost", `${peer.origin}/notes/none`);
    await planned(blog, "lost", "held", /could not be found \(HTTP 404\).*answers nothing/);
    await planned(blog, "burst1", "held", /more than 5 Creates/);
    await blog.command("publish", "--confirm");
    assert.deepEqual(
      (await peer.take(2)).map(({ object }) => object.inReplyTo),
      [theirs.id, theirs.id],
    );
  });
});
