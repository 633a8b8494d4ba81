import assert from "node:assert/strict";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";

const CONFIG = `import { html } from "postrider/theme";
import readingTime from "${import.meta.resolve("remark-reading-time")}";
const remarkShout = () => (tree, file) => {
  const { matter } = file.data;
  matter.shout = [matter.title, matter.mood, matter.date, file.cwd === import.meta.dirname, file.path].join("|");
  file.data.loop = { tree };
  file.data.loop.self = file.data.loop;
};
const byline = ({ post: { extra } }) => html\`<i>\${extra.readingTime.text}; \${extra.shout}; \${extra.mood}</i>\`;
export default {
  search: false,
  socialCards: false,
  cache: {},
  markdown: { remarkPlugins: [readingTime, remarkShout] },
  theme: { templates: { byline } },
};`;

test("a plugin reads the front matter, and a template shows what it adds, from the cache too", async (t) => {
  const blog = makeBlog(t, {
    "postrider.config.mjs": CONFIG,
    "content/posts/tea.md": `+++\ntitle = "Tea"\nmood = "calm"\ndate = "2024-01-02"\n+++\n${"word ".repeat(600)}`,
  });
  for (const round of ["cold", "cached"]) {
    const { code, stderr } = await blog.run(["build"]);
    assert.equal(code, 0, stderr);
    assert.match(
      blog.read("dist/posts/tea/index.html"),
      /<i>3 min read; Tea\|calm\|2024-01-02\|true\|content\/posts\/tea\.md; calm<\/i>/,
      round,
    );
    blog.remove("dist");
  }
});
