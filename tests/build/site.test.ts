import assert from "node:assert/strict";
import { statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { parseAtomFeed } from "feedsmith";
import { built, config, post } from "../support/build.ts";

test("posts, pages, lists, feed and sitemap stand at their URLs", async (t) => {
  const blog = await built(t, {
    "postrider.config.mjs": config({ url: "https://blog.example", postsPerPage: 2 }),
    "content/posts/2024-01-01-First Post.md": "# From the *heading*\n\nOne.",
    "content/posts/2024/Чай и 茶.md": post({ date: "2024-01-02", tags: ["Tea"] }),
    "content/posts/three.md": '+++\ntitle = "Three"\npath = "2024/01/03/Three-1.0"\ntags = ["tea"]\n+++\nHi.',
    "content/docs/About me.md": "Just text.",
    "content/index.md": "Welcome in.",
    "public/.well-known/security.txt": "Contact: me",
  });
  const first = blog.read("dist/posts/first-post/index.html");
  assert.deepEqual(first.match(/<h1.*<\/h1>/g), ['<h1 class="p-name">From the heading</h1>']);
  assert.match(first, /January 1, 2024/);
  assert.match(blog.read("dist/2024/01/03/Three-1.0/index.html"), /January 3, 2024/);
  assert.match(blog.read("dist/docs/about-me/index.html"), /Just text/);
  assert.match(blog.read("dist/index.html"), /Welcome in[\s\S]*Three[\s\S]*href="\/page\/2\/"/);
  assert.match(blog.read("dist/page/2/index.html"), /From the heading/);
  assert.equal(blog.read("dist/tags/tea/index.html").match(/<article/g).length, 2);
  assert.equal(blog.read("dist/.well-known/security.txt"), "Contact: me");
  for (const file of ["posts/чай-и-茶/index.html", "archive/index.html", "tags/index.html", "404.html"]) {
    assert.ok(blog.exists(`dist/${file}`), file);
  }

  const links = parseAtomFeed(blog.read("dist/feed.xml")).entries.map((entry) => entry.links[0].href);
  assert.deepEqual(links, [
    "https://blog.example/2024/01/03/Three-1.0/",
    encodeURI("https://blog.example/posts/чай-и-茶/"),
    "https://blog.example/posts/first-post/",
  ]);
  for (const link of links) assert.ok(blog.read("dist/sitemap.xml").includes(`<loc>${link}</loc>`));
  assert.doesNotMatch(blog.read("dist/sitemap.xml"), /404/);
});

test("drafts and future posts leave no trace, their files included, except in a preview", async (t) => {
  const blog = await built(t, {
    "content/posts/out.md": post({}),
    "content/posts/a/index.md": post({
      Draft: "yes",
      title: "SECRET",
      tags: ["SECRET"],
      aliases: ["/SECRET"],
    }),
    "content/posts/a/SECRET.txt": "SECRET",
    "content/posts/b/index.md": post({ date: "2999-01-01", title: "SECRET", pinned: true }),
    "content/posts/b/SECRET.txt": "SECRET",
  });
  const published = blog.tree();
  assert.doesNotMatch(JSON.stringify(published), /SECRET/i);
  assert.equal(blog.report.nextDue, "2999-01-01T00:00:00.000Z");

  assert.equal((await blog.run(["build", "--drafts"])).code, 0);
  assert.match(blog.read("preview/posts/a/index.html"), /SECRET/);
  assert.ok(blog.exists("preview/posts/b/SECRET.txt"));
  assert.ok(!blog.exists("preview/federation"));
  assert.deepEqual(blog.tree(), published);
});

test("aliases become redirect pages and are listed for the server", async (t) => {
  const blog = await built(t, {
    "content/posts/a.md": post({ aliases: ["old/a.html", "/r/1.0", "/posts/a"] }),
  });
  for (const file of ["old/a.html", "r/1.0/index.html"]) {
    assert.match(blog.read(`dist/${file}`), /content="0; url=\/posts\/a\/"/);
  }
  assert.deepEqual(blog.manifest().redirects, { "/old/a.html": "/posts/a/", "/r/1.0/": "/posts/a/" });
});

test("files follow their post, and links to files and other posts follow them", async (t) => {
  const blog = await built(t, {
    "content/posts/trip/index.md": post(
      { path: "/2024/trip/" },
      '![a](<maps/a b.txt>) [b](../other.md#top) [c](@/posts/other.md) <img srcset="maps/a%20b.txt 2x, ../loose.txt 3x">',
    ),
    "content/posts/trip/maps/a b.txt": "map",
    "content/posts/loose.txt": "loose",
    "content/posts/other.md": post({}, "![l](loose.txt) [trip](../../2024/trip/)"),
  });
  assert.deepEqual(blog.report.diagnostics, []);
  assert.equal(blog.read("dist/2024/trip/maps/a b.txt"), "map");
  const trip = blog.read("dist/2024/trip/index.html");
  assert.match(
    trip,
    /src="\/2024\/trip\/maps\/a%20b.txt".*href="\/posts\/other\/#top">b.*href="\/posts\/other\/">c/,
  );
  assert.match(trip, /srcset="\/2024\/trip\/maps\/a%20b.txt 2x, \/posts\/loose.txt 3x"/);
  assert.match(blog.read("dist/posts/other/index.html"), /src="\/posts\/loose.txt".*href="\/2024\/trip\/"/);
});

test("a date is the same day in every machine's time zone and locale", async (t) => {
  const blog = await built(t, {
    "postrider.config.mjs": config({ permalink: "/:year/:month/:day/:slug/", timezone: "Asia/Tokyo" }),
    "content/posts/a.md": "---\ndate: 2025-03-01\n---\nA",
    "content/posts/b.md": "+++\ndate = 2025-03-01\n+++\nB",
  });
  const trees = [];
  for (const [TZ, LC_ALL] of [
    ["America/Los_Angeles", "C"],
    ["Pacific/Auckland", "de_DE.UTF-8"],
  ]) {
    blog.remove("dist");
    blog.remove(".cache");
    await blog.run(["build"], { TZ, LC_ALL, SOURCE_DATE_EPOCH: "1750000000" });
    trees.push(blog.tree());
  }
  assert.deepEqual(trees[0], trees[1]);
  assert.equal(blog.manifest().builtAt, "2025-06-15T15:06:40.000Z");
  for (const name of "ab") assert.match(blog.read(`dist/2025/03/01/${name}/index.html`), /March 1, 2025/);
  assert.match(blog.read("dist/archive/index.html"), /Mar 1</);
  assert.match(blog.read("dist/feed.xml"), /<published>2025-03-01T00:00:00\+09:00/);
});

test("a site under a path gets that path exactly once", async (t) => {
  const blog = await built(t, {
    "postrider.config.mjs": config({ url: "https://site.example/notes/" }),
    "content/posts/a.md": post({}, "[me](/about/) ![](/pic.txt) [again](/notes/about/) [up](#top)"),
    "content/about.md": "Me",
    "public/pic.txt": "",
  });
  const page = blog.read("dist/posts/a/index.html");
  assert.match(page, /href="\/notes\/about\/">me.*src="\/notes\/pic.txt".*href="\/notes\/about\/">again/);
  for (const [, url] of page.matchAll(/(?:href|src)="(\/[^"]*)"/g)) assert.match(url, /^\/notes\/(?!notes)/);
  const [entry] = parseAtomFeed(blog.read("dist/feed.xml")).entries;
  assert.deepEqual(
    [...entry.content.value.matchAll(/(?:href|src)="([^"]*)"/g)].map(([, url]) => url),
    ["about/", "pic.txt", "about/", "posts/a/#top"].map((path) => `https://site.example/notes/${path}`),
  );
});

test("the author's text stays text in pages and the feed", async (t) => {
  const title = 'Vec<T> & "</title><script>"';
  const blog = await built(t, {
    "content/posts/a.md": post(
      { title, description: title, tags: ["<b>"], aliases: ["/old"] },
      "\u001b[0m ]]>",
    ),
  });
  for (const [name, bytes] of Object.entries(blog.tree())) {
    if (/\.(html|xml)$/.test(name)) assert.doesNotMatch(bytes, /Vec<T>|<b>/, name);
  }
  assert.ok(!blog.read("dist/feed.xml").includes("\u001b"));
  assert.equal(parseAtomFeed(blog.read("dist/feed.xml")).entries[0].title.value, title);
});

test("a rebuild drops what was removed, and leaves unchanged files and a Git folder alone", async (t) => {
  const blog = await built(t, { "content/posts/a.md": post({ tags: ["gone"] }), "content/about.md": "Me" });
  const inode = () => statSync(join(blog.root, "dist/about/index.html")).ino;
  blog.write("content/posts/a.md", post({}));
  await blog.build();
  const before = inode();
  blog.write("dist/.git/HEAD", "ref");
  blog.remove("content/posts/a.md");
  await blog.build();
  assert.ok(!blog.exists("dist/posts") && !blog.exists("dist/tags/gone"));
  assert.equal(inode(), before);
  assert.equal(blog.read("dist/.git/HEAD"), "ref");
});

test("linked folders are read, and a loop of links ends", async (t) => {
  const blog = await built(t, { "content/about.md": "Me", "elsewhere/a.md": post({}) });
  symlinkSync(join(blog.root, "elsewhere"), join(blog.root, "content/posts"));
  symlinkSync(join(blog.root, "content"), join(blog.root, "elsewhere/loop"));
  await blog.build();
  assert.equal(blog.report.counts.posts, 1);
});

test("plugins from the config run, and their messages have a place", async (t) => {
  const blog = await built(t, {
    "postrider.config.ts": `import { defineConfig } from "postrider";
      const shout = () => (tree: any, file: any) => {
        tree.children[0].children[0].value += "!";
        file.message("too loud", tree.children[0]);
      };
      const mark = (name: string) => (tree: any) => { tree.children[0].properties.className = [name]; };
      export default defineConfig({ markdown: { remarkPlugins: [shout], rehypePlugins: [[mark, "lead"]] } });`,
    "content/posts/a.md": "---\ndate: 2024-01-01\n---\n\nHello",
  });
  assert.match(blog.read("dist/posts/a/index.html"), /<p class="lead">Hello!<\/p>/);
  assert.deepEqual(blog.problems(), ["content/posts/a.md:5:1: warning: too loud"]);
});
