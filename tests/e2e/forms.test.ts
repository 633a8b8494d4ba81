import assert from "node:assert/strict";
import { test } from "node:test";
import { lookUp, startFollowedBlog } from "../support/followed-blog.ts";
import { post } from "../support/live-blog.ts";
import { listOf } from "../support/peer/rules.ts";

const BODY = "See [the archive](/archive/).\n\n```js\nconst hot = a < b;\n```\n\nThe last words.";

test("the forms that a post goes out in", async (t) => {
  const { blog, peer, buildSends } = await startFollowedBlog(t);
  const fields = { description: "How to brew.", tags: ["green-tea"], lang: "de" };
  const forms = {
    article: {},
    note: { federate: "note" },
    full: { federate: "full" },
    warned: { contentWarning: "Food & drink" },
  };
  for (const [slug, form] of Object.entries(forms)) {
    blog.write(`content/posts/${slug}.md`, post(`Tea as ${slug}`, { ...fields, ...form }, BODY));
  }
  await blog.build();
  const objects = (await peer.take(4)).map(({ object }) => object);
  const sent = (slug) => objects.find(({ url }) => url === `${blog.origin}/posts/${slug}/`);

  await t.test("by default an Article, with plain HTML, hashtags and a language", () => {
    const { type, name, summary, content, contentMap, tag, cc } = sent("article");
    assert.deepEqual([type, name, Object.keys(contentMap)], ["Article", "Tea as article", ["de"]]);
    assert.match(summary, /How to brew\./);
    assert.ok(content.includes(`href="${blog.origin}/archive/"`));
    assert.match(content, /<pre><code[^>]*>const hot = a &(lt|#x3C); b;/);
    assert.deepEqual([listOf(tag)[0].type, listOf(tag)[0].name.toLowerCase()], ["Hashtag", "#greentea"]);
    assert.deepEqual(listOf(cc), [`${blog.actorId}/followers`]);
  });

  await t.test("a Note has no summary, which would show as a content warning", () => {
    for (const { type, name, summary } of [sent("note"), sent("full")]) {
      assert.deepEqual([type, name, summary], ["Note", undefined, undefined]);
    }
    assert.match(sent("note").content, /Tea as note.*How to brew\..*\/posts\/note\//s);
    assert.doesNotMatch(sent("note").content, /The last words/);
    assert.match(sent("full").content, /The last words/);
  });

  await t.test("a content warning forces a Note", () => {
    const { type, summary, sensitive } = sent("warned");
    assert.deepEqual([type, summary, sensitive], ["Note", "Food & drink", true]);
  });

  await t.test("what is fetched is what was delivered", async () => {
    const { "@context": _context, ...fetched } = await lookUp(blog, "/posts/article/");
    // Only a fetched post embeds its collections, with their counts.
    for (const name of ["replies", "likes", "shares"]) fetched[name] = fetched[name].id;
    assert.deepEqual(fetched, sent("article"));
  });

  await t.test(
    "a huge post fits every peer's limits: it is cut between blocks and ends with its link",
    async () => {
      const paragraphs = Array.from({ length: 2000 }, (_, n) => `Абзац "${n}" о чае 🍵 и о воде. End.`);
      const long = post(
        "Long ".repeat(80),
        { description: "Tea & more. ".repeat(80) },
        paragraphs.join("\n\n"),
      );
      blog.write("content/posts/article.md", long);
      const { content, url } = (await buildSends("Update")).object;
      const [last, ...kept] = content.trim().split("<p>").slice(1).reverse();
      assert.ok(last.includes(`href="${url}"`), last);
      const texts = kept.filter((block) => block.startsWith("Абзац"));
      assert.ok(texts.length > 100 && texts.length < 2000);
      assert.ok(texts.every((block) => block.includes("End.</p>")));
    },
  );
});
