import assert from "node:assert/strict";
import { test } from "node:test";
import { read as readHugo } from "../../src/import/hugo/read.ts";
import { read as readZola } from "../../src/import/zola/read.ts";
import { makeBlog } from "../support/blog.ts";
import { moveIn } from "./hugo-zola-support.ts";
import { readSite } from "./liquid-site.ts";

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>';
const HEAD = '+++\ntitle = "Tea"\ndate = 2020-01-02\n+++\n';
const HUGO = {
  "hugo.toml": 'baseURL = "https://tea.example/"',
  "layouts/shortcodes/sample.html": "<pre>{{ .Inner }}</pre>",
  "layouts/shortcodes/shellfish.html": "{{ .Inner | markdownify }}",
  "layouts/shortcodes/top.html": "{{ .Site.BaseURL -}}",
  "content/posts/tea/pot.svg": SVG,
  "static/img/cups/cup.svg": SVG,
  "content/posts/tea/pour.sh": "pour --hot",
};

const HUGO_CASES = {
  "inner text": [
    '{{% box kind="tip" %}}\nBe **calm**.\n{{% /box %}}',
    ':::box{kind="tip"}\nBe **calm**.\n:::',
  ],
  "no inner text": ["Above\n{{< chart pots 2 >}}\nBelow", 'Above\n\n::chart{arg1="pots" arg2="2"}\n\nBelow'],
  "in a sentence": ["Press {{< key >}}Esc{{< /key >}} now", "Press :key[Esc]{} now"],
  "one in another, indented": [
    "{{< row >}}\n    {{< cell >}}\n    A\n    {{< /cell >}}\n{{< /row >}}",
    "::::row\n:::cell\nA\n:::\n::::",
  ],
  "code, by the template": ["{{< sample >}}\n*a* <b>\n{{< /sample >}}", ":::sample\n```\n*a* <b>\n```\n:::"],
  "prose, by the template": ["{{< shellfish >}}\n*a*\n{{< /shellfish >}}", ":::shellfish\n*a*\n:::"],
  "code, by an argument": ['{{< x1 lang="go" >}}\na\n{{< /x1 >}}', ':::x1{lang="go"}\n```go\na\n```\n:::'],
  "code, by its looks": ["{{< x2 >}}\nint *a, *b;\n{{< /x2 >}}", ":::x2\n```\nint *a, *b;\n```\n:::"],
  "code in a bundle's file": [
    '{{< show file="pour.sh" lang="sh" >}}',
    ':::show{file="pour.sh" lang="sh"}\n```sh\npour --hot\n```\n:::',
  ],
  "a picture named without its folder": ['{{< photo name="cup.svg" >}}', '::photo{name="/img/cups/cup.svg"}'],
  "a bundle's picture in other letters": ['{{< img src="Pot.svg" >}}', "![](pot.svg)"],
  "markdown in an argument": ['{{< say text="[a](/b/)" >}}', ":::say\n[a](/b/)\n:::"],
  "a figure's credit": ['{{< figure src="/a.png" credits="Ada" >}}', '![](/a.png "Ada")'],
  "in code": ["`{{< key >}}` `{{< top >}}a`", "`{{< key >}}` `https://tea.example/a`"],
  "in an indented link": ['<a href="/">\n    {{< chart >}}\n</a>', '<a href="/">\n\n::chart\n\n</a>'],
  "a footnote that cites itself": ["A.\n\n[^1]: A book\n    [^1]\n", "A.\n\n[^1]: A book\n\n[^1]\n"],
  "in indented HTML": [
    "<div>\n    {{< chart >}}\n    <p>A</p>\n</div>",
    "<div>\n\n::chart\n\n<p>A</p>\n</div>",
  ],
};

for (const [name, [written, expected]] of Object.entries(HUGO_CASES)) {
  test(`Hugo's own shortcodes: ${name}`, async (t) => {
    const { documents } = await readSite(t, readHugo, {
      ...HUGO,
      "content/posts/tea/index.md": HEAD + written,
    });
    assert.equal(documents[0].body, expected);
  });
}

test("Zola's calls with angle brackets are calls too", async (t) => {
  const { documents, components } = await readSite(t, readZola, {
    "config.toml": 'base_url = "https://tea.example"',
    "content/tea.md": `${HEAD}{{ <ui.chart pots={2} /> }}\n\n{% <box kind="tip"> %}\nCalm.\n{% </box> %}`,
  });
  assert.equal(documents[0].body, '::ui-chart{pots="2"}\n\n:::box{kind="tip"}\nCalm.\n:::');
  assert.deepEqual(components, ["ui-chart", "box"]);
});

test("a Zola page keeps a shortcode's picture, a heading's id and a file that static/ has too", async (t) => {
  const site = makeBlog(t, {
    "config.toml": 'base_url = "https://tea.example"',
    "content/tea/index.md": `${HEAD}## The pot {#pot .wide}\n\n{{ wide(src="tea/pot.svg", alt="A pot") }}`,
    "content/tea/pot.svg": SVG,
    "static/tea/pot.svg": SVG,
  });
  const { dist } = await moveIn(t, "zola", site);
  assert.match(dist["tea/index.html"], /<h2[^>]* id="pot"/);
  assert.match(dist["tea/index.html"], /<img[^>]* src="\/tea\/pot\.svg"/);
  assert.doesNotMatch(dist["tea/index.html"], /\.wide|::wide/);
});

test("a Hugo page keeps its day, line breaks and definitions, and stays unlisted", async (t) => {
  const post = (date, more = "") =>
    `---\ntitle: Tea\ndate: ${date}\n${more}---\nOne\ntwo\n\nPot\n: A vessel\n`;
  const site = makeBlog(t, {
    "hugo.toml": 'baseURL = "https://tea.example/"\n[markup.goldmark.renderer]\nhardWraps = true',
    "content/posts/evening.md": post("2020-01-02T22:00:00-08:00"),
    "content/posts/abroad.md": post("2020-02-02T07:00:00+09:00"),
    "content/posts/bare.md": post("2020-03-02"),
    "content/posts/quiet.md": post("2020-07-02T22:00:00-07:00", "_build: { list: never }\ntags: [Hush]\n"),
  });
  const { blog, dist } = await moveIn(t, "hugo", site);
  assert.match(blog.read("content/posts/evening.md"), /^date: 2020-01-02T22:00:00-08:00/m);
  assert.match(blog.read("content/posts/abroad.md"), /^date: 2020-02-02/m);
  assert.match(blog.read("content/posts/bare.md"), /^date: 2020-03-02/m);
  assert.match(dist["posts/quiet/index.html"], /One<br>\s*two.*<dt>Pot<\/dt>\s*<dd>A vessel/s);
  assert.doesNotMatch(dist["index.html"] + dist["rss.xml"], /posts\/quiet/);
});

test("a section of dated pages holds posts, whatever its name", async (t) => {
  const reviews = [1, 2, 3, 4, 5].map((number) => [`content/reviews/${number}.md`, HEAD]);
  const { documents } = await readSite(t, readHugo, {
    "hugo.toml": "",
    "content/posts/a.md": HEAD,
    ...Object.fromEntries(reviews),
  });
  assert.equal(documents.filter(({ file }) => file.startsWith("posts/")).length, 6);
});
