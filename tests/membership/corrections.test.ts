import assert from "node:assert/strict";
import { test } from "node:test";
import sharp from "sharp";
import { firstObjectPath } from "../../src/manifest/ids.ts";
import { picture } from "../media/support.ts";
import { lookUp, startFollowedBlog } from "../support/followed-blog.ts";
import { post } from "../support/live-blog.ts";
import { AS_SERVER, fetchActor, fetchCollection, fetchDocument } from "../support/peer/client.ts";
import { startPeer } from "../support/peer/peer.ts";
import { idOf } from "../support/peer/rules.ts";
import { boostOf, deliver, like, quoteRequestOf, reply, undoOf } from "../support/peer/talk.ts";
import { waitFor } from "../support/wait.ts";
import { storeOf } from "./support.ts";

// Whatever a server was given, by delivery or by fetching, can be corrected.
const OLD = { date: "2015-03-01" };

test("a post is not handed out before it has settled", async (t) => {
  const { blog, peer } = await startFollowedBlog(t);
  const store = await storeOf(t, blog);
  const idOf = (name) => blog.origin + firstObjectPath(`posts/${name}.md`);
  async function settleFor(settleSeconds) {
    blog.configure({ federation: { settleSeconds } });
    await blog.restart();
  }
  async function assertWithheld(name) {
    for (const path of [idOf(name), `/posts/${name}/`, `${idOf(name)}/replies`]) {
      const { status, headers } = await blog.request(path, { headers: AS_SERVER });
      assert.deepEqual([status, Number(headers["retry-after"]) > 0], [503, true], path);
    }
    for (const list of ["outbox", "featured"])
      assert.ok(
        !JSON.stringify(await fetchCollection(blog, `${blog.actorId}/${list}`)).includes(idOf(name)),
        list,
      );
  }

  await t.test(
    "a typo that is mended meanwhile reaches nobody, and an edit that waits is not served",
    async () => {
      await settleFor(3600);
      blog.write("content/posts/tea.md", post("Tea", { pinned: true }, "A tpyo."));
      blog.write("content/posts/sentinel.md", post("Sentinel", {}, "Not yet."));
      await blog.build();
      await assertWithheld("tea");
      assert.equal((await blog.request("/posts/tea/")).status, 200);
      assert.match((await lookUp(blog, "/posts/sentinel/")).content, /Edit 0/);
      blog.write("content/posts/tea.md", post("Tea", {}, "No typo."));
      await blog.build();
      await settleFor(0);
      await peer.take(2);
      assert.match(peer.copies.get(idOf("tea")).content, /No typo/);
      assert.equal(await peer.fetch(idOf("tea")), 200);
    },
  );

  await t.test("nor is one that is held", async () => {
    for (const n of [1, 2, 3, 4, 5, 6]) blog.write(`content/posts/p${n}.md`, post(`Post ${n}`));
    await blog.build();
    await waitFor("the hold", async () => (await store.ledger.observations()).some(({ held }) => held));
    await assertWithheld("p1");
  });
});

test("corrections reach every server that is known to have a post", async (t) => {
  const files = Object.fromEntries(
    ["liked", "pinned", "unread"].map((name) => [`content/posts/${name}.md`, post(name, OLD)]),
  );
  const { blog, peer, buildSends, buildSendsNothing } = await startFollowedBlog(t, { files });
  const stranger = async () => {
    const server = await startPeer(t, blog);
    return { server, actor: server.addActor("stranger") };
  };

  await t.test(
    "those that boosted, liked, answered or quoted, once each, and signed in the body",
    async () => {
      blog.write("content/posts/tea.md", post("Tea"));
      const { id } = (await buildSends("Create")).object;
      const others = await Promise.all([1, 2, 3, 4, 5].map(stranger));
      const [booster, liker, writer, quoter, blocked] = others;
      await deliver(
        booster.actor,
        boostOf(booster.actor, id, { to: [`${booster.actor.id}/followers`], cc: [] }),
      );
      await deliver(liker.actor, undoOf(liker.actor, await like(liker.actor, id)));
      await like(liker.server.addActor("second"), id);
      await reply(writer.actor, id, "<p>Between us</p>", { sample: "direct" });
      await deliver(quoter.actor, quoteRequestOf(quoter.actor, id));
      await quoter.server.next("Accept");
      await blog.command("block", blocked.actor.id);
      await like(blocked.actor, id);

      blog.write("content/posts/tea.md", post("Tea", {}, "Mended."));
      assert.equal((await buildSends("Update")).signature.type, "RsaSignature2017");
      for (const { server } of others.slice(0, 4))
        assert.match((await server.next("Update")).object.content, /Mended/);
      blog.remove("content/posts/tea.md");
      await buildSends("Delete");
      for (const { server } of others.slice(0, 4)) assert.equal((await server.next("Delete")).object.id, id);
      await blocked.server.take(0);
    },
  );

  await t.test(
    "of an old post that was never announced, its edit goes only to those that fetched it",
    async () => {
      const { server, actor } = await stranger();
      const { id } = await lookUp(blog, "/posts/liked/");
      await like(actor, id);
      for (const name of ["liked", "unread"])
        blog.write(`content/posts/${name}.md`, post(name, OLD, "Mended."));
      await buildSendsNothing();
      assert.equal((await server.next("Update")).object.id, id);

      for (const name of ["liked", "unread"]) blog.remove(`content/posts/${name}.md`);
      await buildSendsNothing();
      assert.match(await blog.command("plan"), /2 posts went missing together/);
      await blog.command("publish", "--confirm");
      assert.equal((await server.next("Delete")).object.id, id);
      blog.write("content/posts/liked.md", post("liked", OLD, "Back."));
      await buildSendsNothing();
      assert.notEqual((await lookUp(blog, "/posts/liked/")).id, id, "peers refuse a deleted id for good");
    },
  );

  await t.test("a pinned old post is corrected after its pin has gone, also for who came later", async () => {
    blog.write("content/posts/pinned.md", post("pinned", { ...OLD, pinned: true }));
    const id = (await buildSends("Add")).object;
    const later = await stranger();
    await later.server.follow(later.actor);
    const both = async (type) => {
      await blog.build();
      for (const server of [peer, later.server]) assert.equal(idOf((await server.next(type)).object), id);
    };
    blog.write("content/posts/pinned.md", post("pinned", OLD));
    await both("Remove");
    blog.write("content/posts/pinned.md", post("pinned", OLD, "Mended."));
    await both("Update");
    blog.remove("content/posts/pinned.md");
    await both("Delete");
  });
});

test("what peers are given of a post", async (t) => {
  const { blog, peer, buildSends, buildSendsNothing } = await startFollowedBlog(t);
  const download = async (url) => Buffer.from(await (await fetch(url)).arrayBuffer());

  await t.test("its language is one that Mastodon's users can filter on", async () => {
    const languages = {
      "en-GB": "en",
      "pt-BR": "pt",
      "zh-Hant": "zh-TW",
      "zh-Hans": "zh-CN",
      "zh-Hant-HK": "zh-HK",
      "zh-SG": "zh-CN",
      yue: "zh-YUE",
      "sr-Latn": "sr",
    };
    for (const lang of Object.keys(languages))
      blog.write(`content/posts/in-${lang}.md`, post(lang, { ...OLD, lang, path: `/in-${lang}/` }));
    await buildSendsNothing();
    for (const [lang, expected] of Object.entries(languages))
      assert.deepEqual(Object.keys((await lookUp(blog, `/in-${lang}/`)).contentMap), [expected]);
  });

  await t.test(
    "a whole post's photo is attached, and gets a new address when its file is replaced",
    async () => {
      blog.write(
        "content/posts/walk/index.md",
        post("Walk", { federate: "full" }, "Up.\n\n![The top](top.png)\n\nDown."),
      );
      blog.write("content/posts/walk/top.png", await picture(40, 30).png().toBuffer());
      const [first] = (await buildSends("Create")).object.attachment;
      assert.deepEqual([first.name, first.mediaType], ["The top", "image/png"]);
      blog.write("content/posts/walk/top.png", await picture(50, 30, "red").png().toBuffer());
      const [second] = (await buildSends("Update")).object.attachment;
      assert.notEqual(second.url, first.url);
      assert.equal((await sharp(await download(second.url)).metadata()).width, 50);
      await buildSendsNothing();
    },
  );

  await t.test("a ledger from before pictures were known takes them without an Update", async () => {
    const store = await storeOf(t, blog);
    const { rendering, ...entry } = await store.ledger.find(firstObjectPath("posts/walk/index.md"));
    await store.ledger.save({ ...entry, pictures: null }, { ...rendering, images: undefined });
    await buildSendsNothing();
    assert.equal((await store.ledger.find(entry.objectPath)).pictures, entry.pictures);
  });

  await t.test("an AVIF cover gives a JPEG preview, and one that will do stays", async () => {
    blog.write("public/cover.avif", await picture(2400, 1200).avif({ effort: 0 }).toBuffer());
    blog.write("public/cover.png", await picture(600, 300).png().toBuffer());
    for (const type of ["avif", "png"])
      blog.write(`content/posts/${type}.md`, post(type, { ...OLD, image: `/cover.${type}` }));
    await buildSendsNothing();
    const previewOf = (name) =>
      /property="og:image" content="([^"]+)"/.exec(blog.read(`dist/posts/${name}/index.html`))[1];
    const { format, width, height } = await sharp(await download(previewOf("avif"))).metadata();
    assert.deepEqual(
      [format, width, height, previewOf("png")],
      ["jpeg", 1200, 600, `${blog.origin}/cover.png`],
    );
  });

  await t.test("a note keeps its line break, has its hashtag, and takes its time from its name", async () => {
    blog.write("content/notes/2024-05-06-11-20.md", "A fine cup.\nMore. #oolong\n");
    await buildSendsNothing();
    const { content, tag, published } = await lookUp(blog, "/notes/2024-05-06-11-20/");
    assert.match(content, /^<p>A fine cup\.<br>More\. <a [^>]*hashtag[^>]*>#oolong<\/a><\/p>$/);
    assert.deepEqual(
      [tag, published],
      [[{ type: "Hashtag", name: "#oolong", href: `${blog.origin}/tags/oolong/` }], "2024-05-06T11:20:00Z"],
    );
    assert.match((await blog.request(tag[0].href)).body, /A fine cup\.<br>/);
  });

  await t.test("a page verifies a link to itself by the account's url", async () => {
    const { url } = await fetchActor(blog, blog.actorId);
    assert.ok((await blog.request("/")).body.includes(`<link rel="me" href="${url}">`));
  });

  await t.test("followers, suggestions and search can be turned off", async () => {
    blog.configure({ federation: { showFollowers: false, discoverable: false, indexable: false } });
    await blog.build();
    const { object } = await peer.next("Update");
    assert.deepEqual(
      [object.discoverable, object.indexable, object.interactionPolicy.canFeature.automaticApproval],
      [false, false, [blog.actorId]],
    );
    const { totalItems, first, orderedItems } = await fetchDocument(blog, object.followers);
    assert.deepEqual([totalItems, first, orderedItems], [1, undefined, undefined]);
    assert.equal((await blog.request(`${object.followers}?cursor=0`, { headers: AS_SERVER })).status, 404);
  });
});
