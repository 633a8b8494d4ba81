import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { read } from "../../src/import/jekyll/read.ts";
import { makeBlog } from "../support/blog.ts";
import { movedIn, readSite } from "./liquid-site.ts";

test("a Jekyll site keeps its URLs, words and feed", async (t) => {
  const { blog, report } = await movedIn(t, "jekyll");
  const pot = blog.read("dist/kitchen/how-to/2020/02/29/First-Pot/index.html");
  for (const part of [
    'href="/blog/garden/2021/06/04/mint/"',
    'href="/blog/about/"',
    "<strong>Hot</strong>",
    "<dt>Oolong</dt>",
    'hreflang="fr"',
  ])
    assert.ok(pot.includes(part), part);
  assert.doesNotMatch(pot, /\{:|for cup|the price|\*\[ROC/);
  assert.match(blog.read("dist/garden/2021/06/04/mint/index.html"), /Mint <em>spreads<\/em>/);
  assert.match(blog.read("dist/index.html"), /Welcome in/);
  assert.match(
    blog.read("dist/atom.xml"),
    /<id>https:\/\/tea.example\/blog\/garden\/2021\/06\/04\/mint<\/id>/,
  );
  for (const file of [
    "old-pot/index.html",
    "fr/theiere/index.html",
    "fr/theiere.html",
    "recipes/chai/index.html",
    "all/index.html",
    "assets/pot.svg",
  ])
    assert.ok(blog.exists(`dist/${file}`), file);
  assert.doesNotMatch(Object.values(blog.tree()).join(), /Unspoken/);
  assert.match(report, /First-Pot.md:27: \{% for cup in page.cups %\} was not evaluated/);
  assert.match(report, /left out: _layouts\//);
});

test("permalink styles and placeholders", async (t) => {
  for (const [permalink, post, page] of [
    ["date", "/a%20b/2021/01/03/My_Tea.html", "/about.html"],
    ["ordinal", "/a%20b/2021/003/My_Tea.html", "/about.html"],
    ["weekdate", "/a%20b/2021/W53/Sun/My_Tea.html", "/about.html"],
    ["none", "/a%20b/My_Tea.html", "/about.html"],
    [
      "/:slugified_categories/:short_year_:i_month/:long_month/:hour:minute/:slug",
      "/a-b/21_1/January/0405/my-tea/",
      "/about/",
    ],
  ]) {
    const { documents } = await readSite(t, read, {
      "_config.toml": `permalink = "${permalink}"\ntimezone = "America/New_York"`,
      "_posts/2021-01-03-My_Tea.md": "---\ncategory: A b\ndate: 2021-01-03 04:05:06 2021 +0000\n---\nTea.",
      "about.md": "---\n---\nMe.",
    });
    assert.deepEqual(
      documents.map(({ front }) => front.path),
      [post, page],
    );
  }
});

test("secrets and tooling are not published", async (t) => {
  const names = [
    ".env",
    "Gemfile",
    "_site/a.txt",
    "node_modules/a/b.js",
    "vendor/bundle/a.rb",
    "a/deploy.pem",
    "CNAME",
    ".well-known/a",
  ];
  const files = {
    ...Object.fromEntries(names.map((name) => [`site/${name}`, "x"])),
    "site/_config.yml": "include: [.env]",
    "site/.gitignore": "keys.txt",
    "site/a/keys.txt": "x",
    "outside.txt": "x",
  };
  const { root } = makeBlog(t, files);
  symlinkSync(join(root, "outside.txt"), join(root, "site/linked.txt"));
  const site = await readSite(t, read, {}, { source: join(root, "site") });
  assert.deepEqual(
    site.files.map(({ file }) => file),
    ["public/.well-known/a", "public/CNAME"],
  );
  assert.match(site.problems, /leads out of the site/);
  assert.match(site.problems, /was not copied: Gemfile, a\/deploy.pem, a\/keys.txt/);
});

test("a feed of the site's own gives its path and its ids", async (t) => {
  const { documents, redirects } = await readSite(t, read, {
    "_config.yml": "url: https://a.example",
    "_posts/2020-01-02-tea.md": "Tea.",
    "rss2.xml": "---\n---\n<rss><guid>{{ post.url | absolute_url }}</guid></rss>",
  });
  assert.equal(documents[0].front.feedId, "https://a.example/2020/01/02/tea.html");
  assert.deepEqual(redirects.at(-1), ["/rss2.xml", "/rss.xml"]);
});

test("what is no Jekyll site, or has broken settings, is refused", async (t) => {
  await assert.rejects(readSite(t, read, { "_config.yml": "permalink: Pretty" }), /gives every post one URL/);
  await assert.rejects(readSite(t, read, { "a.md": "" }), /has no _config.yml/);
  await assert.rejects(
    readSite(t, read, { "_config.yml": "a: 1\nb: [\n" }),
    /_config.yml:\d: the settings cannot be read/,
  );
  await assert.rejects(readSite(t, read, { "_config.yml": "timezone: Mars" }), /"Mars" is no time zone/);
});
