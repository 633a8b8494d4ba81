import assert from "node:assert/strict";
import { test } from "node:test";
import { fence, rendererFor } from "./support.ts";

const render = await rendererFor();
const codeOf = (html) => /<code[^>]*>(.*)<\/code><\/pre>/s.exec(html)[1];

test("a plain block has spans only for colours, and brings the copy script", async () => {
  const { html, bare, scripts, feedHtml } = await render(fence("JS,foo", "export const a = b;"));
  assert.match(html, /<span style="color:light-dark\(#\w{6},#\w{6}\)">export const <\/span>/);
  assert.match(html, /<\/span> b;\n<\/code>/);
  assert.match(bare, /^<div class="code-block" dir="ltr"><pre tabindex="0"><code class="language-js">export/);
  assert.deepEqual(scripts, ["copy"]);
  assert.equal(feedHtml, '<pre><code class="language-js">export const a = b;\n</code></pre>');
});

test("a title is text, on the page and in feeds, and stays out of the summary", async () => {
  const { bare, feedHtml, plainBlocks, summary } = await render(
    `${fence('text title="<b>.txt"', "a")}Words.`,
  );
  assert.match(bare, /^<div class="code-block" dir="ltr"><div class="code-title">&lt;b>.txt<\/div><pre/);
  assert.match(feedHtml, /<code>&lt;b>.txt<\/code><\/div><pre><code class="language-text">a/);
  assert.match(plainBlocks.join(""), /&lt;b&gt;.txt.*<pre>/s);
  assert.equal(summary, "Words.");
});

test("lines are numbered from the start given, and marked from the top", async () => {
  const { bare, feedHtml } = await render(
    fence("text startLineNumber=9 {1} del={2} ins={3-99999999999}", "a", "b", "c"),
  );
  assert.equal(
    codeOf(bare),
    '<mark class="line" data-line="9">a\n</mark><del class="line" data-line="10">b\n</del><ins class="line" data-line="11">c\n</ins>',
  );
  assert.equal(codeOf(feedHtml), " a\n-b\n+c\n");
});

test("lines that do not exist get a warning", async () => {
  assert.match(
    (await render(fence("text {7}", "a"))).problems[0],
    /^1:1 warning: .* has no line 7; give lines from 1 to 1/,
  );
});

test("words are marked across tokens, and a pattern's groups alone", async () => {
  const { bare } = await render(fence('js "f(1" ins=/x(\\d)/ /g(/', "f(1, x2, '😀', g(3))"));
  assert.equal(codeOf(bare), "<mark>f(1</mark>, x<ins>2</ins>, '😀', <mark>g(</mark>3))\n");
});

test("a diff keeps its language, and a removed line does not colour the rest", async () => {
  const { html, bare } = await render(fence("diff-js", "- a(`x", "+ a(`y", "  `);", "  return"));
  assert.match(codeOf(bare), /^<del class="line">a\(`x\n<\/del><ins class="line">a\(`y\n<\/ins>/);
  const keyword = /<span style="[^"]*">return/.exec((await render(fence("js", "return"))).html)[0];
  assert.ok(html.includes(keyword));
});

test("comments mark lines and are removed", async () => {
  const { bare } = await render(fence("js", "// highlight-next-line", "a", "b // [!code ++]", "c"));
  assert.equal(
    codeOf(bare),
    '<mark class="line">a\n</mark><ins class="line">b\n</ins><span class="line">c\n</span>',
  );
});

test("sessions tell prompts, continued commands and output apart", async () => {
  const lines = ["me@host:~$ ls \\", "> -l", "# not root", "$ cat <<END", "one", "END", "one"];
  assert.equal(
    codeOf((await render(fence("console", ...lines))).bare),
    '<span class="prompt">me@host:~$ </span>ls \\\n<span class="prompt">> </span>-l\n<samp># not root\n</samp>' +
      '<span class="prompt">$ </span>cat &lt;&lt;END\none\nEND\n<samp>one\n</samp>',
  );
  assert.match((await render(fence("sh", "$ ls"))).bare, /class="prompt"/);
  assert.match((await render(fence("pycon", ">>> 1", "1"))).bare, /class="prompt">>>> <\/span>1\n<samp>/);
  assert.doesNotMatch((await render(fence("sh", "# list", "ls"))).bare, /prompt|samp/);
});

test("ANSI colours last across lines, and feeds get no escapes", async () => {
  const { html, feedHtml } = await render(
    fence("ansi", "\x1b[1;31ma", "b\\e[0m c\\x1b[2K \x1b]8;;x\x07d\\033[38;5;21me"),
  );
  assert.match(
    codeOf(html),
    /^<span style="color:light-dark\(.*?\);font-weight:bold">a\nb<\/span> c d<span style="color/,
  );
  assert.equal(codeOf(feedHtml), "a\nb c de\n");
  assert.match((await render(fence("sh", "echo '\\e[1m\x1b'"))).feedHtml, /\\e\[1m␛/);
});

const files = {
  "content/posts/a.rs": "fn a() {\n    // #region body\n    b();\n    // #endregion\n}\n",
  "lib/b.txt": "b\n",
};

test("code comes from a file, a range or a region", async () => {
  const range = await render(fence("file=a.rs#L3 linenos"), files);
  assert.match(range.bare, /class="language-rs"><span class="line" data-line="3">b\(\);\n<\/span><\/code>/);
  assert.deepEqual(range.included, ["b();"]);
  assert.equal(codeOf((await render(fence("rust file=./a.rs region=body"), files)).feedHtml), "b();\n");
  assert.equal(codeOf((await render(fence("file=/lib/b.txt"), files)).feedHtml), "b\n");
  assert.match((await render(fence("file=gone.txt", "own"))).bare, /code-title">gone.txt.*own/);
});

test("a missing file, range or region is an error at the fence", async () => {
  const causes = {
    "b.rs": /posts\/b.rs does not exist/,
    "a.rs#L4-L9": /no lines L4-L9; .* 1 to 5/,
    "a.rs lines=3-2": /no lines 3-2/,
    "a.rs#nose": /region "nose"/,
  };
  for (const [file, cause] of Object.entries(causes)) {
    const [problem] = (await render(`Text\n\n${fence(`rust file=${file}`)}`, files)).problems;
    assert.match(problem, /^3:1 error/);
    assert.match(problem, cause);
  }
});

test("inline code is coloured when it names a language", async () => {
  for (const written of ["`let a{:js}`", "`let a`{:js}", "`let a`{.js}", "`#!js let a`"]) {
    const { html, feedHtml } = await render(written);
    assert.match(html, /<code class="language-js"><span style="color/);
    assert.equal(feedHtml, '<p><code class="language-js">let a</code></p>');
  }
  for (const code of ["{:c}", "0x{:x}", "n={:d}", "f{:ok}", "#!/bin/sh -e"]) {
    assert.equal((await render(`\`${code}\``)).html, `<p><code>${code}</code></p>`);
  }
});

test("the author's own markup is kept", async () => {
  const { html } = await render('<pre id="x"><code class="language-js">a <b>b</b></code></pre>');
  assert.match(html, /<pre id="x" tabindex="0"><code class="language-js">a <b>b<\/b><\/code>/);
});

test("a block does not depend on what was rendered before", async () => {
  const post = ["````md", fence("js", "let a"), "````"].join("\n");
  assert.equal(
    (await render(post)).html,
    (await (await rendererFor({ aliases: { fresh: "c" } }))(post)).html,
  );
});
