import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";

const SITE = join(import.meta.dirname, "../fixtures/import/org");

test("an org-static-blog comes over, builds, and keeps its URLs", async (t) => {
  const blog = makeBlog(t);
  const { code, stdout, stderr } = await blog.run(["import", "org", SITE, "--timezone", "Europe/Berlin"]);
  assert.equal(code, 0, stderr);
  for (const told of [
    /brewing.org:\d+: a result/,
    /brewing.org:40: \{\{\{version/,
    /brewing.org:41: #\+include/,
    /brewing.org:43: the unexported section/,
  ]) {
    assert.match(stdout, told);
  }
  const post = blog.read("content/posts/2020-03-01-brewing.md");
  for (const part of [
    "2020-03-01T09:30:00+01:00",
    "Warm the *pot* with `hot_water`[^1] and read [about steel](/kettles.html#steel).",
    "$Q = mc$, as [below](#timing).[^2]",
    '![A round pot](/static/pot.svg "The pot")',
    "## Timing\n\n```emacs-lisp showLineNumbers\n(steep 3)\n* not a heading\n```\n\n```\nready\n```",
    "| Tea | Minutes |\n| :- | -: |\n| Green | 2 |",
    "- [x] boil\n- [ ] pour",
    "```math\nt = 3\n```",
    "Press <kbd>Stop</kbd>.",
    "[^1]: Any pot *will* do.\n\n[^2]: Roughly.",
  ]) {
    assert.ok(post.includes(part), `${part} is not in\n${post}`);
  }
  assert.doesNotMatch(post, /secret|hidden|Footnotes/);

  const built = await blog.run(["build", "--strict"]);
  assert.equal(built.code, 0, built.stdout + built.stderr);
  assert.match(blog.read("dist/2020-03-01-brewing.html"), /Warm the <em>pot/);
  assert.match(blog.read("dist/kettles.html"), /<h2 id="steel"/);
  assert.match(blog.read("dist/kettles.html"), /<td>900<.*<figcaption>.*By <em>weight/s);
  assert.match(blog.read("dist/rss.xml"), />https:\/\/tea.example\/kettles.html<\/guid>/);
  assert.match(blog.read("dist/tag-tea.html"), /\/tags\/tea\//);
  assert.ok(["tags.html", "archive.html", "static/pot.svg"].every((file) => blog.exists(`dist/${file}`)));
  assert.ok(!blog.exists("dist/cups.html"));
  assert.match((await blog.run(["import", "org", SITE])).stdout, /nothing new/);
});

test("the address comes from a published feed, and is asked for without one", async (t) => {
  const old = makeBlog(t, { "posts/a.org": "#+title: A\n#+date: <2020-01-02>\n\nText." });
  const blog = makeBlog(t);
  assert.match((await blog.run(["import", "org", old.root])).stderr, /--url/);
  const item =
    "<item><link>https://a.example/b/2020/a.html</link><pubDate>Thu, 02 Jan 2020 00:00:00 +0900</pubDate></item>";
  old.write(
    "rss.xml",
    `<rss version="2.0"><channel><title>T</title><link>https://a.example/b/</link>${item}</channel></rss>`,
  );
  await blog.run(["import", "org", old.root]);
  const post = blog.read("content/posts/2020-01-02-a.md");
  assert.match(post, /path: \/2020\/a.html/);
  assert.match(post, /feedId: https:\/\/a.example\/b\/2020\/a.html/);
});

test("C++ is not struck, an inline footnote keeps its link, and included code comes along", async (t) => {
  const old = makeBlog(t, {
    "posts/a.org": `#+title: A
#+date: <2020-01-02>

Both C/C++, and (C++) with ++i, but +not this+.[fn:n: See [[https://b.example/][the site]] now.] Again[fn:n].

#+include: "../code/pour.lua" src lua`,
    "code/pour.lua": "pour(1)",
  });
  const blog = makeBlog(t);
  await blog.run(["import", "org", old.root, "--url", "https://a.example"]);
  const post = blog.read("content/posts/2020-01-02-a.md");
  for (const part of [
    "Both C/C++, and (C++) with ++i, but ~~not this~~.[^1] Again[^1].",
    "[^1]: See [the site](https://b.example/) now.",
    "```lua\npour(1)\n```",
  ])
    assert.ok(post.includes(part), `${part} is not in\n${post}`);
});
