// Files as people really save them, and as other generators want them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { readDocument } from "../../src/build/content/read-document.ts";
import { built } from "../support/build.ts";

const SETTINGS = { timezone: "Asia/Tokyo", permalink: "/posts/:slug/", language: "en" };

function read(front, fence = "---") {
  const bytes = Buffer.from(`${fence}\n${front}\n${fence}\nText.`);
  const name = { source: "posts/2020-01-01-tea.md", stem: "posts/2020-01-01-tea" };
  const { document, diagnostics } = readDocument(name, bytes, SETTINGS);
  return { ...document, problems: diagnostics.map((d) => `${d.line} ${d.severity}: ${d.cause}`) };
}

test("a post gives the same page however it was saved", async (t) => {
  const front = 'title: "Café: a story"\ndate: 2024-09-04\ntags: [tea, how to]\nid: cafe';
  const clean = `---\n${front}\n---\nCrème “brûlée”.\n\n\`\`\`js\nlet a;\nlet b;\n\`\`\`\n`;
  const name = "café au lait.md";
  const page = "dist/posts/café-au-lait/index.html";
  const legacy = clean.replace("“", "\x93").replace("”", "\x94");
  const forms = {
    "a byte-order mark and CRLF": [name, `\ufeff${clean.replaceAll("\n", "\r\n")}`],
    CR: [name, clean.replaceAll("\n", "\r")],
    "UTF-16": [name, Buffer.from(`\ufeff${clean}`, "utf16le")],
    "big-endian UTF-16": [name, Buffer.from(`\ufeff${clean}`, "utf16le").swap16()],
    "blank lines above": [name, `\n \n${clean}`],
    "keys in another case": [name, clean.replace("title", "Title").replace("tags", "TAGS")],
    ".markdown": ["café au lait.markdown", clean],
    ".MD and decomposed accents": ["café au lait.MD".normalize("NFD"), clean],
    "tags as one string, and no quotes": [name, clean.replace(/["[\]]/g, "")],
    "Windows-1252": [name, Buffer.from(legacy, "latin1")],
  };
  const blog = await built(t, { [`content/posts/${name}`]: clean });
  const expected = blog.read(page);
  assert.match(expected, /Café: a story/);
  for (const [form, [file, bytes]] of Object.entries(forms)) {
    blog.remove("content/posts");
    blog.write(`content/posts/${file}`, bytes);
    await blog.build();
    assert.equal(blog.read(page), expected, form);
    assert.equal(blog.problems().length, form === "Windows-1252" ? 1 : 0, form);
  }
});

test("a title needs no quotes, and a real mistake is still found on its line", () => {
  for (const title of [
    "Rust: a story",
    "To do:",
    '"Hello" world',
    "[Video] A talk",
    "@decorators",
    "`dyn` is: fine",
  ]) {
    const { meta, problems } = read(`title: ${title}\ndraft: false`);
    assert.deepEqual([meta.title, problems], [title, []]);
  }
  assert.equal(read("title: 'It's here'").meta.title, "It's here");
  assert.equal(read('title: "Two\n  lines: yes"').meta.title, "Two lines: yes");
  assert.equal(read("description: |\n  note: a: b").meta.description, "note: a: b");
  assert.match(read("title: A: b\ndate: soon").problems.join(), /^3 error: "soon" is not a date/);
  assert.match(read("title: A: b\ntags: [a, b").problems.join(), /error: the front matter is not YAML/);
});

test("dates are in the site's zone unless they name one", () => {
  for (const date of ["2024-9-4", "2024/09/04", "4 Sep 2024", "September 4th, 2024"]) {
    assert.equal(read(`date: ${date}`).date, "2024-09-04T00:00:00+09:00");
  }
  assert.equal(read("date: 2024-09-04 20:45:32 +0530").date, "2024-09-05T00:15:32+09:00");
  assert.match(read("pubDate: 03/04/2024").problems.join(), /^2 error: .*3 April 2024 or 4 March 2024/);
});

test("other generators' keys work", () => {
  const jekyll = read(
    "permalink: /a/Tea.html\nredirect_from: /old/\naliases: [/older/]\ncategories: [Drinks]\ntags: tea\nauthor: {name: Ada}",
  );
  assert.deepEqual(
    [jekyll.path, jekyll.aliases, jekyll.meta.tags, jekyll.meta.authors, jekyll.extra.categories],
    ["/a/Tea.html", ["/older/", "/old/"], ["tea", "Drinks"], ["Ada"], ["Drinks"]],
  );
  const hugo = read("url: /b\nsummary: Short.\npubDate: 2021-02-03\nlastmod: 2022-03-04");
  assert.deepEqual(
    [hugo.path, hugo.meta.description, hugo.date.slice(0, 10), hugo.updated.slice(0, 10)],
    ["/b/", "Short.", "2021-02-03", "2022-03-04"],
  );
  const zola = read('[taxonomies]\ntags = ["a"]\ncategories = ["b"]\nseries = ["c"]\nmoods = ["d"]', "+++");
  assert.deepEqual([zola.meta.tags, zola.meta.series], [["a", "b"], "c"]);
  assert.equal(read("draft: false\npublished: false").meta.draft, true);
  assert.equal(read("published = false", "+++").meta.draft, true);
  assert.equal(read("published: true").meta.draft, undefined);
});

test("our key wins, and a foreign one that means something else does no harm", () => {
  assert.equal(read("summary: Theirs\ndescription: Ours").meta.description, "Ours");
  const link = read("url: https://elsewhere.example/page");
  assert.deepEqual([link.path, link.problems], ["/posts/tea/", []]);
  const pattern = read("permalink: /:year/:title/");
  assert.deepEqual([pattern.path, pattern.problems.length], ["/posts/tea/", 1]);
  assert.match(read("categories: {a: b}").problems.join(), /^2 warning: "categories" cannot be/);
});
