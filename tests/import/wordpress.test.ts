import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { makeBlog } from "../support/blog.ts";
import { config } from "../support/build.ts";
import { item, readItems, readXml, wxr } from "./wordpress-support.ts";

const FIXTURE = fileURLToPath(new URL("../fixtures/import/wordpress", import.meta.url));
const EXPORT = join(FIXTURE, "export.xml");
const xml = readFileSync(EXPORT, "utf8");
const lineOf = (text) => xml.slice(0, xml.indexOf(text)).split("\n").length;

test("an export becomes a blog", async (t) => {
  const blog = makeBlog(t);
  const command = ["import", "wordpress", EXPORT, "--uploads", join(FIXTURE, "uploads")];
  const imported = await blog.run(command);
  assert.equal(imported.code, 0, imported.stderr);
  const written = blog.tree(".");
  await blog.run(command);
  assert.deepEqual(blog.tree("."), written);
  blog.write("postrider.config.ts", config({ url: "https://tea.example/", timezone: "Europe/Berlin" }));
  const build = await blog.run(["build", "--strict"]);
  assert.equal(build.code, 0, build.stdout + build.stderr);

  await t.test("with its settings and front matter", () => {
    for (const setting of ['"Tea & Code"', '"Europe/Berlin"', '"/:year/:month/:slug/"'])
      assert.ok(written["postrider.config.ts"].includes(setting), setting);
    const lines = blog.read("content/posts/2019-07-04-tea.md").split("\n");
    for (const line of [
      "title: A pot of tea",
      "date: 2019-07-04T20:45:00+02:00",
      "description: How to brew.",
      "tags: [Green tea, C++]",
      "authors: [Ada L.]",
      "image: /wp-content/uploads/2019/07/pot.svg",
      "pinned: true",
      "feedId: https://tea.example/?p=10",
      "<!--more-->",
      "See [the team](/about/team/#who) at the café.",
    ])
      assert.ok(lines.includes(line), line);
    assert.match(blog.read("content/posts/2019-07-04-18.md"), /^title: Only a thought\.$/m);
    assert.match(blog.read("content/posts/2099-01-01-later.md"), /^path: \/2099\/01\/later\/$/m);
  });

  await t.test("with classic and block markup", () => {
    const tea = blog.read("dist/2019/07/tea/index.html");
    for (const pattern of [
      /Warm the pot\.<br>/,
      /The brown pot<\/figcaption>/,
      /From above<\/figcaption>/,
      /abcdefghijk/,
    ])
      assert.match(tea, pattern);
    assert.ok(blog.exists("dist/wp-content/uploads/2019/07/pot-300x200.svg"));
    assert.match(
      blog.read("content/posts/2019-12-01-blocks.md"),
      /Steep\sit\.\[\^1\]\n\n```python\na\[b\[0\]\]> 1\n```\n\nYours, Ada\n\n\[\^1\]: For three minutes\.\n$/,
    );
  });

  await t.test("whose old URLs lead somewhere", () => {
    for (const [from, to] of [
      ["2019/07/pot", "/2019/07/tea/"],
      ["2019/07/tea/2", "/2019/07/tea/"],
      ["category/drinks/green", "/tags/green-tea/"],
      ["tag/c", "/tags/c-plus-plus/"],
      ["author/ada", "/authors/ada-l/"],
      ["2019/12", "/archive/"],
    ])
      assert.ok(blog.read(`dist/${from}/index.html`).includes(`url=${to}"`), from);
    assert.equal(blog.read("dist/feed/index.html"), blog.read("dist/rss.xml"));
  });

  await t.test("that shows nothing private", () => {
    assert.match(blog.read("content/posts/2019-07-04-recipe.md"), /draft: true.*SECRET blend/s);
    for (const [file, text] of Object.entries(blog.tree())) assert.doesNotMatch(text, /SECRET/, file);
    for (const [file, text] of Object.entries(written))
      assert.doesNotMatch(text, /opensesame|mail\.example|203\.0\.113|pills/, file);
    const comments = JSON.parse(blog.read("content/posts/2019-07-04-tea.comments.json"));
    assert.deepEqual(
      comments.map(({ author, parent, html }) => [author, parent, html]),
      [
        ["Bo", undefined, "<p>Lovely.</p><p>Thank you.</p>"],
        ["Anonymous", undefined, "<p>Not for me.</p>"],
        ["Anonymous", "5", "<p>Agreed.</p>"],
      ],
    );
  });

  await t.test("and a report with the export's lines", () => {
    for (const [source, said] of [
      ["[contact-form-7", "contact-form-7"],
      ["<!-- wp:latest-posts", "latest-posts"],
      ["<item>\n  <title>Teapot", "custom type product"],
    ])
      assert.match(
        imported.stdout + imported.stderr,
        new RegExp(`export\\.xml:${lineOf(source)}: .*${said}`),
      );
  });
});

test("code keeps its language and its text, whichever plugin showed it", async (t) => {
  const cases = [
    [
      '[sourcecode language="jscript"]\nif (a &lt; b) x[i];\n\ny();\n[/sourcecode]',
      "```js\nif (a < b) x[i];\n\ny();\n```",
    ],
    ["[php]<?php echo '&amp;'; ?>[/php]", "```php\n<?php echo '&amp;'; ?>\n```"],
    [
      '[code lang="c" firstline="10" highlight="11" title="a.c"]a\nb[/code]',
      '```c title="a.c" showLineNumbers=10 {2}\na\nb\n```',
    ],
    ['<pre class="brush: ruby; gutter: false">[gallery]</pre>', "```ruby\n[gallery]\n```"],
    ['<pre class="wp-block-code"><code class="language-rust">a</code></pre>', "```rust\na\n```"],
    ['<pre class="EnlighterJSRAW" data-enlighter-language="golang">a</pre>', "```go\na\n```"],
    ["<pre>[code lang=sh]ls[/code]</pre>", "```sh\nls\n```"],
    ['<pre class="lang:python decode:true">a</pre>', "```python\na\n```"],
  ];
  const { documents } = await readItems(
    t,
    cases.map(([content], id) => item({ id, content })),
  );
  assert.deepEqual(
    documents.map(({ body }) => body.trim()),
    cases.map(([, markdown]) => markdown),
  );
});

test("a blog with plain permalinks, under a path, gets paths and keeps its queries", async (t) => {
  const home = "https://tea.example/blog";
  const content = `<a href="${home}/?page_id=2">a</a> <a href="/shop/">b</a>`;
  const site = await readItems(
    t,
    [
      item({ id: 1, link: `${home}/?p=1`, content }),
      item({ id: 2, type: "page", link: `${home}/?page_id=2` }),
    ],
    { home },
  );
  assert.deepEqual(
    site.documents.map(({ front }) => [front.path, front.aliases]),
    [
      ["/posts/n1/", ["/?p=1"]],
      ["/n2/", ["/?p=2", "/?page_id=2"]],
    ],
  );
  assert.equal(site.documents[0].body.trim(), "[a](/n2/) [b](https://tea.example/shop/)");
  assert.equal(new Map(site.redirects).get("/?m=201907"), "/archive/");
});

test("without --uploads or --download, links to media stay and the report says so", async (t) => {
  const { files, documents, problems } = await readXml(t, xml);
  assert.deepEqual(files, []);
  assert.match(documents[0].body, /https:\/\/tea\.example\/wp-content\/uploads\/2019\/07\/pot\.svg/);
  assert.match(problems.join("\n"), /2 media files did not come over/);
});

test("no file outside the uploads folder is copied", async (t) => {
  const folder = makeBlog(t, { "uploads/a.png": "a", "secret.txt": "b" });
  const content = ["..%2fsecret.txt", "a.png"]
    .map((name) => `<img src="/wp-content/uploads/${name}">`)
    .join("");
  const { files } = await readItems(t, [item({ content })], { uploads: join(folder.root, "uploads") });
  assert.deepEqual(
    files.map(({ file }) => file),
    ["public/wp-content/uploads/a.png"],
  );
});

test("a reusable block that holds itself is reported", async (t) => {
  const content = 'Hi <!-- wp:block {"ref":2} /-->';
  const { documents, problems } = await readItems(t, [
    item({ content }),
    item({ id: 2, type: "wp_block", content }),
  ]);
  assert.match(documents[0].body, /^Hi\s+Hi\s*$/);
  assert.match(problems.join("\n"), /reusable block 2/);
});

test("PHP's warnings, control characters and entities do not stop an import", async (t) => {
  const before = '<b>Warning</b>: low memory\n<!DOCTYPE rss [<!ENTITY big "large">]>\n';
  const { documents, problems } = await readXml(t, before + wxr([item({ title: "A&nbsp;&big; & b\x08" })]));
  assert.equal(documents[0].front.title, "A\u00a0&big; & b");
  assert.match(problems.join("\n"), /^2: the export defines entities/m);
});

test("what is cut short, nested without end or no export is refused", async (t) => {
  const cut = xml.slice(0, xml.indexOf("Just Ada"));
  await assert.rejects(readXml(t, cut), new RegExp(`:${lineOf("Just Ada")}: .*cut short`));
  await assert.rejects(readXml(t, wxr(["<a>".repeat(200)])), /nested over 100/);
  await assert.rejects(readXml(t, "<rss><channel></channel></rss>"), /not a WordPress export/);
});

test("the page that stood on the home page becomes its introduction, once", async (t) => {
  const source = makeBlog(t, {
    "export.xml": wxr([item({ type: "page", link: "/", content: "Welcome in." }), item({ id: 2 })]),
  });
  const blog = makeBlog(t, { "postrider.config.ts": config({}) });
  const run = () => blog.run(["import", "wordpress", join(source.root, "export.xml")]);
  await run();
  const written = blog.tree("content");
  await run();
  assert.deepEqual(blog.tree("content"), written);
  const { code, stderr } = await blog.run(["build"]);
  assert.equal(code, 0, stderr);
  assert.match(blog.read("dist/index.html"), /Welcome in\./);
});

test("files on wordpress.com's own host and behind Jetpack's come from the uploads", async (t) => {
  const uploads = makeBlog(t, { "2019/a.png": "a" }).root;
  const content = [
    "tea.files.wordpress.com/2019/a.png?w=9",
    "i0.wp.com/tea.wordpress.com/wp-content/uploads/2019/a.png",
  ]
    .map((address) => `<img src="https://${address}">`)
    .join(" ");
  const { documents } = await readItems(t, [item({ content })], {
    uploads,
    home: "https://tea.wordpress.com",
  });
  assert.equal(
    documents[0].body.trim(),
    "![](/wp-content/uploads/2019/a.png) ![](/wp-content/uploads/2019/a.png)",
  );
});

test("a picture in a comment becomes a link", async (t) => {
  const { documents } = await readXml(
    t,
    xml.replace("Agreed.", '<img src="https://bo.example/a.png" alt="Mine">'),
  );
  assert.equal(documents[0].comments?.at(-1)?.html, '<p><a href="https://bo.example/a.png">Mine</a></p>');
});
