import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { escapeText } from "../../src/common/escape.ts";
import { htmlToMarkdown, parseHtml } from "../../src/import/html/to-markdown.ts";
import { render } from "../support/render.ts";

const CASES = {
  "plain text needs no escapes": [
    "<div class=x><p>a_b [1] AT&amp;T $5 and $10, 2 * 3 https://a.example/b_c</p></div>",
    "a_b [1] AT&T $5 and $10, 2 * 3 https://a.example/b_c",
  ],
  "our additions stay text": ["$x$ :tada: &lt;T&gt; [[x]]", "\\$x\\$ :<!---->tada: \\<T> \\[<!---->\\[x]]"],
  emphasis: ["<b>a </b>b<i>(c)</i>d <b><i>e</i></b>", "**a** b<em>(c)</em>d ***e***"],
  breaks: ["a<br>b<br> <br>c<!--more-->d", "a\\\nb\n\nc<!--more-->d"],
  lists: ["<ul><li>a<ol><li>b</ol><li><input type=checkbox checked> c</ul>", "- a\n  1. b\n- [x] c"],
  "heading ids": [
    '<h2 id="a-b">A b</h2><h2 id="old">New</h2><a name="x"></a>y',
    '## A b\n\n## New {#old}\n\n<a id="x"></a>y',
  ],
  "a brush": ['<pre class="brush: php; gutter: false">a &lt; b</pre>', "```php\na < b\n```"],
  "Rouge with numbers": [
    '<div class="language-ruby highlighter-rouge"><pre><code><table class="rouge-table"><tr><td class="rouge-gutter"><pre class="lineno">1\n</pre><td><pre><span class=k>def</span> a\n</pre></table></code></pre></div>',
    "```ruby showLineNumbers\ndef a\n```",
  ],
  "Chroma with numbers": [
    "<div class=highlight><table class=lntable><tr><td><pre><span class=lnt>1\n</span></pre><td><pre><code data-lang=go>a := 1\n</code></pre></table></div>",
    "```go showLineNumbers\na := 1\n```",
  ],
  tooltips: ['<img src="a.png" alt="A" title="T">', '<img src="a.png" alt="A" title="T">'],
  figures: ['<figure><img src="a.png" alt="A"><figcaption>Pot</figcaption></figure>', '![A](a.png "Pot")'],
  tables: [
    "<table><tr><th>a<th align=right>b<tr><td>1|<td>2<br>3</table>",
    "| a | b |\n| - | -: |\n| 1\\| | 2<br>3 |",
  ],
  "merged cells": [
    "<table><tr><td colspan=2>a\n\nb</table>",
    '<table><tbody><tr><td colspan="2">a\nb</td></tr></tbody></table>',
  ],
  footnotes: [
    '<p>a<sup id="r"><a href="#n">1</a></sup></p><div class="footnotes"><hr><ol><li id="n"><p>b <a href="#r">↩</a></p></ol></div>',
    "a[^1]\n\n[^1]: b",
  ],
  embeds: [
    '<iframe src="//www.youtube.com/embed/abcdefghijk"></iframe>',
    "![](https://www.youtube.com/watch?v=abcdefghijk)",
  ],
  details: [
    "<details><summary>a</summary><p><kbd>b</kbd></p></details>",
    "<details>\n\n<summary>a</summary>\n\n<kbd>b</kbd>\n\n</details>",
  ],
};

for (const [name, [html, markdown]] of Object.entries(CASES)) {
  test(`converts ${name}`, () => assert.equal(htmlToMarkdown(html), `${markdown}\n`));
}

test("rewrites URLs, and reports scripts and depth with their lines", () => {
  const problems = [];
  const options = {
    rewriteUrl: (url) => `/new${url}`,
    report: (line, cause) => problems.push(`${line} ${cause}`),
  };
  assert.equal(
    htmlToMarkdown('<a href="/a">b</a>\n<script>c</script>', options),
    "[b](/new/a)\n\n<script>c</script>\n",
  );
  assert.match(htmlToMarkdown(`\n\n${"<div>".repeat(100_000)}end`, options), /^```html\n.*end\n```/);
  assert.match(problems.join("\n"), /^2 a script.*\n3 .*150 levels/);
});

const wordsOf = (html) => {
  const read = (node) => {
    if (node.type === "text") return node.value;
    const inner = (node.children ?? []).map(read).join("");
    return /^(p|h2|li|blockquote|br|td|th|div|ul)$/.test(node.tagName) ? ` ${inner} ` : inner;
  };
  return read(parseHtml(html)).replace(/\s+/g, " ").trim();
};

test("the words of any HTML come through the build as they were", async () => {
  const bits =
    "a|é|x y| | |$|$x$|$$|5|*|**|_|~|~~|`|\\|[|]|[[x]]|(|)|!|:tada:|{#x}|<T>|&amp;|#|-|1.|>|=|:|.|\u00a0|www.a.example|[^1]".split(
      "|",
    );
  const words = fc
    .array(fc.constantFrom(...bits, "|"), { maxLength: 4 })
    .map((parts) => escapeText(parts.join("")));
  const inTag = (tags, content) =>
    fc
      .tuple(fc.constantFrom(...tags), content)
      .map(([tag, inner]) => `<${tag}>${inner}</${tag.split(" ")[0]}>`);
  const lineOf = (part) =>
    fc
      .array(fc.oneof(words, part, words, fc.constant("<br>")), { maxLength: 4 })
      .map((parts) => parts.join(""));
  const tags = ["em", "b", "del", "code", "kbd", "span", 'a href="https://b.example/"'];
  const line = lineOf(inTag(tags, lineOf(inTag(tags.slice(0, -1), words))));
  const block = fc.oneof(
    inTag(["p", "h2", "blockquote", "div"], line),
    line.map((inner) => `<ul><li>${inner}</li></ul>`),
    line.map((inner) => `<table><tr><th>${inner}</th></tr></table>`),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(block, { minLength: 1, maxLength: 3 }), async (parts) => {
      const markdown = htmlToMarkdown(parts.join(""));
      const { rendered, diagnostics } = await render(markdown, { markdown: { smartPunctuation: false } });
      assert.deepEqual(diagnostics, [], markdown);
      assert.equal(wordsOf(rendered.feedHtml), wordsOf(parts.join("")), JSON.stringify(markdown));
    }),
    { seed: 5, numRuns: 400 },
  );
});
