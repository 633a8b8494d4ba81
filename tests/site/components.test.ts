import assert from "node:assert/strict";
import { test } from "node:test";
import { built, post, QUICK } from "../support/build.ts";

const configWith = (components, more = "") => `import { html } from "postrider/theme";
export default { ...${JSON.stringify(QUICK)}, url: "https://blog.example",
  components: { ${components} }, ${more} };`;

const box = (tag) =>
  `box: ({ attributes, children }) => html\`<${tag}><h2>\${attributes.title}</h2>\${children}</${tag}>\``;
const KEY = `key: ({ children }) => html\`<kbd>\${children}</kbd>\``;

test("a component shows in the page, the feed and for followers, and a change to it is no edit", async (t) => {
  const blog = await built(t, {
    "postrider.config.mjs": configWith(`${box("aside")}, ${KEY}`),
    "content/posts/tea.md": post(
      {},
      ':::box{title="Tea & <cake>"}\nPress :key[*Ctrl*], see [the pot](pot.mdx).\n:::\n\nAt 10:30, :other[x].\n\n::gone',
    ),
    "content/posts/pot.mdx": post({}, '<Box title="In MDX">\n  Press <Key>Alt</Key>.\n</Box>'),
  });
  assert.deepEqual(blog.problems(), [
    'content/posts/tea.md:11:1: warning: there is no component "gone", so it is shown as text',
  ]);
  const page = blog.read("dist/posts/tea/index.html");
  assert.match(page, /<aside><h2 id="tea--cake">Tea &amp; &lt;cake>/);
  assert.match(page, /Press <kbd><em>Ctrl<\/em><\/kbd>, see <a href="\/posts\/pot\/">/);
  assert.match(page, /At 10:30, :other\[x\]\.<\/p>\s*<p>::gone/);
  assert.match(blog.read("dist/posts/pot/index.html"), /<h2 id="in-mdx">.*Press <kbd>Alt<\/kbd>/s);
  assert.match(
    JSON.parse(blog.read("dist/feed.json"))
      .items.map((item) => item.content_html)
      .join(),
    /<kbd><em>Ctrl/,
  );
  const sent = JSON.stringify(blog.rendering("posts/tea.md"));
  assert.match(sent, /cake.*Ctrl/);
  assert.doesNotMatch(sent, /:::|:key/);

  const hashes = () => blog.manifest().posts.map(({ hash }) => hash);
  const before = hashes();
  assert.ok(before.every(Boolean));
  blog.write("postrider.config.mjs", configWith(`${box("section")}, ${KEY}`));
  await blog.build();
  assert.match(blog.read("dist/posts/tea/index.html"), /<section><h2 id="tea--cake">/);
  assert.deepEqual(hashes(), before);
});

test("a component reads data, and its post follows the file", async (t) => {
  const blog = await built(t, {
    "postrider.config.mjs": configWith(
      "price: ({ attributes }, { data, markdown }) => markdown(data.teas.find((tea) => tea.name === attributes.of).price)",
      'data: { teas: "teas.csv" }',
    ),
    "teas.csv": "name,price\nSencha,**4**\n",
    "content/posts/tea.md": post({}, "It costs :price{of=Sencha}."),
  });
  assert.match(blog.read("dist/posts/tea/index.html"), /<p>It costs <strong>4<\/strong>\.<\/p>/);
  blog.write("teas.csv", "name,price\nSencha,5\n");
  await blog.build();
  assert.match(blog.read("dist/posts/tea/index.html"), /It costs 5\./);

  blog.write("teas.csv", "name,price\nBancha,5\n");
  await blog.build({ fails: true });
  assert.match(blog.problems().join(), /tea\.md:5:10: error: the component "price" failed/);
});

test("a plain string from a component is text", async (t) => {
  const blog = await built(t, {
    "postrider.config.mjs": configWith("echo: ({ source }) => source"),
    "content/posts/tea.md": post({}, ":::echo\n`<script>` *x*\n:::"),
  });
  assert.match(blog.read("dist/posts/tea/index.html"), /`&lt;script>` \*x\*/);
});

test("MDX that does not parse is an error at its line", async (t) => {
  const blog = await built(
    t,
    { "content/posts/a.mdx": post({}, "Fine.\n\n<div>\n\n</span>") },
    { fails: true },
  );
  assert.match(blog.problems().join(), /a\.mdx:9:\d+: error: this is not MDX/);
});

test("what a component or the config's pages read is never stale", async (t) => {
  const read = 'readFileSync(new URL("word.txt", import.meta.url), "utf8")';
  const withFs = (text) => `import { readFileSync } from "node:fs";\n${text}`;
  for (const [settings, page] of [
    [configWith(`word: () => ${read}`), "posts/tea"],
    [configWith("", `cache: {}, pages: () => [{ path: "/word/", title: "A", body: ${read} }]`), "word"],
  ]) {
    const blog = await built(t, {
      "postrider.config.mjs": withFs(settings),
      "word.txt": "Sencha",
      "content/posts/tea.md": post({}, "It is :word[]."),
    });
    await blog.build();
    blog.write("word.txt", "Oolong");
    await blog.build();
    assert.match(blog.read(`dist/${page}/index.html`), /Oolong/);
  }
});
