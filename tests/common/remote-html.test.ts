import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { sanitizeRemoteHtml } from "../../src/common/remote-html.ts";

const REL = 'rel="nofollow noopener noreferrer ugc"';

test("what peers write stays, and the rest goes", () => {
  for (const [html, expected] of [
    ["<p>a<br>b &lt;i&gt; <code>c</code></p>", "<p>a<br>b &lt;i> <code>c</code></p>"],
    [
      '<a href="https://a.example/" rel="me" target="_top" class="u-url mention">a</a>',
      `<a href="https://a.example/" ${REL} class="mention">a</a>`,
    ],
    ['<a href="javascript:x()">a</a><a href="/admin">b</a>', "<span>a</span><span>b</span>"],
    [
      '<span class="invisible h-card" id="x" style="color:red" onclick="x()">a</span>',
      '<span class="invisible">a</span>',
    ],
    ['<img src="javascript:x()" onerror="x()"><script>x()</script><style>p{}</style><!-- c -->a', "a"],
    ["<h1>Title</h1></div></li><li>a", "<p><strong>Title</strong></p>a"],
  ]) {
    assert.equal(sanitizeRemoteHtml(html), expected);
  }
});

test("markup past the limits is reduced to its text", () => {
  const unclosed = Array.from({ length: 50 }, (_, n) => `<b x=${n}>`).join("");
  for (const html of [`${"<b>".repeat(15_000)}a`, `<p>${unclosed}${"<p>a".repeat(5000)}`]) {
    assert.match(sanitizeRemoteHtml(html), /^<p>[ a]+<\/p>$/);
  }
});

test("any soup of tags comes out harmless, and a second pass changes nothing", async () => {
  const names = "p a b pre li ul h2 table td button svg math script textarea noscript img form".split(" ");
  const tags = names.flatMap((name) => [`<${name}>`, `</${name}>`, `<${name} onload=x src=y>`]);
  const soup = fc.array(fc.constantFrom(...tags, "a", "\n", "&", "<", "<!--", '"', "&#13;"), {
    maxLength: 30,
    size: "max",
  });
  const property = fc.property(soup, (pieces) => {
    const clean = sanitizeRemoteHtml(pieces.join(""));
    assert.equal(sanitizeRemoteHtml(clean), clean);
    assert.doesNotMatch(clean.replaceAll(` ${REL}`, ""), /<(?!\/?(p|span|b|pre|li|ul|strong)>)/);
  });
  await fc.assert(property, { seed: 4, numRuns: 1000 });
});
