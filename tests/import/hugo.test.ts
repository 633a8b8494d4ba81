import assert from "node:assert/strict";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";
import { assertSecondRunChangesNothing, moveIn, oldSite, targetOf } from "./hugo-zola-support.ts";

test("a Hugo site moves in", async (t) => {
  const site = oldSite(t, "hugo");
  const { blog, dist, report } = await moveIn(t, "hugo", site);
  const post = blog.read("content/posts/shortcodes.md");

  await t.test("with its front matter, own and inherited", () => {
    assert.match(post, /^date: 2024-09-04T23:30:00\+05:30\nupdated: 2024-10-01T00:00:00\+05:30$/m);
    assert.match(post, /^tags: \[Green Tea, C\+\+, Thé, Kitchen\]$/m);
    assert.match(post, /^announce: false\nmood: calm$/m);
    assert.match(dist["blog/2023/café-crème/index.html"], /Written under JSON/);
    assert.match(dist["index.html"], /Welcome to the tea room/);
    assert.match(dist["blog/brown-pot/index.html"], /It cost \$5 or 6\$/);
  });

  await t.test("with its shortcodes as markdown", () => {
    for (const expected of [
      "The kettle holds 2 litres, and I am calm.",
      "```go showLineNumbers startLineNumber=7 {1,2-3}\nfunc pour() {\n\tcup++\n}\n```",
      "1. Boil it:\n\n   ```sh\n   kettle on\n   ```\n\n2. Wait.",
      '![A leaf](/img/leaf.svg "One \\"good\\" leaf")\n\n![Pouring](https://youtu.be/abcdefghijk)\n\n![](https://vimeo.com/12345)',
      "<https://gist.github.com/ada/0a1b2c>\n\n<https://x.com/ada/status/99>",
      "<summary>Why?</summary>\n\nBecause of [the lid](@/posts/pot/index.md#lid).",
      "\nWarm the **cup** first.\n",
      '```text\n{{< figure src="x.png" >}}\n```',
    ])
      assert.ok(post.includes(expected), `${expected}\nis not in\n${post}`);
    assert.match(blog.read("content/posts/markup.md"), /Written in \*HTML\*\.\n\n```sh\npour <now\n```/);
    assert.match(
      dist["about/index.html"],
      /href="\/blog\/brown-pot\/">the pot.*href="\/docs\/setup-guide\/"/,
    );
    assert.ok(dist["img/leaf.svg"]);
  });

  await t.test("with its lists leading to ours", () => {
    assert.equal(targetOf(dist["tags/c++/index.html"]), "/tags/c-plus-plus/");
    assert.equal(dist["categories/travel/index.xml"], dist["tags/travel/rss.xml"]);
  });

  await t.test("with what was private kept, and the rest reported", () => {
    assert.match(blog.read("content/posts/unfinished/sketch.svg"), /SECRET/);
    assert.match(blog.read("content/posts/later.md"), /^date: 2999-01-01/m);
    assert.match(
      report,
      /shortcodes\.md:35: \{\{% aside kind="tip" %\}\} is a call of the component "aside"/,
    );
    assert.match(report, /expired\.md:1: it is a draft now, since it has expired/);
    assert.equal(report.match(/layouts/g).length, 1);
  });

  await t.test("only once", () => assertSecondRunChangesNothing(blog, "hugo", site));
});

test("permalinks by kind, mainSections and translationKey are obeyed", async (t) => {
  const site = makeBlog(t, {
    "hugo.json": JSON.stringify({
      baseURL: "https://tea.example",
      mainSections: ["brews"],
      languages: { en: {}, fr: { contentDir: "fr" } },
      permalinks: { page: { brews: "/b/:sections[1:]/:contentbasename/" }, term: { tags: "/t/:slug/" } },
    }),
    "content/brews/green/_index.md": "---\ntitle: Green\n---\n",
    "content/brews/green/one.md": "---\ndate: 2024-01-01\ntags: [Hot]\ntranslationKey: a\n---\nOne",
    "content/posts/rules.md": "---\ndate: 2024-01-01\n---\nRules",
    "fr/brews/un.md": "---\ndate: 2024-01-02\ntranslationKey: a\n---\nUn",
  });
  const { dist, report } = await moveIn(t, "hugo", site);
  assert.match(
    dist["b/green/one/index.html"],
    /hreflang="fr"[^>]*\/fr\/b\/un\/|\/fr\/b\/un\/"[^>]*hreflang="fr"/,
  );
  assert.equal(targetOf(dist["t/hot/index.html"]), "/tags/hot/");
  assert.match(dist["posts/rules/index.html"], /Rules/);
  assert.doesNotMatch(dist["rss.xml"], /Rules/);
  assert.match(report, /the files in posts\/ are pages now/);
});

test("a bundle whose front matter cannot be read keeps its files back", async (t) => {
  const site = oldSite(t, "hugo", { "content/blog/unfinished/index.md": '{ "draft": true,, }\nSECRET' });
  const { report } = await moveIn(t, "hugo", site);
  assert.match(report, /index\.md:1: the front matter is not JSON/);
  assert.match(report, /sketch\.svg:1: the file was not copied/);
});

test("a folder with no config is refused", async (t) => {
  const { code, stderr } = await makeBlog(t).run(["import", "hugo", makeBlog(t).root]);
  assert.notEqual(code, 0);
  assert.match(stderr, /has no hugo\.toml/);
});
