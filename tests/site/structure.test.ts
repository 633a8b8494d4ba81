import assert from "node:assert/strict";
import { test } from "node:test";
import { parseAtomFeed, parseJsonFeed, parseRssFeed } from "feedsmith";
import { mf2 } from "microformats-parser";
import { built, config, post } from "../support/build.ts";

const url = "https://blog.example";
const titlesIn = (html) => [...html.matchAll(/class="p-name u-url"[^>]*>([^<]*)/g)].map(([, title]) => title);

test("a series is numbered by date unless a part says otherwise, and each part leads to the next", async (t) => {
  const blog = await built(t, {
    "content/posts/a.md": post({ title: "A", series: "Build a VM", date: "2024-01-01" }),
    "content/posts/b.md": post({ title: "B", series: ["build a vm"], date: "2024-01-02" }),
    "content/posts/c.md": post({ title: "C", series: "Build a VM", date: "2024-01-03", part: 0 }),
    "content/posts/x.md": post({ title: "X", date: "2024-01-01 12:00" }),
  });
  assert.deepEqual(titlesIn(blog.read("dist/series/build-a-vm/index.html")), ["C", "A", "B"]);
  const first = blog.read("dist/posts/a/index.html");
  assert.match(first, /Build a VM<\/a> · Part 1/);
  assert.match(first, /rel="prev" href="\/posts\/c\/".*rel="next" href="\/posts\/b\/"/);
});

test("tags that differ by a symbol have their own pages and feeds in three formats", async (t) => {
  const blog = await built(t, {
    "postrider.config.mjs": config({ url, timezone: "Asia/Tokyo" }),
    "content/posts/a.md": post({ title: "On C", tags: ["C"] }),
    "content/posts/b.md": post(
      { title: "On C++", tags: ["C++"], authors: ["Ada"] },
      "One.\n\n<!--more-->\n\n[Two](a.md)",
    ),
    "content/posts/c.md": post({ title: "On C#", tags: ["C#"] }),
  });
  for (const [slug, title] of [
    ["c", "On C"],
    ["c-plus-plus", "On C++"],
    ["c-sharp", "On C#"],
  ]) {
    assert.deepEqual(titlesIn(blog.read(`dist/tags/${slug}/index.html`)), [title]);
  }
  const read = (file) => blog.read(`dist/tags/c-plus-plus/${file}`);
  const [atom] = parseAtomFeed(read("feed.xml")).entries;
  const [rss] = parseRssFeed(read("rss.xml")).items;
  const [json] = parseJsonFeed(read("feed.json")).items;
  assert.match(atom.content.value, /One.*href="https:\/\/blog.example\/posts\/a\/">Two/s);
  assert.deepEqual([rss.content.encoded, json.content_html], [atom.content.value, atom.content.value]);
  assert.deepEqual([rss.guid.value, json.id], [atom.id, atom.id]);
  assert.equal(rss.pubDate, "Mon, 01 Jan 2024 00:00:00 +0900");
  assert.equal(parseRssFeed(blog.read("dist/rss.xml")).items.length, 3);
  assert.match(blog.read("dist/robots.txt"), /Sitemap: https:\/\/blog.example\/sitemap.xml/);
});

test("feed ids outlive a change of scheme and of slug", async (t) => {
  const blog = await built(t, {
    "postrider.config.mjs": config({ url: "http://blog.example" }),
    "content/posts/a.md": post({}),
  });
  const [before] = parseAtomFeed(blog.read("dist/feed.xml")).entries;
  blog.write("postrider.config.mjs", config({ url }));
  blog.write("content/posts/a.md", post({ slug: "moved" }));
  await blog.build();
  const [after] = parseAtomFeed(blog.read("dist/feed.xml")).entries;
  assert.deepEqual([after.id, after.links[0].href], [before.id, `${url}/posts/moved/`]);
});

test("a post tells machines what it is, who wrote it and under what licence", async (t) => {
  const blog = await built(t, {
    "postrider.config.mjs": config({
      url,
      me: ["https://social.example/@ada"],
      license: "CC-BY-SA-4.0",
      authors: { ada: { name: "Ada L.", bio: "Counts things.", fediverse: "@ada@social.example" } },
    }),
    "content/posts/a/index.md": post({
      authors: ["ada"],
      tags: ["tea"],
      image: "pot.svg",
      description: "Hot.",
    }),
    "content/posts/a/pot.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>',
    "content/posts/b.md": post({ license: false }),
  });
  const page = blog.read("dist/posts/a/index.html");
  const { items, rels } = mf2(page, { baseUrl: url });
  const entry = items.find(({ type }) => type.includes("h-entry")).properties;
  assert.deepEqual(
    [
      entry.name,
      entry.url,
      entry.category,
      entry.published,
      entry.author[0].properties.name,
      entry.content[0].value,
    ],
    [["A post"], [`${url}/posts/a/`], ["tea"], ["2024-01-01T00:00:00Z"], ["Ada L."], "Some text."],
  );
  assert.ok(items.some(({ type }) => type.includes("h-card")));
  assert.deepEqual(rels.me, [`${url}/ap/actor`, `${url}/`, "https://social.example/@ada"]);
  assert.deepEqual(rels.canonical, [`${url}/posts/a/`]);
  assert.deepEqual(rels.license, ["https://creativecommons.org/licenses/by-sa/4.0/"]);
  assert.match(
    page,
    /og:description" content="Hot\."[\s\S]*og:image" content="https:\/\/blog.example\/assets\/preview\.\w+\.jpg"/,
  );
  assert.match(page, /fediverse:creator" content="@ada@social.example"/);
  assert.match(blog.read("dist/authors/ada-l/index.html"), /Counts things[\s\S]*A post/);

  const other = blog.read("dist/posts/b/index.html");
  assert.match(other, /fediverse:creator" content="@blog@blog.example"/);
  assert.doesNotMatch(other, /Licence/);
});

test("translations find each other, and speak their own language", async (t) => {
  const blog = await built(t, {
    "postrider.config.mjs": config({ url, words: { ar: { archive: "الأرشيف" } } }),
    "content/posts/tea/index.md": post({ title: "Tea" }),
    "content/posts/tea/index.fr.md": post({ title: "Thé" }, "[notes](notes.txt)"),
    "content/posts/tea/notes.txt": "",
    "content/posts/ar/tea.md": post({ title: "شاي", lang: "ar" }),
    "content/posts/tee.md": post({ title: "Tee", lang: "de", translationOf: "tea/index.md" }),
    "content/posts/intro.ml.md": post({ title: "OCaml", date: "2020-01-01" }),
    "content/index.fr.md": "Bienvenue.",
  });
  assert.deepEqual(blog.problems(), []);
  const paths = { en: "posts/tea/", fr: "fr/posts/tea/", ar: "ar/posts/tea/", de: "posts/tee/" };
  for (const path of Object.values(paths)) {
    const found = blog
      .read(`dist/${path}index.html`)
      .matchAll(/rel="alternate" hreflang="(\w+)" href="https:\/\/blog.example\/([^"]*)/g);
    assert.deepEqual(Object.fromEntries([...found].map(([, language, href]) => [language, href])), paths);
  }
  const french = blog.read("dist/fr/posts/tea/index.html");
  assert.match(
    french,
    /<html lang="fr" dir="ltr">[\s\S]*1 janvier 2024[\s\S]*min de lecture[\s\S]*>Deutsch</,
  );
  assert.match(french, /href="\/posts\/tea\/notes.txt"/);
  assert.match(blog.read("dist/ar/posts/tea/index.html"), /<html lang="ar" dir="rtl">[\s\S]*الأرشيف/);
  assert.deepEqual(titlesIn(blog.read("dist/index.html")), ["Tea", "OCaml"]);
  assert.match(blog.read("dist/fr/index.html"), /Bienvenue[\s\S]*Thé/);
  assert.deepEqual(
    parseAtomFeed(blog.read("dist/fr/feed.xml")).entries.map(({ title }) => title.value),
    ["Thé"],
  );
  assert.match(blog.read("dist/posts/intro.ml/index.html"), /<html lang="en"/);
});
