import assert from "node:assert/strict";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";
import { assertHolds, assertSameFromWindows, moveIn, SECRET_SVG, SVG, siteOf } from "./folder-support.ts";

const FLAGS = ["--url", "https://tea.example"];

const VAULT = {
  "Kitchen/Brown pot.md": `---
publish: true
created: 2020-01-02
tags: ["#tea", pots]
cover: "[[Pasted pot.svg]]"
---
![[Pasted pot.svg|A pot|300]] See [[lid#Two parts|the lid]], [[Cover]] and [my day](Diary.md), or [[Diary]].

![[Diary]] ![[Diary#Monday]] ![](../Diary.md) ![[Board.canvas]] ![[Sketch.excalidraw]] ![[Lid]]

![[Lid#Two parts]]

%% ![[hidden.svg]] %% <!-- ![](hidden.svg) --> \`![[hidden.svg]]\`

    ![[hidden.svg]]

| a |
| - |
| [[Lid\\|in a table]] |
`,
  "Lid.md":
    "---\npublish: true\ndate: 2020-02-03\npermalink: lid\naliases: [Cover]\n---\n## Two parts\nA knob. ![[Diary]]\n%%\n## Aside\n![[hidden.svg]]\n%%\n## Care\nRinse.\n",
  "Garden/My Leaf.md": '---\n{"dg-publish":true,"date":"2020-03-04"}\n---\nGreen.\n',
  "index.md": "---\npublish: true\n---\nWelcome. ![[Pasted pot.svg]]\n",
  "Diary.md": "# Monday\nSECRET ![[diary.svg]]\n\npublish: true\n",
  "Off.md": "---\npublish: false\ndg-publish: true\n---\nSECRET\n",
  "Broken.md": "---\n: [\n---\nSECRET\n",
  "Board.canvas": '{"nodes":[{"text":"SECRET"}]}',
  "Sketch.excalidraw.md": "SECRET",
  "files/Pasted pot.svg": SVG,
  "files/diary.svg": SECRET_SVG,
  "files/hidden.svg": SECRET_SVG,
};

test("a vault moves in", async (t) => {
  const { dist, content, report } = await moveIn(t, "obsidian", VAULT, FLAGS);

  await t.test("with only its marked notes, and the files that they show", () => {
    assert.deepEqual(Object.keys(content).sort(), [
      "Pasted pot.svg",
      "index.md",
      "posts/2020-01-02-brown-pot/Pasted pot.svg",
      "posts/2020-01-02-brown-pot/index.md",
      "posts/2020-02-03-lid.md",
      "posts/2020-03-04-my-leaf.md",
    ]);
    assert.doesNotMatch(Object.values(content).join(), /SECRET/);
    assert.match(report, /not marked for publishing were left out: 4/);
    assert.match(report, /Brown pot\.md:9: Diary is not marked for publishing, so its embed is a comment/);
    assert.doesNotMatch(report, /Broken/);
  });

  await t.test("at their old URLs, with their links", () => {
    assertHolds(dist["Kitchen/Brown+pot/index.html"], [
      'alt="A pot"',
      'width="300"',
      '<a href="/lid/#two-parts">the lid</a>, <a href="/lid/">Cover</a> and my day, or Diary.',
      '<a href="/lid/">in a table</a>',
      "/tags/tea/",
      "A knob.",
    ]);
    assert.doesNotMatch(dist["Kitchen/Brown+pot/index.html"], /Rinse|Aside/);
    assertHolds(dist["garden/my-leaf/index.html"], ["Green."]);
    assertHolds(dist["index.html"], ["Welcome."]);
  });

  await t.test("however its files were saved", (t) =>
    assertSameFromWindows(t, "obsidian", VAULT, content, FLAGS),
  );
});

test("a vault with no marked note is refused", async (t) => {
  const { code, stderr } = await makeBlog(t).run(["import", "obsidian", siteOf(t, { "a.md": "Tea" }).root]);
  assert.equal(code, 1);
  assert.match(stderr, /is marked for publishing.*publish: true/s);
});
