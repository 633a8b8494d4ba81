import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";
import { assertAccessible, openPage, serveDist } from "../support/browser.ts";
import { built, config, post } from "../support/build.ts";
import { assembled } from "./support.ts";

const TITLE = "Vec<T> & <img src=x> &amp; co";
const FILES = {
  "content/posts/tea.md": post(
    { title: TITLE, tags: ["ceramics"] },
    "## Steeping\n\nBrewing oolong in `Pot<b>&copy` takes patience.\n\n```sh\nkettle --on\n```",
  ),
  "content/posts/cheval.md": post({ title: "Au pré", lang: "fr" }, "Elle mangeait avec les chevaux."),
  "content/posts/tokyo.md": post({ title: "京都への旅行", lang: "ja" }, "東京は日本の首都です。"),
  "content/posts/draft.md": post({ draft: true }, "Unpublishable."),
  "content/about.md": post(
    { title: "About" },
    "A lighthouse keeper.\n\n<div data-pagefind-ignore>Boilerplate.</div>",
  ),
  ...Object.fromEntries(
    Array.from({ length: 12 }, (_, n) => [`content/posts/${n}.md`, post({ title: `Walk ${n}` }, "Heather.")]),
  ),
};

test("the search page", async (t) => {
  const settings = config({ search: true, url: "https://blog.example/notes" });
  const site = await serveDist(t, await built(t, { ...FILES, "postrider.config.mjs": settings }), "/notes/");
  const { page, outside, errors } = await openPage(t, { viewport: { width: 320, height: 640 } });
  const links = page.locator(".search-results a");
  const answer = () => page.locator(".search-status:not(:empty)").textContent();
  async function titlesFor(query) {
    await page.getByRole("searchbox").fill("");
    await page.keyboard.press("Enter");
    await page.locator(".search-status:empty").waitFor({ state: "attached" });
    await page.getByRole("searchbox").fill(query);
    await answer();
    return links.allTextContents();
  }

  await t.test("answers the query in its URL, with the author's text as text", async () => {
    await page.goto(`${site}search/?q=oolong`);
    assert.equal(await answer(), "Results: 1");
    assert.deepEqual(await links.allTextContents(), [TITLE]);
    assert.equal(await links.getAttribute("href"), "/notes/posts/tea/");
    assert.equal(await page.locator(".search-results mark").textContent(), "oolong");
    assert.match(
      await page.locator(".search-results p").textContent(),
      /Steeping\. Brewing oolong in Pot<b>&copy takes/,
    );
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      await assertAccessible(page);
    }
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 320);
  });

  await t.test("finds tags, code, pages and other forms of a word, in every language", async () => {
    for (const query of ["ceramics", "kettle", "brewed"])
      assert.deepEqual(await titlesFor(query), [TITLE], query);
    assert.deepEqual(await titlesFor("lighthouse"), ["About"]);
    assert.equal((await titlesFor("walking")).length, 10);
    assert.deepEqual(await titlesFor("旅行"), ["京都への旅行"]);
    for (const query of ["cheval", "chevaux", "mangeraient"])
      assert.deepEqual(await titlesFor(query), ["Au pré"], query);
    assert.deepEqual(await titlesFor("首都"), ["京都への旅行"]);
    assert.equal(new URL(page.url()).searchParams.get("q"), "首都");
  });

  await t.test("finds no draft, nothing marked to be ignored and nothing of the theme", async () => {
    for (const query of ["unpublishable", "boilerplate", "fediverse"])
      assert.deepEqual(await titlesFor(query), [], query);
    assert.equal(await answer(), "Nothing was found.");
  });

  await t.test("shows more results from the keyboard, and moves to the first of them", async () => {
    assert.equal((await titlesFor("heather")).length, 10);
    await page.getByRole("button", { name: "More results" }).press("Enter");
    await page.locator(".search-results li:nth-child(11) a:focus").waitFor();
    assert.equal(await links.count(), 12);
    assert.ok(await page.locator(".search-more").isHidden());
    assert.deepEqual([outside, errors], [[], []]);
  });

  await t.test("says when the index cannot be loaded, and tries again", async () => {
    await page.route("**/languages.json", (route) => route.abort(), { times: 1 });
    await page.goto(`${site}search/?q=oolong`);
    assert.match(await answer(), /could not be loaded/);
    assert.deepEqual(await titlesFor("oolong"), [TITLE]);
  });

  await t.test("says that it needs JavaScript", async (t) => {
    const { page } = await openPage(t, { javaScriptEnabled: false });
    await page.goto(`${site}search/`);
    assert.match(await page.locator(".search").innerText(), /needs JavaScript/);
  });
});

test("the index is the same each time, and made again only for a language that changed", async (t) => {
  const blog = makeBlog(t, FILES);
  const cold = await assembled(blog, { search: true });
  assert.deepEqual(
    Object.keys(cold.files).filter((name) => /^pagefind\/[^/]*\.(js|css)$/.test(name)),
    ["pagefind/pagefind-worker.js", "pagefind/pagefind.js"],
  );
  assert.deepEqual(await assembled(blog, { search: true }), { ...cold, work: [] });
  assert.deepEqual(await assembled(blog, { search: true }, false), cold);
  blog.write("content/posts/cheval.md", post({ lang: "fr" }, "Autre chose."));
  assert.deepEqual((await assembled(blog, { search: true })).work, ["Indexing for search: 1"]);
});

test("a large blog's index", async (t) => {
  const filler = "Rain fell on the moor all day. ".repeat(20);
  // Hidden bulk makes the blog large, and is quick to index.
  const bulk = `<div data-pagefind-ignore>${"x".repeat(60_000)}</div>`;
  const walk = (n, extra = "") => post({ title: `Walk ${n}` }, `${filler} Stile${n}x ${extra}\n\n${bulk}`);
  // The word is in most posts, so its rarity differs widely between shards. Only its count should rank them.
  const counts = Array.from({ length: 40 }, (_, n) => (n < 8 ? 10 - n : Number(n < 33)));
  const posts = Object.fromEntries(
    counts.map((count, n) => [
      `content/posts/${n}.md`,
      walk(n, "curlew ".repeat(count) + "meadow ".repeat(10 - count)),
    ]),
  );

  await t.test("is in shards, of which an edit or a new post makes one again", async (t) => {
    const blog = makeBlog(t, posts);
    const build = (useCache = true) => assembled(blog, { search: true }, useCache);
    assert.deepEqual((await build()).work, ["Indexing for search: 4"]);
    blog.write("content/posts/3.md", walk(3, "Edited."));
    assert.deepEqual((await build()).work, ["Indexing for search: 1"]);
    blog.write("content/posts/new.md", walk(40));
    const warm = await build();
    assert.deepEqual(warm.work, ["Indexing for search: 1"]);
    assert.deepEqual((await build(false)).files, warm.files);
    const entry = readdirSync(join(blog.root, ".cache/search")).find((name) => !name.startsWith("digests"));
    blog.write(`.cache/search/${entry}`, "damaged");
    assert.deepEqual(await build(), warm);
  });

  await t.test("is searched as one", async (t) => {
    const settings = config({ search: true, url: "https://blog.example/notes" });
    const site = await serveDist(
      t,
      await built(t, { ...posts, "postrider.config.mjs": settings }),
      "/notes/",
    );
    const { page, errors } = await openPage(t);
    const asked: string[] = [];
    page.on("request", (request) => asked.push(request.url()));
    const links = page.locator(".search-results a");
    async function answerTo(query) {
      await page.goto(`${site}search/?q=${query}`);
      return page.locator(".search-status:not(:empty)").textContent();
    }

    assert.equal(await answerTo("curlews"), "Results: 33");
    assert.deepEqual(
      (await links.allTextContents()).slice(0, 8),
      Array.from({ length: 8 }, (_, n) => `Walk ${n}`),
    );
    assert.deepEqual(
      (await links.evaluateAll((all) => all.map((link) => link.getAttribute("href")))).slice(0, 8),
      Array.from({ length: 8 }, (_, n) => `/notes/posts/${n}/`),
    );
    const times = (pattern) => asked.filter((url) => pattern.test(url)).length;
    assert.deepEqual([/wasm\./, /pagefind\.js/, /\.pf_index/].map(times), [1, 1, 4]);
    assert.equal(await answerTo("moor"), "Results: 40");
    assert.deepEqual(errors, []);

    for (const part of ["**/wasm.*", "**/2/pagefind-entry.json*", "**/2/*.pf_meta"]) {
      await page.route(part, (route) => route.abort());
      assert.match(await answerTo("moor"), /could not be loaded/, part);
      await page.unroute(part);
    }
  });
});

test("a blog with nothing in it has an empty index", async (t) => {
  const { files } = await assembled(makeBlog(t, { "content/.keep": "" }), { search: true });
  assert.equal(String(files["pagefind/languages.json"]), "[]");
});
