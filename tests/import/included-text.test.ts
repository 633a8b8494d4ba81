// Text and pictures that a post takes from other files, or gives to a component.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { makeBlog } from "../support/blog.ts";
import { assertHolds, moveIn, SECRET_SVG, SVG, siteOf } from "./folder-support.ts";

const ALL_KEPT = /Posts with nothing lost +(\d+) of \1\b/;
const article = (title, text, more = "") => `Title: ${title}\nDate: 2020-01-02\n${more}\n${text}\n`;
const plot = (svg) => ({
  cell_type: "code",
  source: "plot()",
  outputs: [{ data: { "image/svg+xml": [svg] } }],
});

test("Pelican's liquid tags bring their pictures, code and notebooks", async (t) => {
  const { dist, content, report } = await moveIn(t, "pelican", {
    "pelicanconf.py": 'SITEURL = "https://tea.example"\nCODE_DIR = "files"\n',
    "content/images/pot.svg": SVG,
    "content/files/brew.py": "boil()\nsteep()\n",
    "content/notebooks/broken.ipynb": "{",
    "content/notebooks/draft.ipynb": JSON.stringify({ cells: [plot(SECRET_SVG)] }),
    "content/notebooks/new.ipynb": JSON.stringify({
      cells: [
        { cell_type: "markdown", source: "SECRET" },
        { cell_type: "markdown", source: ["Warm the\n", "*pot*."] },
        plot(SVG),
        {
          cell_type: "code",
          source: "cups",
          outputs: [{ data: { "text/html": "<b>nine</b>\n\n    <i>cups</i>" } }],
        },
      ],
    }),
    "content/notebooks/old.ipynb": JSON.stringify({
      worksheets: [
        {
          cells: [
            { cell_type: "heading", level: 2, source: ["Leaves"] },
            { cell_type: "code", input: ["weigh()"], outputs: [{ text: ["\u001b[1m4 grams"] }] },
          ],
        },
      ],
    }),
    "content/draft.md": article("Draft", "{% notebook draft.ipynb %}", "Status: draft\n"),
    "content/tea.md": article(
      "Tea",
      `{% img left /images/pot.svg 80 80 'A pot' %}
**Look.**

{% video /pour.mp4 320 200 /images/pour.png %}

{% include_code brew.py lines:2-2 Brewing %}

{% notebook new.ipynb cells[1:] %}

{% notebook old.ipynb %}

{% notebook broken.ipynb %} {% include_code ../../pelicanconf.py %} {% spotify 1 %}

    {% literal img some.png %}`,
    ),
  });
  const post = content["posts/2020-01-02-tea/index.md"];
  assertHolds(post, [
    '<img src="/images/pot.svg" alt="A pot" class="left" width="80" height="80">\n\n**Look.**',
    '<video controls poster="/images/pour.png"><source src="/pour.mp4"></video>',
    '```py title="Brewing"\nsteep()\n```',
    "Warm the\n*pot*.\n\n```python\nplot()\n```\n\n![](output/1.svg)",
    "<b>nine</b>\n    <i>cups</i>",
    "## Leaves\n\n```python\nweigh()\n```\n\n```text\n4 grams\n```",
    "    {% img some.png %}",
  ]);
  assert.ok(Object.entries(dist).some(([file, text]) => file.endsWith("1.svg") && text === SVG));
  assertHolds(report, [
    "broken.ipynb is no notebook",
    "{% include_code %} names no file",
    "{% spotify %} is a",
  ]);
  assert.doesNotMatch(report, /some\.png/);
});

test("named code under a list is compared as code", async (t) => {
  const { report } = await moveIn(t, "pelican", {
    "pelicanconf.py": 'SITEURL = "https://tea.example"\n',
    "content/tea.md": article("Tea", "1.  Boil\n\n    :::c\n    size = cups*spoons*sizeof(leaf);"),
  });
  assert.match(report, ALL_KEPT);
  assert.match(report, /Code blocks +1 of 1/);
});

test("MDX keeps the markup that it imports, and all that it gives to a component", async (t) => {
  const { dist, report } = await moveIn(t, "astro", {
    "astro.config.mjs": 'export default { site: "https://tea.example" };\n',
    "src/pages/_parts.tsx": `export function Needs() {
  return (
    <Shelf>
      <Item name="Sencha" grams={4} marginTop={77} />
      <Step>
        <b>Warm</b> the pot.
      </Step>
    </Shelf>
  )
}

export function Timer() {
  const [left] = useState(3)
  return (
    <p>{left}</p>
  )
}
`,
    "src/pages/tea.mdx": `---
title: Tea
date: 2020-01-02
---
import { Needs, Timer } from './_parts'

<Needs client:load />
<Timer />

<Menu rows={[{ name: "Oolong", notes: ["floral", { after: "sweet" }], class: "wide" }]} note="[sic] so" />
`,
  });
  const page = dist["tea/index.html"];
  assertHolds(page, ["Sencha (grams: 4)", "<b>Warm</b> the pot.", "Oolong floral sweet [sic] so"]);
  assert.doesNotMatch(page, /marginTop|sweet wide/);
  assertHolds(report, ['made of "Timer" is not in the page']);
});

test("Eleventy's pictures come over from inside HTML, and from the project's folder", async (t) => {
  const { dist, report } = await moveIn(t, "eleventy", {
    "eleventy.config.js": 'export default () => ({ dir: { input: "src" } });\n',
    "src/assets/cup.svg": SVG,
    "src/posts/pot.svg": SVG,
    "src/posts/tea.md": `---
title: Tea
date: 2020-01-02
---
<ul>
  <li>![A pot](./pot.svg)</li>
</ul>

{% image "./src/assets/cup.svg", "A cup" %}
`,
  });
  assert.match(dist["posts/tea/index.html"], /<li><img [^>]*alt="A pot"/);
  assert.match(report, /Pictures +2 of 2/);
});

test("a TypeScript config is read with no warning from Node", (t) => {
  const site = siteOf(t, { "eleventy.config.ts": "export default (_: unknown) => {};\n", "tea.md": "Tea\n" });
  const cli = fileURLToPath(new URL("../../bin/postrider.js", import.meta.url));
  const command = [cli, "import", "eleventy", site.root, "--root", makeBlog(t).root];
  const { status, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
  assert.equal(status, 0, stderr);
  assert.doesNotMatch(stderr, /ExperimentalWarning/);
});

test("of a Hugo theme's files, those that a public post names come over", async (t) => {
  const { dist, report } = await moveIn(t, "hugo", {
    "hugo.toml": 'baseURL = "https://tea.example/"\ntheme = "leaf"\n',
    "static/img/cup.svg": SVG,
    "themes/leaf/static/img/cup.svg": SECRET_SVG,
    "themes/leaf/static/img/logo.svg": SECRET_SVG,
    "themes/leaf/static/img/pot.svg": SVG,
    "content/posts/tea.md": "---\ntitle: Tea\ndate: 2020-01-02\n---\n![](/img/pot.svg) ![](/img/cup.svg)\n",
  });
  assert.equal(dist["img/pot.svg"], SVG);
  assert.match(report, ALL_KEPT);
});

test("text that a Hugo shortcode hid stays private", async (t) => {
  const { dist, report } = await moveIn(t, "hugo", {
    "hugo.toml": 'baseURL = "https://tea.example/"\n',
    "layouts/shortcodes/todo.html": "{{/* notes */}}{{ $unused := .Inner }}\n",
    "layouts/shortcodes/box.html": "{{ $text := .Inner }}{{ $text }}\n",
    "content/posts/tea.md":
      "---\ntitle: Tea\ndate: 2020-01-02\n---\n{{% todo %}}SECRET{{% /todo %}}\n\n{{% box %}}Sencha{{% /box %}}\n",
  });
  assertHolds(dist["posts/tea/index.html"], ["Sencha"]);
  assertHolds(report, ["{{% todo %}} showed nothing"]);
});

test("markdown under a Hexo picture is still markdown", async (t) => {
  const { dist } = await moveIn(t, "hexo", {
    "_config.yml": "url: https://tea.example\npermalink: :title/\n",
    "source/pot.svg": SVG,
    "source/_posts/tea.md": "---\ntitle: Tea\ndate: 2020-01-02\n---\n{% img left /pot.svg 80 %}\n**Look.**\n",
  });
  assertHolds(dist["tea/index.html"], ["<strong>Look.</strong>"]);
});
