import assert from "node:assert/strict";
import { test } from "node:test";
import { assertHolds, assertSameFromWindows, moveIn, SECRET_SVG, SVG } from "./folder-support.ts";
import { targetOf } from "./hugo-zola-support.ts";

const RST = `=========
Old ways
=========

:date: 2013-04-05 10:00
:tags: history,
    Green Tea

Use \`\`a*b\`\`, **bold**, Python_, \`the guide\`_, \`this <{filename}/kitchen/pot.md>\`_ and \`that\`__ [#]_ in snake_case.

.. _Python: https://python.example/
.. _the guide: https://guide.example/a_b
__ https://that.example/
.. [#] A footnote.
.. |cup| replace:: a *warm* cup

Steps
-----

1. Fill |cup|::

     pour --slowly

2. Wait :math:\`t^2\`.

   - nested

.. code-block:: python
   :linenos:

   steep(3)

.. figure:: {static}/images/cup.svg
   :alt: A cup

   The cup

.. note:: Mind the lid.

===== =====
Tea   Heat
===== =====
Green 70
===== =====

+-------+----+
| Black | 95 |
+-------+----+

Oolong
    Half oxidised.

.. graphviz:: pots

   a -> b

Press :guilabel:\`Boil\`.
`;

const SITE = {
  "pelicanconf.py": `import os
SITENAME = u'Tea' " room"  # a comment
PATH = 'content'
TIMEZONE = "Europe/Paris"
SITEURL = ''
ARTICLE_URL = 'blog/{date:%Y}/{slug}/'
ARTICLE_SAVE_AS = ARTICLE_URL + 'index.html'
STATIC_PATHS = [
    'images',
]
STATIC_PATHS += ['extra']
EXTRA_PATH_METADATA = {'extra/humans.txt': {'path': 'humans.txt'}}
TAG_SAVE_AS = os.environ['TAGS']
open('ran', 'w')
`,
  "publishconf.py": "from pelicanconf import *\nHOST = 'tea.example'\nSITEURL = f'https://{HOST}'\n",
  "content/kitchen/pot.md": `Title: Café's pot: a story
Date: 2020-01-02 00:30
Tags: Green Tea, C++
Authors: Ada, Bo
Slug:

#Size

[TOC]

![a]({attach}pot.svg) ![b]({static}/other/lid.svg) ![c](|filename|/images/CUP.svg) [old](
{filename}../old.rst#steps) [all]({tag}history) [gone]({static}/gone.pdf)

    :::python
    steep(\`3\`)

!!! warning "Hot"
    Mind the lid.

  1. Boil
    - twice

> <!DOCTYPE teapot>
`,
  "content/kitchen/pot.svg": SVG,
  "content/other/lid.svg": SVG,
  "content/images/cup.svg": SVG,
  "content/extra/humans.txt": "Ada",
  "content/old.rst": RST,
  "content/old-fr.md": "Title: Jadis\nDate: 2013-04-06\nSlug: old-ways\nLang: fr\n\nDu thé.\n",
  "content/pages/about.md": "Title: About\n\nI brew.\n",
  "content/quiet.md": "Title: Quiet\nDate: 2020-03-03\nStatus: hidden\n\nHush.\n",
  "content/plan.md": "Title: Plan\nDate: 2020-02-02\nStatus: draft\n\nSECRET ![]({static}/other/plan.svg)\n",
  "content/other/plan.svg": SECRET_SVG,
  "content/other/unused.svg": SECRET_SVG,
  "content/scraps.md": "SECRET, with no title.\n",
};

test("a Pelican site moves in", async (t) => {
  const { dist, content, report } = await moveIn(t, "pelican", SITE);

  await t.test("with its URLs, feed ids and lists", () => {
    for (const file of [
      "blog/2020/cafes-pot-a-story/pot.svg",
      "other/lid.svg",
      "humans.txt",
      "pages/about.html",
      "old-ways-fr.html",
      "blog/2020/quiet/index.html",
    ])
      assert.ok(dist[file], file);
    assertHolds(dist["feeds/all.atom.xml"], [
      "Tea room",
      "<id>tag:tea.example,2020-01-02:/blog/2020/cafes-pot-a-story/</id>",
    ]);
    assert.doesNotMatch(dist["feeds/all.atom.xml"], /Hush/);
    assert.equal(targetOf(dist["tag/c.html"]), "/tags/c-plus-plus/");
    assert.equal(targetOf(dist["category/kitchen.html"]), "/tags/kitchen/");
    assert.equal(targetOf(dist["author/bo.html"]), "/authors/bo/");
    assert.match(report, /pelicanconf\.py:13: TAG_SAVE_AS was not read/);
  });

  await t.test("with its links and Python-Markdown's syntax", () => {
    assertHolds(content["posts/2020-01-02-cafes-pot-a-story.md"], [
      "toc: true",
      "\n# Size\n",
      "![b](/other/lid.svg) ![c](/images/cup.svg) [old](/blog/2013/old-ways/#steps) [all](/tags/history/)",
      "```python\nsteep(`3`)\n```",
      "> [!WARNING]\n> **Hot**\n> \n> Mind the lid.",
      "\n1. Boil\n    - twice",
      "&lt;!DOCTYPE teapot>",
    ]);
    assert.match(report, /pot\.md:12: \{static\}\/gone\.pdf names no file/);
  });

  await t.test("with its reStructuredText as markdown", () => {
    assertHolds(content["posts/2013-04-05-old-ways.md"], [
      "tags: [history, Green Tea]",
      "`a*b`, **bold**, [Python](https://python.example/), [the guide](https://guide.example/a_b), [this](/blog/2020/cafes-pot-a-story/) and [that](https://that.example/) [^1]",
      "[^1]: A footnote.",
      "## Steps",
      "1. Fill a *warm* cup:\n\n   ```\n   pour --slowly\n   ```",
      "$t^2$",
      "   - nested",
      "```python showLineNumbers\nsteep(3)\n```",
      '![A cup](/images/cup.svg "The cup")',
      "> [!NOTE]\n> Mind the lid.",
      '```rst title="Not converted"\n.. graphviz:: pots\n\n   a -> b\n```',
    ]);
    assert.match(
      dist["blog/2013/old-ways/index.html"],
      /<th>Heat<\/th>.*<td>70<\/td>.*<td>95<\/td>.*<dt>Oolong/s,
    );
    assert.match(report, /old\.rst:53: the directive "graphviz" was not converted/);
    assert.match(report, /old\.rst:57: the role :guilabel: was not converted/);
  });

  await t.test("however its files were saved", (t) => assertSameFromWindows(t, "pelican", SITE, content));
});

test("a feed that Pelican built gives the ids, and a default status counts", async (t) => {
  const { dist } = await moveIn(t, "pelican", {
    "settings.py": "SITEURL = 'https://tea.example'\nDEFAULT_METADATA = {'status': 'draft'}\n",
    "a.md": "Title: A\nDate: 03/04/2012\nStatus: published\n\n![](http://www.tea.example/static/a.svg)\n",
    "b.md": "Title: B\nDate: 2012-01-01\n\nSECRET\n",
    "static/a.svg": SVG,
    "deep.rst": `Deep\n====\n:date: 2012-01-01\n:status: published\n\n${"- ".repeat(20_000)}SECRET\n`,
    "output/feeds/all.atom.xml":
      '<feed><entry><link href="https://tea.example/a.html"/><id>tag:old,2012:a</id></entry></feed>',
  });
  assertHolds(dist["feed.xml"], ["<id>tag:old,2012:a</id>", "2012-03-04"]);
  assert.ok(dist["static/a.svg"]);
});
