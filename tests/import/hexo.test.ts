import assert from "node:assert/strict";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";
import { assertHolds, assertSameFromWindows, moveIn, SECRET_SVG, SVG, siteOf } from "./folder-support.ts";
import { targetOf } from "./hugo-zola-support.ts";

const TAGS = `---
title: Tags
date: 2022-010-10 14:13:15
---
{% codeblock Brew lang:js mark:1 %}
const tea = \`{% youtube no %}\`;
{% endcodeblock %}

Write \`{% youtube id %}\` or {% raw %}{% youtube id %}{% endraw %}.

{% blockquote Lu Yu https://tea.example/classic The Classic %}
Boil it *once*.
{% endblockquote %}

{% note warning Mind the lid %}
\`\`\`sh
pour --slowly
\`\`\`
{% endnote %}

See {% post_link Brown-Pot %}, {% label info@fresh leaves %} and {% btn /about/, the owner, user %}.
{% youtube abcdefghijk %}
{% include_code steep.py from:2 %}

{% tabs kinds %}
<!-- tab Sencha@leaf -->
Steamed.
<!-- endtab -->
{% endtabs %}
`;

const SITE = {
  "_config.yml": `title: Tea
url: https://tea.example
timezone: Asia/Tokyo
permalink: :year/:month/:day/:title/
new_post_name: :year-:month-:day-:title.md
post_asset_folder: true
theme: leaf
feed: { path: feed/atom.xml }
skip_render: README.md
`,
  "source/_posts/2020-01-02-Brown-Pot.md": `title: Brown pot
date: 2020-01-02 00:30:00
tags:
\t- Green Tea
categories: [[Kitchen, Pots], [Shop]]
---
One line
and another.

{% asset_img pot.svg A brown pot %} ![lid](2020-01-02-Brown-Pot/the lid.svg) ![cup](/images/CUP.svg) ![logo](/logo.svg)
`,
  "source/_posts/2020-01-02-Brown-Pot/pot.svg": SVG,
  "source/_posts/2020-01-02-Brown-Pot/the lid.svg": SVG,
  "source/_posts/my tags.md": TAGS,
  "source/_posts/2021-03-04-茶.md": "---\ntitle: 茶\n---\n茶です。\n",
  "source/_posts/2021-03-05-Two Cups.md": "---\ntitle: Cups\n---\n[again](./?cups=2)\n",
  "source/_posts/locked.md": "---\ntitle: Locked\ndate: 2020-05-05\npassword: x\n---\nSECRET\n",
  "source/_posts/locked/key.svg": SECRET_SVG,
  "source/_posts/off.md": "---\ntitle: Off\ndate: 2020-05-05\npublished: false\n---\nSECRET\n",
  "source/_drafts/plan.md": "---\ntitle: Plan\n---\nSECRET ![](plan.svg)\n",
  "source/_drafts/plan/plan.svg": SECRET_SVG,
  "source/about/index.md": "---\ntitle: About\n---\nI brew.\n",
  "source/tags/index.md": "---\ntype: tags\n---\n",
  "source/images/cup.svg": SVG,
  "source/downloads/code/steep.py": "# first\nsteep(3)\n",
  "themes/leaf/source/logo.svg": SVG,
  "themes/leaf/source/unused.svg": SECRET_SVG,
};

test("a Hexo site moves in", async (t) => {
  const { dist, content, warnings } = await moveIn(t, "hexo", SITE);

  await t.test("with its URLs, feed ids and files", () => {
    assertHolds(dist["2020/01/02/Brown-Pot/index.html"], [
      "One line<br>",
      'alt="A brown pot"',
      "/images/cup.svg",
    ]);
    for (const file of [
      "2020/01/02/Brown-Pot/pot.svg",
      "2020/01/02/Brown-Pot/the lid.svg",
      "logo.svg",
      "about/index.html",
      "2022/10/10/my-tags/index.html",
    ])
      assert.ok(dist[file], file);
    assertHolds(dist["feed/atom.xml"], [
      "<id>https://tea.example/2020/01/02/Brown-Pot/</id>",
      "<id>https://tea.example/2021/03/04/%E8%8C%B6/</id>",
    ]);
    assertHolds(content["posts/2021-03-05-two-cups.md"], ["[again](/2021/03/05/Two%20Cups/?cups=2)"]);
    assert.doesNotMatch(warnings, /leads nowhere/);
  });

  await t.test("with its lists redirected", () => {
    assert.equal(targetOf(dist["tags/Green-Tea/index.html"]), "/tags/green-tea/");
    assert.equal(targetOf(dist["categories/Kitchen/Pots/index.html"]), "/tags/pots/");
    assert.equal(targetOf(dist["archives/2020/01/index.html"]), "/archive/");
  });

  await t.test("with its tag plugins as markdown", () => {
    assertHolds(content["posts/2022-10-10-my-tags.md"], [
      '```js title="Brew" {1}\nconst tea = `{% youtube no %}`;\n```',
      "Write `{% youtube id %}` or {% youtube id %}.",
      "> Boil it *once*.\n>\n> — Lu Yu, [The Classic](https://tea.example/classic)",
      "> [!WARNING]\n> **Mind the lid**\n>\n> ```sh\n> pour --slowly\n> ```",
      "See [Brown pot](/2020/01/02/Brown-Pot/), <mark>fresh leaves</mark> and [the owner](/about/).",
      "\n\n![](https://youtu.be/abcdefghijk)\n\n",
      '```py title="steep.py"\nsteep(3)\n```',
      "**Sencha**\n\nSteamed.",
    ]);
  });

  await t.test("however its files were saved", (t) => assertSameFromWindows(t, "hexo", SITE, content));
});

test("a tag plugin of the site's own becomes a component call", async (t) => {
  const { content, dist, report } = await moveIn(t, "hexo", {
    "_config.yml": "url: https://tea.example/blog\npermalink: p/:abbrlink.html\n",
    "source/_posts/a.md":
      "---\ndate: 2020-01-02\nabbrlink: 12e4\n---\n{% fold Brewing %}\nWait *long*, {% timer 3 %} or so.\n{% endfold %}\n",
  });
  assertHolds(content["posts/2020-01-02-a.md"], [
    ':::fold{arg1="Brewing"}\nWait *long*, :timer{arg1="3"} or so.\n:::',
    "feedId: https://tea.example/blog/p/12e4.html",
  ]);
  assertHolds(dist["p/12e4.html"], ["Wait <em>long</em>"]);
  assert.match(report, /a\.md:6: what the old site's code made of "timer"/);
});

test("a folder with no config is refused by each reader", async (t) => {
  for (const [kind, file] of Object.entries({
    hexo: "_config.yml",
    astro: "astro.config.mjs",
    pelican: "pelicanconf.py",
  })) {
    const { code, stderr } = await makeBlog(t).run(["import", kind, siteOf(t, { "a.md": "Tea" }).root]);
    assert.equal(code, 1);
    assertHolds(stderr, [`has no ${file}`]);
  }
});
