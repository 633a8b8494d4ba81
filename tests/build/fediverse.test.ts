import assert from "node:assert/strict";
import { test } from "node:test";
import { MAX_RENDERING_BYTES } from "../../src/manifest/manifest.ts";
import { built, config, post } from "../support/build.ts";

const url = "https://blog.example";

test("each form of a post has the fields that peers read as meant", async (t) => {
  const front = { title: "Vec<T>", description: "a < b", tags: ["static site", "C++", "2024"], lang: "de" };
  const blog = await built(t, {
    "postrider.config.mjs": config({ url }),
    "content/posts/article.md": post(front),
    "content/posts/note.md": post({ ...front, federate: "note" }),
    "content/posts/full.md": post({ ...front, federate: "full" }),
    "content/posts/warned.md": post({ ...front, contentWarning: "Spiders & <such>" }),
    "content/posts/local.md": post({ federate: false }),
    "content/page.md": "A page",
  });
  const [article, note, full, warned] = ["article", "note", "full", "warned"].map((name) =>
    blog.rendering(`posts/${name}.md`),
  );
  assert.deepEqual(
    [article.type, article.name, article.summary, article.language],
    ["Article", "Vec<\u2060T>", "a &lt; b", "de"],
  );
  assert.deepEqual(article.hashtags, [
    { name: "#StaticSite", href: `${url}/tags/static-site/` },
    { name: "#CPlusPlus", href: `${url}/tags/c-plus-plus/` },
  ]);
  for (const { type, name, summary, sensitive } of [note, full]) {
    assert.deepEqual([type, name, summary, sensitive], ["Note", undefined, undefined, false]);
  }
  assert.match(
    note.content,
    /^<p><strong>Vec&lt;T&gt;<\/strong><\/p><p>a &lt; b<\/p><p><a href="https:\/\/blog.example\/posts\/note\/">/,
  );
  assert.doesNotMatch(note.content, /Some text/);
  assert.match(full.content, /Some text.*class="mention hashtag" rel="tag"/);
  assert.deepEqual([warned.type, warned.summary, warned.sensitive], ["Note", "Spiders & <such>", true]);
  assert.equal(blog.manifest().posts.length, 4);
  assert.doesNotMatch(blog.read("dist/posts/local/index.html"), /activity\+json/);
});

test("a long post is cut between blocks and ends with its link", async (t) => {
  const paragraphs = Array.from({ length: 2000 }, (_, n) => `Paragraph ${n} of "茶" text.`);
  const blog = await built(t, {
    "postrider.config.mjs": config({ url }),
    "content/posts/long.md": post(
      { title: "T".repeat(999), description: "<".repeat(999), tags: ["a"] },
      paragraphs.join("\n\n"),
    ),
    "content/posts/block.md": post({ description: "All code." }, `~~~\n${paragraphs.join("\n")}\n~~~`),
  });
  const long = blog.rendering("posts/long.md");
  const bytes = Buffer.byteLength(JSON.stringify([long, long.content]));
  assert.ok(bytes <= MAX_RENDERING_BYTES && bytes > MAX_RENDERING_BYTES * 0.8, String(bytes));
  assert.ok(long.name.length <= 256 && long.summary.length <= 512);
  assert.match(long.content, /text\.<\/p><p>\[…\]<\/p>.*blog.example\/posts\/long\/<\/a><\/p>$/);
  assert.match(blog.rendering("posts/block.md").content, /^<p>All code.<\/p><p>\[…\]/);
});

test("a post's hash follows what the author wrote, and nothing else", async (t) => {
  const blog = await built(t, { "content/posts/a.md": post({}) });
  const hash = () => blog.manifest().posts[0].hash;
  // Fixed for good: another value here means an Update for every post of every blog.
  assert.equal(hash(), "e0a23d8140abafea0e4e");
  const first = hash();
  blog.write(
    "content/posts/a.md",
    `${post({ slug: "moved", id: "a", mood: "fine" })}\n`.replaceAll("\n", "\r\n"),
  );
  blog.write(
    "postrider.config.mjs",
    "export default { markdown: { rehypePlugins: [() => (tree) => { tree.children = []; }] } };",
  );
  await blog.build();
  assert.equal(hash(), first);
  blog.write("content/posts/a.md", post({}, "Other text."));
  await blog.build();
  assert.notEqual(hash(), first);
});

test("a snapshot gives a renamed post its object id, feed id and former URLs", async (t) => {
  const blog = await built(t, { "content/posts/old.md": post({}) });
  const objectId = (name) =>
    /activity\+json" href="([^"]+)"/.exec(blog.read(`dist/posts/${name}/index.html`))[1];
  const feedId = () => /<id>(urn:uuid:[^<]+)/.exec(blog.read("dist/feed.xml"))[1];
  const before = [objectId("old"), feedId()];
  blog.rename("content/posts/old.md", "content/posts/new.md");
  const known = {
    key: "posts/new.md",
    firstKey: "posts/old.md",
    objectPath: new URL(before[0]).pathname,
    paths: ["/archive/", "/../../out/", "/posts/old/", "/posts/new/"],
  };
  blog.write("data/snapshot.json", JSON.stringify({ version: 1, posts: [known] }));
  await blog.build();
  assert.deepEqual([objectId("new"), feedId()], before);
  assert.deepEqual(blog.manifest().redirects, { "/posts/old/": "/posts/new/" });

  blog.write("data/snapshot.json", '{"version": 1, "po');
  await blog.build({ fails: true });
  assert.match(blog.problems()[0], /^data\/snapshot.json:1:1: error/);
});

test("the profile is HTML of the author's text, with a hash in its image's URL", async (t) => {
  const federation = {
    bio: "Tea & <code>\n\nSee https://a.example/x.",
    avatar: "avatar.png",
    fields: { Site: "https://a.example/" },
  };
  const blog = await built(t, { "postrider.config.ts": config({ federation }) }, { sample: true });
  const { summary, fields, avatar } = blog.manifest().profile;
  assert.equal(
    summary,
    '<p>Tea &amp; &lt;code&gt;</p><p>See <a href="https://a.example/x" rel="me">https://a.example/x</a>.</p>',
  );
  assert.equal(fields[0].value, '<a href="https://a.example/" rel="me">https://a.example/</a>');
  assert.match(avatar.path, /^\/assets\/avatar\.[0-9a-f]{20}\.png$/);
  assert.ok(blog.exists(`dist${avatar.path}`));
});
