// What holds for an import of any kind.
import assert from "node:assert/strict";
import { symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";
import { config, post } from "../support/build.ts";
import { startFollowedBlog } from "../support/followed-blog.ts";

const item = (name, changes = {}) => ({
  id: `old-${name}`,
  url: `https://old.example/${name}/`,
  title: name,
  date_published: "2010-05-06T07:08:09+02:00",
  content_html: `<p>About ${name}.</p>`,
  ...changes,
});

function oldFeed(t, items) {
  const feed = {
    version: "https://jsonfeed.org/version/1.1",
    title: "Old: blog",
    home_page_url: "https://old.example/",
    items,
  };
  return join(makeBlog(t, { "feed.json": JSON.stringify(feed) }).root, "feed.json");
}

async function importInto(blog, source, ...flags) {
  const { code, stdout, stderr } = await blog.run(["import", "feed", source, "--json", ...flags]);
  assert.equal(code, 0, stderr);
  return JSON.parse(stdout);
}

test("a dry run writes nothing and foretells the real one; a second run keeps every edit", async (t) => {
  const source = oldFeed(t, [item("tea"), item("coffee"), item("milk")]);
  const blog = makeBlog(t);
  const foretold = await importInto(blog, source, "--dry-run");
  assert.deepEqual(blog.tree("."), {});
  const report = await importInto(blog, source);
  assert.deepEqual({ ...foretold, dryRun: false }, report);
  assert.deepEqual(Object.keys(blog.tree(".")).sort(), report.written.toSorted());
  const [tea, coffee] = ["tea", "coffee"].map((name) => report.written.find((file) => file.includes(name)));
  assert.match(
    blog.read(tea),
    /^---\ntitle: tea\ndate: 2010-05-06T\S+\npath: \/tea\/\nfeedId: old-tea\nannounce: false\n---\n\nAbout tea\.\n$/,
  );

  blog.write(tea, `${blog.read(tea)}An afterthought.\n`);
  blog.rename(coffee, "content/posts/renamed.md");
  const before = blog.tree(".");
  const again = await importInto(blog, source);
  assert.deepEqual([again.written, again.counts.present, again.settingsToChange], [[], 3, {}]);
  assert.deepEqual(blog.tree("."), before);
});

test("what the blog has stays, clashes are reported, and the result builds", async (t) => {
  const own = {
    "postrider.config.mjs": config({ title: "Mine" }),
    "content/about.md": "# Mine\n",
    "content/posts/2010-05-06-tea.md": post({ title: "My own tea" }),
  };
  const blog = makeBlog(t, own);
  const source = oldFeed(
    t,
    ["tea", "about", "archive", "fine"].map((name) => item(name)),
  );
  const { code, stdout } = await blog.run(["import", "feed", source]);
  assert.equal(code, 0);
  assert.match(stdout, /feed\.json:1: content\/posts\/2010-05-06-tea\.md exists, so this was not written/);
  assert.match(stdout, /\/about\/ belongs to content\/about\.md, so .* is a draft/);
  assert.match(stdout, /\/archive\/ belongs to a page that Postrider generates/);
  assert.match(stdout, /Brought over 1 post, 2 drafts/);
  assert.match(stdout, /Set these in it:\n {2}title: "Old: blog",\n.*url: "https:\/\/old\.example\/?",/s);
  for (const [file, text] of Object.entries(own)) assert.equal(blog.read(file), text);
  assert.equal((await blog.run(["build"])).code, 0);
  assert.match(blog.read("dist/fine/index.html"), /About fine/);
});

test("nothing is written outside the blog, and a title stays text", async (t) => {
  const title = "a\n---\ndraft: true # \u001b[2J";
  const source = oldFeed(t, [item("x", { url: "https://old.example/a/..%2f..%2f..%2fout/", title })]);
  const outer = makeBlog(t, { "elsewhere/keep": "", "linked/content/keep": "" });
  const into = (name) => ({ run: (args) => outer.run(args, {}, join(outer.root, name)) });
  await importInto(into("blog"), source);
  assert.deepEqual(
    Object.keys(outer.tree("."))
      .filter((file) => !file.startsWith("blog/"))
      .sort(),
    ["elsewhere/keep", "linked/content/keep"],
  );
  const { stdout } = await into("blog").run(["build", "--json"]);
  assert.equal(JSON.parse(stdout).counts.posts, 1);

  symlinkSync(join(outer.root, "elsewhere"), join(outer.root, "linked/content/posts"));
  const { problems } = await importInto(into("linked"), source);
  assert.ok(problems.some(({ cause }) => cause.includes("outside the blog")));
  assert.deepEqual(Object.keys(outer.tree("elsewhere")), ["keep"]);
});

test("wrong usage, a missing source and an export past the limit change nothing", async (t) => {
  const blog = makeBlog(t);
  const huge = oldFeed(t, []);
  truncateSync(huge, 401 * 1024 * 1024);
  for (const [args, code, message] of [
    [["blogger", huge], 2, /wordpress, ghost, jekyll/],
    [["feed", `${huge}.gone`], 1, /does not exist/],
    [["feed", huge, "--timezone", "Mars"], 1, /--timezone cannot be "Mars"/],
    [["feed", huge], 1, /larger than 400 MB/],
    [["wordpress", huge], 1, /larger than 400 MB/],
  ]) {
    const result = await blog.run(["import", ...args]);
    assert.equal(result.code, code);
    assert.match(result.stderr, message);
  }
  assert.deepEqual(blog.tree("."), {});
});

test("followers hear nothing of an import, even of today's post, and its feed id stays", async (t) => {
  const { blog, buildSendsNothing } = await startFollowedBlog(t);
  await importInto(
    blog,
    oldFeed(t, [item("today", { date_published: new Date(Date.now() - 9000).toISOString() })]),
  );
  await buildSendsNothing();
  assert.equal((await blog.request("/today/")).status, 200);
  assert.match(blog.read("dist/rss.xml"), />old-today<\/guid>/);
});
