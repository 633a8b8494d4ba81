// What a blog brings along from its former engine: URLs, feeds and comments.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, openPage, serveDist } from "../support/browser.ts";
import { built, post } from "../support/build.ts";
import { startBlog } from "../support/live-blog.ts";

const comments = [
  {
    id: "7",
    author: "<Ada>",
    url: "https://ada.example/",
    date: "2009-01-02T03:04:05Z",
    html: "<p>First<script>x()</script></p>",
  },
  { id: "9", parent: "7", author: "Bob", html: "<p>Second</p>" },
];

const files = {
  "content/posts/tea.md": post({ tags: ["go"], aliases: ["/?p=12", "/index.php?id=4&lang=en"] }),
  "content/posts/tea.comments.json": JSON.stringify(comments),
  "content/about.md": "# About\n",
  "content/about.comments.json": JSON.stringify(comments),
  "content/posts/secret.md": post({ draft: true }),
  "content/posts/secret.comments.json": JSON.stringify([{ id: "1", author: "Eve", html: "Whisper" }]),
  "content/old.redirects":
    "\ufeff# Lists\r\n/category/go /tags/go/\r\n/about/ /\r\n\r\n/index.xml\t/rss.xml # Hugo\r\n/feed/ /rss.xml\r\n/?feed=rss2 /rss.xml\r\n",
};

test("on a static host", async (t) => {
  const blog = await built(t, files);
  const site = await serveDist(t, blog);
  assert.deepEqual(blog.problems(), []);
  const { page, errors } = await openPage(t);

  await t.test("old URLs lead on, with a query too", async () => {
    for (const [from, to] of [
      ["?utm=x&p=12#comment-9", "posts/tea/#comment-9"],
      ["index.php?id=4&lang=en", "posts/tea/"],
      ["category/go/", "tags/go/"],
    ]) {
      await page.goto(site + from, { waitUntil: "commit" });
      await page.waitForURL(site + to);
    }
    for (const file of ["index.xml", "feed/index.html"])
      assert.equal(blog.read(`dist/${file}`), blog.read("dist/rss.xml"));
  });

  await t.test("archived comments show under posts and pages, and a draft's nowhere", async () => {
    for (const path of ["posts/tea/", "about/"]) {
      await page.goto(site + path);
      assert.equal(await page.locator("#comment-7 .p-name").first().innerText(), "<Ada>");
      assert.equal(await page.locator("#comment-7 #comment-9 .reply-text").innerText(), "Second");
      await assertAccessible(page);
    }
    assert.deepEqual(errors, []);
    assert.doesNotMatch(JSON.stringify(blog.tree()), /Whisper|comments\.json|old\.redirects/);
  });

  await t.test("mistakes in these files are reported on their lines", async () => {
    blog.write("content/old.redirects", "/a /nowhere/\n/b\n/c https://else.example/\n");
    blog.write("content/about.comments.json", '[\n{"id":"1","author":"{","html":""},\n{"id":"2","html":""}]');
    blog.write("content/posts/tea.comments.json", '[\n{"id" "1"}]');
    blog.write("content/lost.comments.json", "[]");
    await blog.build({ fails: true });
    assert.deepEqual(
      blog.report.diagnostics.map(({ file, line, severity }) => `${file}:${line} ${severity}`),
      [
        "content/about.comments.json:3 error",
        "content/lost.comments.json:1 warning",
        "content/old.redirects:1 warning",
        "content/old.redirects:2 error",
        "content/old.redirects:3 error",
        "content/posts/tea.comments.json:2 error",
      ],
    );
  });
});

test("our server answers old URLs with a 301", async (t) => {
  const blog = await startBlog(t, { files });
  for (const [from, to] of [
    ["/?p=12", "/posts/tea/"],
    ["/?p=12&replytocom=7", "/posts/tea/"],
    ["/index.php?id=4&lang=en", "/posts/tea/"],
    ["/feed", "/rss.xml"],
    ["/index.xml", "/rss.xml"],
    ["/?feed=rss2", "/rss.xml"],
  ]) {
    const { status, headers } = await blog.request(from);
    assert.deepEqual([status, headers.location], [301, to], from);
  }
  for (const path of ["/?p=13", "/about/"]) assert.equal((await blog.request(path)).status, 200);
});
