// One account that keeps within every limit. Its cost in time is the benchmark's to measure.

import assert from "node:assert/strict";
import { test } from "node:test";
import { LIMITS } from "../../src/federation/conversation/limits.ts";
import { withDatabaseAsItIs } from "../../src/federation/store/backup/open.ts";
import { startInbox } from "../federation/support/inbox.ts";
import { person, storedReply } from "../federation/support/rows.ts";
import { follower, scriptedServer } from "../federation/support/stored.ts";
import { makeBlog } from "../support/blog.ts";
import { post } from "../support/live-blog.ts";
import { fetchDocument } from "../support/peer/client.ts";
import { startPeer } from "../support/peer/peer.ts";
import { deleteOf, deliver, editOf, like, reply } from "../support/peer/talk.ts";
import { databaseEnv } from "../support/postgres.ts";
import { waitFor } from "../support/wait.ts";
import { threadOf } from "./support.ts";

// The server inherits it, and would end if anything here took more.
process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ""} --max-old-space-size=160`;

test("floods that keep within the limits", async (t) => {
  const { blog, store, nextPost, shown, kept } = await startInbox(t, 5);
  const peer = await startPeer(t, blog);
  const [reader, flooder] = [peer.addActor("reader"), peer.addActor("flooder")];
  const pathOf = (id) => new URL(id).pathname;
  const fill = (count, rowOf) =>
    store.transaction(async ({ people, replies }) => {
      for (let n = 0; n < count; n++) {
        const row = storedReply({ receivedAt: Date.now(), ...rowOf(n) });
        if (!(await people.find(row.actor))) await people.save(person(row.actor));
        await replies.save(row);
      }
    });

  await t.test("a blocked server's messages count toward no limit", async () => {
    await fill(LIMITS.unplacedPerMonth, (n) => ({
      id: `https://spam.example/${n}`,
      actor: `https://spam.example/u${n % 4}`,
      post: null,
      audience: "direct",
    }));
    const write = () => reply(reader, null, "<p>Hello</p>", { sample: "direct" });
    assert.equal(await kept((await write()).id), undefined);
    await blog.command("block", "spam.example");
    assert.equal((await kept((await write()).id)).state, "private");
  });

  await t.test(
    "replies that one account has moved under a post take no more than its share of the limit",
    async () => {
      const postId = nextPost();
      await fill(LIMITS.perPost, (n) => ({
        id: `https://one.example/${n}`,
        actor: "https://one.example/mover",
        post: pathOf(postId),
      }));
      await reply(reader, postId, "<p>Still heard</p>");
      assert.match(await threadOf(blog, postId), /Still heard/);
    },
  );

  await t.test(
    "the largest replies are cut to a budget, and shown in pages after everyone else's",
    async () => {
      const postId = nextPost();
      const attachment = Array.from({ length: 16 }, (_, n) => ({
        type: "Document",
        url: `${peer.origin}/${n}.pdf`,
        name: "茶".repeat(5000),
      }));
      const notes = [];
      for (let n = 0; n < 150; n++)
        notes.push(
          await reply(
            flooder,
            postId,
            `<p>Flood ${n} ${n === 0 ? "<a href='https://a.example'>茶</a>".repeat(1500) : ""}</p>`,
            { attachment },
          ),
        );
      await reply(reader, postId, "<p>Not crowded out</p>", { published: new Date().toISOString() });
      const outlines = await store.replies.outlines({ post: pathOf(postId) });
      assert.ok(outlines.every(({ bytes }) => bytes < LIMITS.bytesPerReply + 100));
      assert.ok((await store.replies.usage({ actor: flooder.id })).bytes <= LIMITS.bytesPerActorAndPost);

      const pages = [await threadOf(blog, postId)];
      while (pages.at(-1).includes("data-page"))
        pages.push(await threadOf(blog, postId, `?page=${pages.length + 1}`));
      assert.match(pages[0], /Not crowded out/);
      assert.ok(pages.length > 1 && pages.every((page) => Buffer.byteLength(page) < 1.5 * LIMITS.page.bytes));
      assert.equal(pages.join().match(/Flood \d+/g).length, outlines.length - 1);

      await blog.command("pull");
      await blog.build();
      const { url } = await fetchDocument(blog, postId);
      const built = await Promise.all(
        pages.map(async (_, index) => (await blog.request(index ? `${url}replies/${index + 1}/` : url)).body),
      );
      const versionOf = (html) => /data-version="(\w+)"/.exec(html)[1];
      assert.deepEqual(built.map(versionOf), pages.map(versionOf));
      assert.ok(built[0].includes(`href="${pathOf(url)}replies/2/"`));
    },
  );

  await t.test("a thread is kept by its own post's version, whatever the query", async () => {
    const [postId, other] = [nextPost(), nextPost()];
    // It answers once the server has taken in the last build.
    await blog.request("/ap/snapshot.json");
    const note = await reply(reader, postId, "<p>Before</p>");
    const first = await threadOf(blog, postId);
    // Behind the writers' backs, so that only an answer that is made anew would show it.
    Object.assign(process.env, databaseEnv(blog.root));
    await withDatabaseAsItIs(`${blog.root}/data`, (db) =>
      db.updateTable("people").set({ name: "Changed" }).where("actor", "=", reader.id).execute(),
    );
    await like(peer.addActor("liker"), other);
    assert.equal(await threadOf(blog, postId, "?x=1"), first);
    await like(flooder, postId);
    assert.match(await threadOf(blog, postId), /^(?!.*Changed).*Likes: 1/s);
    await deliver(reader, editOf(reader, note, "<p>After</p>"));
    assert.match(await threadOf(blog, postId), /Changed.*After/s);
  });

  await t.test("a name that imitates a handle shows its true host", async () => {
    const [impostor, postId] = [peer.addActor("impostor"), nextPost()];
    impostor.documents.get(impostor.id).preferredUsername = `ada@social.example${"\u2800\u3164".repeat(100)}`;
    await reply(impostor, postId);
    assert.equal((await shown(postId)).replies[0].author.handle, `@ada@${new URL(peer.origin).host}`);
  });

  await t.test("while a server with 1,500 followers is blocked, the inbox takes what comes", async () => {
    const gone = await scriptedServer(t);
    const origin = gone.origin.replace("127.0.0.1", "localhost");
    await store.transaction(async ({ followers }) => {
      for (let n = 0; n < 1500; n++)
        await followers.save(follower(origin, `u${n}`, { sharedInbox: `${origin}/inbox` }));
    });
    const blocking = blog.command("block", "localhost", "--confirm");
    const seen = new Set();
    while (!seen.has(0)) {
      await deliver(reader, deleteOf(reader, `${reader.id}/none`));
      seen.add(await store.followers.count());
    }
    await blocking;
    assert.ok(seen.size > 3, `it went in one step: ${[...seen]}`);
    await waitFor("the Rejects", () => gone.requests.length >= 1500);
  });
});

test("large inputs to a build", async (t) => {
  const names = (letter) => Array.from({ length: 60 }, (_, n) => letter + n).join(" & ");
  const blog = makeBlog(t, {
    "content/posts/chart.md": post(
      "Chart",
      { tags: ["index.html", "node.js"] },
      `\`\`\`mermaid\ngraph TD\n${names("a")} --> ${names("b")}\n\`\`\``,
    ),
  });
  const chart = await blog.run(["build"]);
  assert.equal(chart.code, 0, chart.stderr);
  assert.match(chart.stderr, /chart\.md:7.*more than 500 edges/);
  assert.ok(blog.exists("dist/tags/index-html/index.html") && blog.exists("dist/tags/node.js/index.html"));
  blog.write(
    "content/posts/table.md",
    post("Table", {}, `${"|a".repeat(1000)}|\n${"|-".repeat(1000)}|\n${"|b|\n".repeat(1000)}`),
  );
  assert.match((await blog.run(["build"])).stderr, /table\.md:6.*more than 200,000 cells/);
});
