import assert from "node:assert/strict";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>';
const URL_FLAG = ["--url", "https://tea.example"];

const post = (slug, changes = {}) => ({
  id: `id-${slug}`,
  uuid: `uuid-${slug}`,
  slug,
  title: slug,
  type: "post",
  status: "published",
  visibility: "public",
  published_at: "2021-03-04T23:30:00.000Z",
  html: `<p>About ${slug}.</p>`,
  ...changes,
});
const picture = (name) => `<img src="__GHOST_URL__/content/images/${name}.svg" alt="">`;
const settings = (values) => Object.entries(values).map(([key, value]) => ({ key, value }));
const exportOf = (data, version = "5.80.0") => JSON.stringify({ db: [{ meta: { version }, data }] });

async function moveIn(t, text, { files = {}, flags = URL_FLAG } = {}) {
  const old = makeBlog(t, { "export.json": text, "content/README": "", ...files });
  const blog = makeBlog(t);
  const from = [join(old.root, "export.json"), "--uploads", join(old.root, "content")];
  const { code, stdout, stderr } = await blog.run(["import", "ghost", ...from, "--json", ...flags]);
  assert.equal(code, 0, stderr);
  const body = (slug) =>
    blog.read(JSON.parse(stdout).written.find((file) => file.endsWith(`04-${slug}.md`))).split("---\n\n")[1];
  return { blog, body, stdout, report: JSON.parse(stdout) };
}

async function built(blog) {
  const { code, stderr } = await blog.run(["build"]);
  assert.equal(code, 0, stderr);
  return blog.tree("dist");
}

test("posts keep their URL, feed id, tags, authors, pictures and links", async (t) => {
  const html = `<p><span style="white-space: pre-wrap;">See </span><b><strong>this</strong></b> <a href="__GHOST_URL__/about/#me">page</a>.</p><img src="__GHOST_URL__/content/images/size/w600/pot.svg" alt="Pot">`;
  const { blog, report } = await moveIn(
    t,
    exportOf({
      posts: [
        post("tea", { html, feature_image: "__GHOST_URL__/content/images/top.svg" }),
        post("about", { type: "page" }),
      ],
      posts_meta: [{ id: "m", post_id: "id-tea", feature_image_caption: "At dawn" }],
      tags: [
        { id: "t", name: "Green Tea", slug: "green" },
        { id: "i", name: "#internal", slug: "hash-internal" },
      ],
      posts_tags: ["t", "i"].map((tag_id) => ({ post_id: "id-tea", tag_id })),
      users: [{ id: "u", name: "Ada L", slug: "ada" }],
      posts_authors: [{ post_id: "id-tea", author_id: "u" }],
      settings: settings({ title: "Tea", timezone: "Asia/Tokyo", locale: "en" }),
    }),
    { files: { "content/images/pot.svg": SVG, "content/images/top.svg": SVG } },
  );
  const text = blog.read("content/posts/2021-03-05-tea.md");
  assert.match(text, /tags: \[Green Tea\]\nauthors: \[Ada L\]\n.*path: \/tea\/\nfeedId: id-tea\n/s);
  assert.ok(
    text.endsWith(
      '![](/content/images/top.svg "At dawn")\n\nSee **this** [page](/about/#me).\n\n![Pot](/content/images/pot.svg)\n',
    ),
    text,
  );
  assert.deepEqual([report.problems, report.comparison.losses], [[], []]);
  assert.deepEqual(report.comparison.pictures, { kept: 2, total: 2 });
  const site = await built(blog);
  for (const path of ["tea", "about", "tag/green", "tag/green/rss", "author/ada"])
    assert.ok(site[`${path}/index.html`], path);
  assert.match(blog.read("dist/rss/index.html"), /<guid[^>]*>id-tea</);
});

test("nothing for members or for e-mail becomes public, and no secret is written", async (t) => {
  const gate = (rule, html) =>
    `<!--kg-gated-block:begin ${rule} memberSegment:"status:free" -->${html}<!--kg-gated-block:end-->`;
  const hidden = (slug, changes) => post(slug, { html: `<p>hush</p>${picture(`hush-${slug}`)}`, ...changes });
  const cards = [
    { type: "paragraph", children: [{ type: "text", text: "Open." }] },
    { type: "email", html: "<p>hush</p>" },
    { type: "html", html: "<p>hush</p>", visibility: { web: { nonMember: false } } },
    { type: "paywall" },
    { type: "paragraph", children: [{ type: "text", text: "hush" }] },
  ];
  const slugs = ["members", "paid", "tiers", "sent", "letter", "draft", "late", "wall", "cover", "unused"];
  const { blog, stdout, report } = await moveIn(
    t,
    exportOf({
      posts: [
        hidden("members", { visibility: "members", feature_image: "/content/images/hush-cover.svg" }),
        hidden("paid", { visibility: "paid" }),
        hidden("tiers", { visibility: "tiers" }),
        hidden("sent", { status: "sent" }),
        hidden("letter"),
        hidden("draft", { status: "draft" }),
        hidden("late", { status: "scheduled" }),
        post("wall", {
          html: `<p>Open.</p><!--members-only--><p>hush</p>${picture("hush-wall")}`,
          plaintext: "hush",
        }),
        post("gate", {
          html: gate("nonMember:true", "<p>Open.</p>") + gate("nonMember:false", "<p>hush</p>"),
        }),
        post("cards", {
          html: null,
          lexical: JSON.stringify({ root: { type: "root", children: cards } }),
          author_id: "u",
        }),
      ],
      posts_meta: [{ post_id: "id-letter", email_only: 1 }],
      users: [
        {
          id: "u",
          name: "ada@sesame.example",
          slug: "ada-sesame",
          email: "ada@sesame.example",
          password: "sesame",
        },
      ],
      settings: settings({ mailgun_api_key: "sesame", codeinjection_head: "sesame" }),
    }),
    { files: Object.fromEntries(slugs.map((slug) => [`content/images/hush-${slug}.svg`, SVG])) },
  );
  assert.deepEqual([report.counts.posts, report.counts.drafts], [3, 10]);
  assert.doesNotMatch(stdout + JSON.stringify(blog.tree(".")), /sesame/);
  assert.match(blog.read("content/posts/2021-03-04-members-wall.md"), /draft: true.*Open\..*hush/s);
  const site = await built(blog);
  for (const [name] of Object.entries(site))
    assert.doesNotMatch(name + blog.read(`dist/${name}`), /hush/, name);
  for (const slug of ["wall", "gate", "cards"]) assert.match(blog.read(`dist/${slug}/index.html`), /Open\./);
});

test("all posts of a site with a password are drafts", async (t) => {
  const { report } = await moveIn(
    t,
    exportOf({ posts: [post("tea")], settings: settings({ is_private: "true" }) }),
  );
  assert.deepEqual([report.counts.posts, report.counts.drafts], [0, 1]);
});

test("cards become plain markup, without their controls", async (t) => {
  const cards = {
    link: '<figure class="kg-card kg-bookmark-card"><a class="kg-bookmark-container" href="https://a.example/"><div class="kg-bookmark-title">Pots</div><div class="kg-bookmark-description">Of clay</div><div class="kg-bookmark-metadata"><img class="kg-bookmark-icon" src="https://a.example/i.png"><span>Ada</span><span>Daily</span></div></a></figure>',
    tip: '<div class="kg-card kg-callout-card"><div class="kg-callout-emoji">💡</div><div class="kg-callout-text">Warm it</div></div>',
    fold: '<div class="kg-card kg-toggle-card"><h4 class="kg-toggle-heading-text">Why?</h4><button class="kg-toggle-card-icon"></button><div class="kg-toggle-content"><p>Heat.</p></div></div>',
    song: '<div class="kg-card kg-audio-card"><audio src="https://a.example/a.mp3"></audio><div class="kg-audio-title">Kettle</div><div class="kg-audio-player">0:00 1×</div></div>',
  };
  const { body, report } = await moveIn(
    t,
    exportOf({ posts: Object.entries(cards).map(([slug, html]) => post(slug, { html })) }),
  );
  assert.equal(body("link"), "> [Pots](https://a.example/)\n>\n> Of clay\n>\n> Ada Daily\n");
  assert.equal(body("tip"), "> 💡 Warm it\n");
  assert.equal(body("fold"), "<details>\n\n<summary>Why?</summary>\n\nHeat.\n\n</details>\n");
  assert.equal(body("song"), "Kettle\n\n![](https://a.example/a.mp3)\n");
  assert.deepEqual(report.comparison.losses, []);
});

test("formulas that a script drew become math, and prices do not", async (t) => {
  const html = "<p>$$ a_1 &lt; b $$</p><p>So \\(x_i\\) costs $5 or $6: <code>$$a$$</code></p>";
  const { blog, report } = await moveIn(t, exportOf({ posts: [post("sums", { html })] }));
  assert.deepEqual(report.comparison.losses, []);
  await built(blog);
  assert.match(
    blog.read("dist/sums/index.html"),
    /<math[^>]*display="block".*So .*<math.*costs \$5 or \$6: <code>\$\$a/s,
  );
});

test("a post with no HTML is read from Lexical, Mobiledoc or markdown", async (t) => {
  const text = (text, format) => ({ type: "extended-text", text, format });
  const children = [
    { type: "extended-heading", tag: "h2", children: [text("Tea")] },
    { type: "list", tag: "ul", children: [{ type: "listitem", children: [text("hot", 1)] }] },
    { type: "codeblock", language: "js", code: "a < b" },
    { type: "hologram" },
  ];
  const mobiledoc = {
    markups: [["strong"]],
    cards: [["card-markdown", { markdown: "```js\na < b\n```" }]],
    sections: [
      [1, "h2", [[0, [], 0, "Tea"]]],
      [3, "ul", [[[0, [0], 1, "hot"]]]],
      [10, 0],
    ],
  };
  const markdown = "## Tea\n\n- **hot**\n\n```js\na < b\n```\n";
  const posts = [
    post("lexical", { html: null, lexical: JSON.stringify({ root: { type: "root", children } }) }),
    post("mobiledoc", { html: null, mobiledoc: JSON.stringify(mobiledoc) }),
    post("markdown", { html: "", markdown }),
    post("broken", { html: null, mobiledoc: "{" }),
  ];
  const { body, report } = await moveIn(t, exportOf({ posts }));
  for (const slug of ["lexical", "mobiledoc", "markdown"]) assert.equal(body(slug), markdown, slug);
  assert.match(
    report.problems.map(({ cause }) => cause).join(),
    /hologram card.*"broken" has a text that cannot be read/,
  );
});

test("an export of Ghost 0.x has dated URLs, and uuids in its feed", async (t) => {
  const data = {
    posts: [
      post("tea", { id: 1, type: undefined, visibility: undefined, page: 0, published_at: 1400000000000 }),
    ],
    settings: settings({ permalinks: "/:year/:month/:day/:slug/" }),
  };
  const { blog } = await moveIn(t, JSON.stringify({ meta: { version: "003" }, data }));
  assert.match(
    blog.read("content/posts/2014-05-13-tea.md"),
    /path: \/2014\/05\/13\/tea\/\nfeedId: uuid-tea\n/,
  );
});

test("routes.yaml among the uploads gives the permalink", async (t) => {
  const files = {
    "content/settings/routes.yaml": "collections:\n  /:\n    permalink: /blog/{year}/{slug}/\n",
  };
  const { blog } = await moveIn(t, exportOf({ posts: [post("tea")] }), { files });
  assert.match(blog.read("content/posts/2021-03-04-tea.md"), /path: \/blog\/2021\/tea\/\n/);
});

test("--download fetches the originals from the old blog", async (t) => {
  const asked = [];
  const server = createServer((request, response) => asked.push(request.url) && response.end(SVG));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.after(() => server.close());
  const flags = ["--url", `http://127.0.0.1:${server.address().port}`, "--download"];
  const { blog } = await moveIn(t, exportOf({ posts: [post("tea", { html: picture("size/w600/pot") })] }), {
    flags,
  });
  assert.deepEqual(asked, ["/content/images/pot.svg"]);
  assert.equal(blog.read("public/content/images/pot.svg"), SVG);
});

test("a bad export gets a clear error, and nothing is written", async (t) => {
  const whole = exportOf({ posts: [post("tea")] });
  for (const [text, expected] of [
    ["", /is not a Ghost export/],
    ["<rss/>", /is not a Ghost export/],
    ['{"db":[null]}', /no table of posts/],
    [whole.slice(0, -30), /was cut short/],
    [whole.replace('"slug"', "sesame"), /export\.json:1:\d+: the export is not valid JSON/],
    [exportOf({ posts: [post("tea"), null] }), /post 2 of the export has neither/],
  ]) {
    const blog = makeBlog(t);
    const source = join(makeBlog(t, { "export.json": text }).root, "export.json");
    const { code, stderr } = await blog.run(["import", "ghost", source]);
    assert.equal(code, 1);
    assert.match(stderr, expected);
    assert.deepEqual(blog.tree("."), {});
  }
});
