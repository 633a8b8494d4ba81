// What a blog is made of beside markdown with our own front matter.
import assert from "node:assert/strict";
import { test } from "node:test";
import { built, config, post, QUICK } from "../support/build.ts";

const SITE = { url: "https://blog.example" };

test("an Org or MDX file is a post, unless it is a draft or has no title or date", async (t) => {
  const blog = await built(t, {
    "content/posts/tea.org": [
      "\uFEFF#+TITLE: Tea: a story",
      "#+options: ^:t",
      "#+DATE: <2024-03-02 Sat 09:30>",
      "#+FILETAGS: :green:pots:",
      "",
      "H_2 and [[file:pot.org][the pot]].",
      "",
      "[[file:gone.png]]",
      "#+begin_src org",
      "#+draft: t",
      "#+end_src",
    ].join("\r\n"),
    "content/posts/pot.org": "#+title: Pot\n#+date: 2024-01-01\n#+draft: nil\nRound.",
    "content/posts/marked.org": "#+title: A\n#+date: 2024-01-01\n\nSECRET\n\n#+DRAFT: t",
    "content/posts/tagged.org": "#+title: B\n#+date: 2024-01-01\n#+filetags: :noexport:\nSECRET",
    "content/posts/part.mdx": "SECRET",
    "content/posts/later.mdx": post({ draft: true }, "SECRET"),
    "content/posts/todo.org": "* TODO SECRET",
    "content/posts/made.org": "#+title: C\n#+date: 2024-01-01\nSECRET",
    "content/posts/made.md": post({}),
  });
  const page = blog.read("dist/posts/tea/index.html");
  assert.match(page, /<title>Tea: a story/);
  assert.match(page, /datetime="2024-03-02T09:30/);
  assert.match(page, /H<sub>2<\/sub> and <a href="\/posts\/pot\/">the pot/);
  assert.ok(blog.exists("dist/tags/pots/index.html"));
  assert.doesNotMatch(Object.values(blog.tree()).join(), /SECRET/);
  assert.match(blog.problems().join("\n"), /tea\.org:8:1: warning: .*gone\.png/);
  assert.match(blog.problems().join("\n"), /todo\.org:1:1: warning: .*neither a title nor a date/);
});

test("other generators' headers are read as they are", async (t) => {
  const blog = await built(t, {
    "content/posts/pelican.md": "Title: Tea: a story\nDate: 2020-01-02 10:20\nTags: green, pots\n\nText.",
    "content/posts/hidden.md": "Title: Later\nDate: 2020-01-02\nStatus: draft\n\nSECRET",
    "content/posts/hexo.md":
      "title: Hexo\ndate: 2020-01-03\ncategories:\n- [Drinks, Hot]\nexcerpt: In short.\n---\nText.",
    "content/posts/astro.md": post({ image: { src: "/pot.svg", alt: "A pot" }, aliases: ["What is tea?"] }),
    "content/posts/week.md": "---\ntitle: Weeknotes #12\ndate: 2020-01-04\n---\nSee [[What is tea?]].",
    "public/pot.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
  });
  assert.deepEqual(blog.problems(), [
    'content/posts/week.md:2:1: warning: YAML takes "#12" for a comment, so the title lacks it',
  ]);
  assert.match(blog.read("dist/posts/pelican/index.html"), /<title>Tea: a story.*2020-01-02T10:20/s);
  assert.match(blog.read("dist/posts/hexo/index.html"), /name="description" content="In short\."/);
  assert.match(blog.read("dist/posts/astro/index.html"), /og:image" content="[^"]+preview/);
  assert.match(blog.read("dist/posts/week/index.html"), /<a href="\/posts\/astro\/">What is tea\?/);
  for (const tag of ["green", "pots", "drinks", "hot"]) assert.ok(blog.exists(`dist/tags/${tag}`), tag);
  assert.doesNotMatch(Object.values(blog.tree()).join(), /SECRET/);
});

test("posts dated by a key of their own get one warning, and frontMatter reads it", async (t) => {
  const posts = Array.from({ length: 12 }, (_, n) => [
    `content/posts/p${n}.md`,
    post({ date: undefined, added: `2020-01-${n + 10}`, wait: n === 0 }),
  ]);
  const blog = await built(t, Object.fromEntries(posts));
  assert.equal(blog.problems().length, 1);
  assert.match(blog.report.diagnostics[0].fix, /frontMatter: \{ added: "date" \}/);
  blog.write("postrider.config.mjs", config({ frontMatter: { added: "date", wait: "draft" } }));
  await blog.build();
  assert.deepEqual(blog.problems(), []);
  assert.match(blog.read("dist/posts/p1/index.html"), /datetime="2020-01-11/);
  assert.ok(!blog.exists("dist/posts/p0"));
});

test("data files of each format make pages", async (t) => {
  const files = {
    "a.csv": '\uFEFFMy teas\r\nname;note\r\n"Tea; green";<b>\r\n;\r\n',
    "b.yaml": "- name: Tea; green\n  note: <b>",
    "c.json": '[{ "name": "Tea; green", "note": "<b>", }, ] // mine',
    "d.tsv": Buffer.from("\uFEFFname\tnote\nTea; green\t<b>\n", "utf16le"),
  };
  const data = Object.fromEntries(Object.keys(files).map((file) => [file[0], file]));
  const blog = await built(t, {
    ...files,
    "content/posts/tea.md": post({}),
    "postrider.config.mjs": `import { html } from "postrider/theme";
      export default { ...${JSON.stringify({ ...QUICK, url: "https://blog.example", data })},
        pages: ({ data, posts, markdown }) => Object.entries(data).map(([name, rows]) => ({
          path: \`/\${name}/\`, title: name,
          body: html\`<ul>\${rows.map((row) => html\`<li>\${row.name}|\${row.note}</li>\`)}</ul>\${markdown("*" + posts[0].title + "*")}\`,
        })) };`,
  });
  for (const name of Object.keys(data)) {
    assert.match(
      blog.read(`dist/${name}/index.html`),
      /<ul><li>Tea; green\|&lt;b&gt;<\/li><\/ul><em>A post<\/em>/,
    );
    assert.ok(blog.read("dist/sitemap.xml").includes(`https://blog.example/${name}/`));
  }
  blog.write("b.yaml", "- name: a\n- name: [b\n- c: d");
  blog.write("a.csv", "name,note\na,b\nc,d,e");
  await blog.build({ fails: true });
  assert.match(blog.problems().join("\n"), /a\.csv:3:1: error: .*more cells.*\nb\.yaml:3:1: error/);
});

test("a section has its list and feed, an unlisted post is in none, and a post lists who links to it", async (t) => {
  const blog = await built(t, {
    "postrider.config.mjs": config({ ...SITE, sections: { talks: { title: "My talks" } } }),
    "content/talks/index.md": "Words that I *said*.",
    "content/talks/pots.md": post({ title: "On pots" }, "See [tea](../posts/tea.md)."),
    "content/posts/tea.md": post({ title: "Tea" }, "[Itself](tea.md)."),
    "content/posts/aside.md": post({ title: "ASIDE", unlisted: true, tags: ["odd"] }, "[Tea](tea.md)"),
    "content/posts/draft.md": post({ title: "SECRET", draft: true }, "[Tea](tea.md)"),
  });
  assert.deepEqual(blog.problems(), []);
  assert.match(blog.read("dist/talks/index.html"), /<h1>My talks<\/h1>.*I <em>said<\/em>.*On pots/s);
  assert.match(blog.read("dist/talks/rss.xml"), /On pots/);
  assert.doesNotMatch(blog.read("dist/rss.xml"), /On pots/);
  const [backlinks] = /<nav class="backlinks".*?<\/nav>/s.exec(blog.read("dist/posts/tea/index.html"));
  assert.deepEqual(backlinks.match(/href="[^"]*"/g), ['href="/talks/pots/"']);
  assert.match(blog.read("dist/posts/aside/index.html"), /<meta name="robots" content="noindex/);
  const naming = Object.entries(blog.tree()).filter(
    ([file, text]) => !file.startsWith("federation/") && /ASIDE|posts\/aside|SECRET/.test(text),
  );
  assert.deepEqual(
    naming.map(([file]) => file),
    ["posts/aside/index.html"],
  );
});

test("a vault's embeds, highlights, block ids and comments", async (t) => {
  const blog = await built(t, {
    "postrider.config.mjs": config({ markdown: { obsidian: true } }),
    "content/files/Pasted pot.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="90"/>',
    "content/posts/tea.md": post({}, "![[Pasted pot.svg|30]]\n\n==Very *hot*== %%SECRET%% water ^hot"),
    "content/posts/pot.md": post({}, "[[tea#^hot]]"),
  });
  assert.deepEqual(blog.problems(), []);
  const page = blog.read("dist/posts/tea/index.html");
  assert.match(page, /<img src="\/files\/Pasted%20pot\.svg"[^>]* width="30"/);
  assert.match(page, /<p id="hot"><mark>Very <em>hot<\/em><\/mark> +water<\/p>/);
  assert.doesNotMatch(Object.values(blog.tree()).join(), /SECRET/);
  assert.match(blog.read("dist/posts/pot/index.html"), /href="\/posts\/tea\/#hot"/);
});
