import assert from "node:assert/strict";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";
import { assertSecondRunChangesNothing, guidsIn, moveIn, oldSite, targetOf } from "./hugo-zola-support.ts";

test("a Zola site moves in", async (t) => {
  const site = oldSite(t, "zola");
  const { blog, dist, report } = await moveIn(t, "zola", site);

  await t.test("with every page and file at its URL", () => {
    for (const [file, words] of Object.entries({
      "index.html": "Welcome to the tea room",
      "blog/brown-pot/index.html": "Enough for four",
      "blog/brown-pot/pot.svg": "<svg",
      "fr/blog/brown-pot/index.html": 'lang="fr"',
      "fr/blog/brown-pot/pot.svg": "<svg",
      "blog/2023/cafe-creme/index.html": "Written under YAML",
      "Else/Where/index.html": "Warm the <strong>cup</strong> first",
      "docs/index.html": "How things work",
      "docs/first-steps/index.html": "Fill the kettle",
      "menu.txt": "Sencha",
    }))
      assert.ok(dist[file]?.includes(words), file);
  });

  await t.test("with its aliases and lists redirected", () => {
    for (const [file, target] of Object.entries({
      "old/pot.html": "/blog/brown-pot/",
      "teapot/index.html": "/blog/brown-pot/",
      "journal/index.html": "/",
      "blog/page/2/index.html": "/",
      "tags/c/index.html": "/tags/c-plus-plus/",
      "categories/kitchen/index.html": "/tags/kitchen/",
    }))
      assert.equal(targetOf(dist[file]), target, file);
  });

  await t.test("with its feeds and their ids", () => {
    const paths = ["Else/Where", "blog/brown-pot", "blog/2023/cafe-creme"];
    assert.deepEqual(
      guidsIn(dist["blog/rss.xml"]),
      paths.map((path) => `https://tea.example/${path}/`),
    );
    for (const file of ["atom.xml", "tags/green-tea/atom.xml"])
      assert.match(dist[file], /<id>https:\/\/tea\.example\/blog\/brown-pot\/<\/id>/);
    assert.match(dist["fr/atom.xml"], /<id>https:\/\/tea\.example\/fr\/blog\/brown-pot\/<\/id>/);
  });

  await t.test("with its links, terms and shortcodes", () => {
    assert.match(dist["about/index.html"], /href="\/blog\/brown-pot\/#size-1-5-l"/);
    assert.match(dist["about/index.html"], /\[this\]\(@\/code\.md\)/);
    assert.match(dist["blog/brown-pot/index.html"], /id="size-1-5-l"/);
    assert.match(
      blog.read("content/posts/2024-03-01_Brown_Pot/index.md"),
      /tags: \[Green Tea, C\+\+, Kitchen\]\nauthors: \[Bo\]\nseries: Pots\n.*mood: calm/s,
    );
    const post = blog.read("content/posts/shortcodes.md");
    assert.ok(post.includes("![](https://youtu.be/abcdefghijk)"));
    assert.ok(post.includes('{{ youtube(id="x") }} {% aside() %} {{ plain.braces }}'));
    assert.match(report, /shortcodes\.md:8: \{% aside\(.* is a call of the component "aside"/);
    assert.match(report, /shortcodes\.md:16: \{% if .* was not evaluated/);
  });

  await t.test("only once", () => assertSecondRunChangesNothing(blog, "zola", site));
});

test("slugify.paths and paths_keep_dates are obeyed", async (t) => {
  const site = makeBlog(t, {
    "zola.toml": 'base_url = "https://tea.example/b"\n[slugify]\npaths = "safe"\npaths_keep_dates = true',
    "content/2024-01-02-Thé vert.md": '+++\ntitle = "Vert"\n+++\nGreen',
  });
  const { dist } = await moveIn(t, "zola", site);
  assert.match(dist["2024-01-02-Thé vert/index.html"], /Green/);
  assert.deepEqual(guidsIn(dist["rss.xml"]), [
    Buffer.from("https://tea.example/b/2024-01-02-Thé vert/").toString("latin1"),
  ]);
});
