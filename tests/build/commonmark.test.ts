import assert from "node:assert/strict";
import { test } from "node:test";
import { tests as examples } from "commonmark-spec";
import { toHtml } from "hast-util-to-html";
import { parseFragment, serialize } from "parse5";
import remarkRehype from "remark-rehype";
import { unified } from "unified";
import { nativeParser } from "../../src/build/markdown/parser.ts";
import { remarkCodeMeta } from "../../src/build/markdown/plugins/code-meta.ts";
import { rehypeRawHtml } from "../../src/build/markdown/plugins/raw-html.ts";

// Where we differ on purpose, and what we give instead. docs/markdown.md lists the same.
const DIFFERENCES = {
  // What follows a fence's language is kept for later steps.
  143: '<pre><code class="language-ruby" data-meta="startline=3 $%@#$">def foo(x)\n  return 3\nend\n</code></pre>',
  146: '<pre><code class="language-aa" data-meta="``` ~~~">foo\n</code></pre>',
  // Raw HTML is parsed and written again.
  154: '<div id="foo" class="bar baz">\n</div>',
  171: "<textarea>\n*foo*\n\n_bar_\n\n</textarea>",
  173: '<style type="text/css">\n\nfoo\n</style>',
  // GFM makes links of bare addresses.
  602: '<p>&lt;<a href="https://foo.bar/baz">https://foo.bar/baz</a> bim&gt;</p>',
  606: '<p>&lt;<a href="mailto:foo+@bar.example.com">foo+@bar.example.com</a>&gt;</p>',
  608: '<p>&lt; <a href="https://foo.bar">https://foo.bar</a> &gt;</p>',
  611: '<p><a href="https://example.com">https://example.com</a></p>',
  612: '<p><a href="mailto:foo@bar.example.com">foo@bar.example.com</a></p>',
};

// As a browser reads it, so that the spelling of entities and void tags does not count.
const normal = (html) => serialize(parseFragment(html.trim())).trim();
const withTabs = (text) => text.replaceAll("→", "\t");

test("the CommonMark examples pass through the core, but for the listed differences", async () => {
  const core = unified()
    .use(await nativeParser())
    .use(remarkCodeMeta)
    .use(remarkRehype, { allowDangerousHtml: true })
    .use(rehypeRawHtml);
  assert.equal(examples.length, 652);
  for (const { number, markdown, html } of examples) {
    const source = withTabs(markdown);
    const actual = normal(toHtml(await core.run(core.parse(source), source)));
    assert.equal(actual, normal(DIFFERENCES[number] ?? withTabs(html)), `example ${number}`);
    if (DIFFERENCES[number]) assert.notEqual(actual, normal(withTabs(html)), `${number} no longer differs`);
  }
});
