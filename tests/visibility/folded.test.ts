import assert from "node:assert/strict";
import { test } from "node:test";
import { built, post } from "../support/build.ts";
import { leaksOf, SECRET } from "./support.ts";

test("folded text is in no description, card or summary", async (t) => {
  const bodies = [
    `Short.\n\n<details><summary>Who did it</summary>\n\nThe ${SECRET}.[^1]\n\n</details>\n\n[^1]: A ${SECRET}.`,
    `<details>\n\n## The ${SECRET}\n\nIt is a ${SECRET}.\n\n</details>\n\nShort.`,
    `- Short. <span hidden>${SECRET}</span><span class="spoiler">${SECRET}</span>`,
    `Short.\n\n> [!note]- Folded\n> The ${SECRET}.\n\n<!--more-->\n\nThe rest.`,
    `Short.<!-- ${SECRET} -->`,
  ];
  const blog = await built(
    t,
    Object.fromEntries(bodies.map((body, n) => [`content/posts/p${n}.md`, post({ title: undefined }, body)])),
  );
  assert.ok(!blog.read("dist/index.html").includes(SECRET));
  const summaries = JSON.parse(blog.read("dist/feed.json")).items.map(({ summary }) => summary);
  assert.deepEqual(summaries, Array(bodies.length).fill("Short."));
  for (const n of bodies.keys()) {
    const [head, body] = blog.read(`dist/posts/p${n}/index.html`).split("</head>");
    assert.deepEqual([head.includes(SECRET), body.includes(SECRET)], [false, true]);
    assert.equal(blog.rendering(`posts/p${n}.md`).summary, "Short.");
  }
});

test("what stands between %% and %% is left out and named, except in code and formulas", async (t) => {
  const blog = await built(t, {
    "content/posts/a.md": post(
      {},
      `Shown. %%${SECRET}%% Too.\n\n%%\n# ${SECRET}\n\n[^1]\n\n%%\n\nLast [link](x).\n\n[^1]: ${SECRET}`,
    ),
    "content/posts/b.md": post({}, `Shown.\n\n%% ${SECRET}\n\nand ${SECRET}`),
    "content/posts/c.md": post({}, "`%%a%%` \\%%b\\%% $x %%c%%$\n\n```\n%%d%%\n```"),
  });
  assert.deepEqual(leaksOf(blog), []);
  assert.match(blog.read("dist/posts/a/index.html"), /Shown\. +Too\..*Last/s);
  for (const kept of "abcd") assert.ok(blog.read("dist/feed.json").includes(`%%${kept}%%`), kept);
  assert.deepEqual(
    blog.problems().map((line) => line.replace(/ warning.*/, "")),
    ["a.md:5:8:", "a.md:7:1:", "a.md:14:6:", "a.md:16:1:", "b.md:7:1:"].map(
      (place) => `content/posts/${place}`,
    ),
  );
});
