// Plugins and transformers from npm, as their own READMEs use them.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  transformerMetaHighlight,
  transformerNotationDiff,
  transformerNotationFocus,
  transformerNotationWordHighlight,
  transformerRenderWhitespace,
} from "@shikijs/transformers";
import rehypeAutolinkHeadings from "rehype-autolink-headings";
import rehypeKatex from "rehype-katex";
import rehypePrettyCode from "rehype-pretty-code";
import remarkDirective from "remark-directive";
import remarkMath from "remark-math";
import { eachElement } from "../../src/common/hast.ts";
import { render } from "../support/render.ts";

async function rendered(body, settings, given = {}) {
  const { rendered, diagnostics } = await render(body, settings, given);
  assert.deepEqual(diagnostics, []);
  return rendered;
}
const fence = (info, ...lines) => [`\`\`\`${info}`, ...lines, "```"].join("\n");
const textIn = (html) => html.replace(/<[^>]+>/g, "");

test("remark-directive extends the syntax, and GFM still holds", async () => {
  const remarkAsides = () => (tree) => {
    for (const node of tree.children) {
      if (node.type === "containerDirective") node.data = { hName: "aside", hProperties: node.attributes };
    }
  };
  const { html, feedHtml } = await rendered(":::tip{.wide}\nNot ~~cold~~.\n:::", {
    markdown: { remarkPlugins: [remarkDirective, remarkAsides] },
  });
  assert.equal(html, '<aside class="wide"><p>Not <del>cold</del>.</p></aside>');
  assert.equal(feedHtml, html);
});

test("remark-math with rehype-katex sets formulas in place of ours", async () => {
  const { html } = await rendered("So $a_1 %% b\n$ and <b>then</b>\n\n$$\n\\frac{x}{y}\n$$", {
    markdown: { remarkPlugins: [remarkMath], rehypePlugins: [[rehypeKatex, { strict: false }]] },
  });
  assert.equal(html.match(/class="katex"/g).length, 2);
  assert.match(html, /class="katex-display".*<mfrac>/s);
  assert.doesNotMatch(html, /language-math|alttext/);
});

test("rehype-autolink-headings finds the ids, and may stand in both lists with other options", async () => {
  const { html, feedHtml, headings } = await rendered(
    "Text\n\n## Green tea",
    {
      markdown: {
        rehypePlugins: [[rehypeAutolinkHeadings, { properties: { className: ["early"] } }]],
        finalRehypePlugins: [[rehypeAutolinkHeadings, { properties: { className: ["late"] } }]],
      },
    },
    { input: { toc: true } },
  );
  assert.match(html, /<a class="late" href="#green-tea">.*<a class="early" href="#green-tea">/);
  assert.match(feedHtml, /class="early"/);
  assert.doesNotMatch(feedHtml, /class="late"/);
  assert.deepEqual(headings, [{ depth: 2, id: "green-tea", text: "Green tea" }]);
});

test("rehype-pretty-code reads a fence's options, beside raw HTML too, and its markup is left alone", async () => {
  const { html } = await rendered(`<b>Raw</b>\n\n${fence('js title="pot.js" {2}', "let a;", "let b;")}`, {
    markdown: { rehypePlugins: [[rehypePrettyCode, { theme: "nord" }]] },
  });
  assert.match(html, /<figcaption data-rehype-pretty-code-title=""[^>]*>pot\.js</);
  assert.match(html, /data-highlighted-line=""><span style="color:#81A1C1">let<\/span><span[^>]*> b/);
  assert.doesNotMatch(html, /light-dark/);
});

test("a final plugin sees coloured code, and what it changes is in the excerpt but not in feeds", async () => {
  const rehypeTokens = () => (tree) =>
    eachElement(tree, ({ properties }) => {
      if (properties.style?.startsWith("color:")) properties.className = ["token"];
    });
  const { html, excerptHtml, feedHtml } = await rendered(fence("js", "let a;"), {
    markdown: { finalRehypePlugins: [rehypeTokens] },
  });
  for (const page of [html, excerptHtml]) assert.match(page, /class="token">let/);
  assert.doesNotMatch(feedHtml, /token/);
});

test("Shiki's transformers get notations and meta, beside our own options", async () => {
  const transformers = [
    transformerNotationDiff(),
    transformerNotationFocus(),
    transformerMetaHighlight(),
    transformerNotationWordHighlight(),
  ];
  const code = ["// [!code word:pot]", "let pot; // [!code ++]", "let cup; // [!code focus]", "let tea;"];
  const { html, feedHtml } = await rendered(fence('js {4} linenos title="a.js" "cup"', ...code), {
    code: { transformers },
  });
  assert.match(html, /<pre class="shiki[^"]* has-diff has-focused"/);
  assert.match(html, /<ins class="line diff add" data-line="2">/);
  assert.match(html, /class="line focused".*<mark>cup/);
  assert.match(html, /<mark class="line highlighted" data-line="4"><span style="color:light-dark\(/);
  assert.match(html, /class="highlighted-word"[^>]*>pot</);
  assert.equal(textIn(html), "a.jslet pot;\nlet cup;\nlet tea;\n");
  assert.doesNotMatch(feedHtml, /shiki|code \+\+/);
});

test("a notation that no transformer takes still marks its line, and folds and sessions work as before", async () => {
  const settings = { code: { transformers: [transformerRenderWhitespace()] } };
  const { html } = await rendered(fence("js collapse={2}", "let a; // [!code --]", "let b;"), settings);
  assert.match(html, /<del class="line">.*class="space"/);
  assert.equal(textIn(html), "let a;\nFolded lines: 1let b;\n");
  assert.match(html, /<details>/);
  assert.match((await rendered(fence("", "a b"), settings)).html, /class="space"/);
  const session = fence("console", "$ ls -a", "a b");
  assert.equal((await rendered(session, settings)).html, (await rendered(session, {})).html);
});

test("a plugin's code title is no figure, and followers get KaTeX's formula once", async () => {
  const { html, plainBlocks } = await rendered(`${fence('js title="pot.js"', "let a;")}\n\nSo $a_1$.`, {
    markdown: {
      remarkPlugins: [remarkMath],
      rehypePlugins: [rehypeKatex, [rehypePrettyCode, { theme: "nord" }]],
    },
  });
  assert.doesNotMatch(html, /Figure/);
  assert.match(textIn(plainBlocks.at(-1)), /^So \W*a_1\W*\.$/);
});
