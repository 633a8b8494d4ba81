import assert from "node:assert/strict";
import { test } from "node:test";
import { read } from "../../src/import/eleventy/read.ts";
import { movedIn, readSite } from "./liquid-site.ts";

test("an Eleventy site keeps its URLs, files and feed", async (t) => {
  const { blog } = await movedIn(t, "eleventy");
  const sencha = blog.read("dist/posts/2022-01-05-sencha/index.html");
  assert.match(sencha, /From Leaf notes: see <a href="\/leaf\/posts\/matcha\/">/);
  assert.match(sencha, /src="\/leaf\/img\/leaf.svg"/);
  assert.match(blog.read("dist/en/about/index.html"), /hreflang="de"/);
  assert.match(blog.read("dist/feed/feed.xml"), /<id>https:\/\/leaf.example\/leaf\/d\/two.html<\/id>/);
  for (const file of [
    "2023/04/adas-gruener-tee-and-more/index.html",
    "posts/matcha/bowl.svg",
    "humans.txt",
    "topic/green-tea/index.html",
  ])
    assert.ok(blog.exists(`dist/${file}`), file);
  assert.equal(blog.exists("dist/tags/posts"), false);
  assert.doesNotMatch(Object.values(blog.tree()).join(), /Unspoken/);
});

test("scripts are read and never run, and what they compute is reported", async (t) => {
  const { documents, problems } = await readSite(t, read, {
    ".eleventy.js":
      'process.exit(3);\nmodule.exports = (c) => { c.addPassthroughCopy(find()); return { markdownTemplateEngine: "njk" }; };',
    "blog/blog.11tydata.js": 'export default { author: "Ada", mood: (data) => data.title };',
    "blog/a.md": '---\ndate: 2020-01-02\n---\n{# note #}{% highlight "js 0" %}\na\n{% endhighlight %}',
    "blog/b.md": '---\npermalink: "/{{ title | odd }}/"\n---\nB.',
    "drafts/c.md": "C.",
  });
  const [a, b, c] = documents;
  assert.deepEqual([a.front.authors, a.body], [["Ada"], "```js {1}\na\n```"]);
  assert.equal(b.front.path, "/blog/b/");
  assert.equal(c.front.draft, true);
  assert.match(problems, /\.eleventy.js:2: this passthrough copy was not made/);
  assert.match(problems, /11tydata.js:1: data that JavaScript computes was not read: mood/);
  assert.match(problems, /b.md:2: its permalink .* was not evaluated/);
});

const placesOf = ({ documents }) => documents.map(({ front }) => (front.draft ? "draft" : front.path));

test("a dated index takes its folder's name", async (t) => {
  const site = await readSite(t, read, { "tea/2020-01-02-index.md": "Tea." });
  assert.deepEqual([site.documents[0].file, placesOf(site)], ["posts/2020-01-02-tea.md", ["/tea/"]]);
});

for (const input of ['const { input } = { input: "web" }', 'const input = require("./paths").input']) {
  test(`the input folder is found, and no include is published: ${input}`, async (t) => {
    const site = await readSite(t, read, {
      ".eleventy.js": `${input};\nmodule.exports = () => ({ dir: { input } });`,
      "web/_includes/part.md": "A part.",
      "web/about.md": "About.",
      "plans.md": "Plans.",
    });
    assert.deepEqual(placesOf(site), ["/about/"]);
    assert.match(site.problems, /outside its input folder, were left out: plans.md/);
  });
}

test("what is ignored under a condition becomes a draft, and is reported", async (t) => {
  const site = await readSite(t, read, {
    ".eleventy.js": 'module.exports = (c) => { if (process.env.CI) c.ignores.add("posts/wip/**"); };',
    "posts/wip/a.md": "A.",
  });
  assert.deepEqual(placesOf(site), ["draft"]);
  assert.match(site.problems, /a.md:1: it is a draft, since the config ignores it under a condition/);
});

test("a permalink that is a short function is followed, in TypeScript too", async (t) => {
  const site = await readSite(t, read, {
    "posts/posts.11tydata.ts": `export default { permalink: (data: Data) => {
      if (data.hidden && isLive) return false;
      return data.kinds?.includes("note") ? "/n/" + data.page.fileSlug + "/" : "/b.html";
    } };`,
    "posts/a.md": "---\nkinds: [note]\n---\nA.",
    "posts/b.md": "B.",
    "posts/c.md": "---\nhidden: true\n---\nC.",
  });
  assert.deepEqual(placesOf(site), ["/n/a/", "/b.html", "draft"]);
});
