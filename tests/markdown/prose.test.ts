import assert from "node:assert/strict";
import { test } from "node:test";
import { render } from "../support/render.ts";

const rendering = async (...args) => (await render(...args)).rendered;
const inner = async (...args) => (await rendering(...args)).html.replace(/^<p>|<\/p>$/g, "");
const formulas = async (body) => [...(await inner(body)).matchAll(/alttext="([^"]*)"/g)].map((m) => m[1]);
const problems = ({ diagnostics }) =>
  diagnostics.map((d) => `${d.line}:${d.column} ${d.severity} ${d.cause}`);
const LONG = "Words that go on. ".repeat(10).trim();

test("punctuation is set in prose", async () => {
  for (const [written, shown] of [
    [`"It's *so* 'good'," she said---twice...`, "“It’s <em>so</em> ‘good’,” she said—twice…"],
    ['"`a`" and `b`\'s -- pages 1--2', "“<code>a</code>” and <code>b</code>’s – pages 1–2"],
    ["the '90s, the dogs' bowls", "the ’90s, the dogs’ bowls"],
  ])
    assert.equal(await inner(written), shown);
});

test("punctuation that means something to a program stays", async () => {
  for (const written of [
    "pass --release, or cargo test -- --nocapture, i-- and ./...",
    `a 'static bound, 5" wide, ftp://a.example/a--b's`,
    `<code>"a" -- :tada:</code> <kbd>'</kbd> std::x::y at 1:100:2 :nope: :constructor:`,
  ])
    assert.equal(await inner(written), written);
  assert.match(await inner("https://a.example/a--b/:tada:/c"), />https:\/\/a.example\/a--b\/:tada:\/c</);
  assert.equal(await inner('"a" -- :+1::tada:', { markdown: { smartPunctuation: false } }), '"a" -- 👍🎉');
});

test("quotes follow the language", async () => {
  const quoted = (lang) => inner(`"a 'b' c's"`, {}, { input: { lang } });
  assert.equal(await quoted("de-AT"), "„a ‚b‘ c’s“");
  assert.equal(await quoted("fr"), "«\u202fa “b” c’s\u202f»");
});

test("every way of writing math keeps its TeX from markdown", async () => {
  assert.deepEqual(await formulas("$a*b$ *and* $c*\\{d\\}$, $`e_1`$, the $n$th, $$f$$"), [
    "a*b",
    "c*\\{d\\}",
    "e_1",
    "n",
    "f",
  ]);
  assert.deepEqual(await formulas("$$\na\n- b\n=\n\nc\n$$\n\n```math\nd\n```"), ["a\n- b\n=\n\nc", "d"]);
  assert.deepEqual(await formulas("> $$ a\n> + b $$\n\n- $$\n  c\n  $$\n\n|$d$|\n|-|"), ["a\n+ b", "c", "d"]);
  const { html, plainBlocks } = await rendering("$$x^2$$");
  assert.match(html, /<math display="block".*<msup>/);
  assert.deepEqual(plainBlocks, ["<p><code>x^2</code></p>"]);
});

test("dollars that are not math change nothing", async () => {
  for (const written of [
    "$5 and *more* than $10, or $5-$10, US$5 or 5$",
    "$HOME and [a](https://a.example/$b$) `$c$` $PATH, $HOME/$USER, $(a)/$(b)",
    "\\$x$ <code>$y$</code> <kbd>$</kbd>+<kbd>$</kbd> ($) or ($)",
    "| $5 | 6$ |\n|-|-|\n\n$$\n\n# Never closed\n\n```text\n$$\n```",
  ])
    assert.deepEqual(await render(written), await render(written, { markdown: { dollarMath: false } }));
});

test("bad TeX is a warning at its place, and macros end with their document", async () => {
  assert.deepEqual(problems(await render("$\\gdef\\tea{x}\\tea$ $\\tea$")), []);
  const result = await render("$a$\n\nSee $\\tea$.", {}, { input: { linesAbove: 3 } });
  assert.match(problems(result).join("\n"), /^6:5 warning the formula cannot be read.*$/);
  assert.match(result.rendered.html, /See <code>\\tea<\/code>/);
});

test("a diagram is self-contained SVG on the page and source elsewhere", async () => {
  const fence = "```mermaid\ngraph LR; A-->B; B-->C[a;b]\naccTitle: Steps\n```\n\n";
  const { html, feedHtml, plainBlocks } = await rendering(fence + fence);
  assert.match(html, /role="img" aria-label="Steps: A, B, a;b"/);
  assert.doesNotMatch(html, /@import|googleapis/);
  for (const [, css] of html.matchAll(/<style>(.*?)<\/style>/gs))
    for (const [, selector] of css.matchAll(/([^{}]+)\{/g)) assert.match(selector, /^\.diagram-/);
  const ids = [...html.matchAll(/ id="([^"]+)"/g)].map((m) => m[1]);
  assert.equal(new Set(ids).size, ids.length);
  for (const copy of [feedHtml, plainBlocks[0]]) assert.match(copy, /^<pre.*graph LR;/);
});

test("relations need no spaces round them", async () => {
  assert.match(await inner("```mermaid\nclassDiagram\nAnimal<|--Duck\n```"), /"Diagram: Animal, Duck"/);
  assert.match(
    await inner("```mermaid\nerDiagram\nPOT||--o{CUP : fills\n```"),
    /"Diagram: POT, .*CUP, fills"/,
  );
});

test("a diagram that cannot be drawn stays code", async () => {
  const result = await render('Hi\n\n```mermaid\npie\n"a": 1\n```');
  assert.match(problems(result).join("\n"), /^3:1 warning the diagram is shown as code: "pie".*$/);
  assert.match(result.rendered.html, /<pre/);
});

test("videos on known hosts become links that carry their player", async () => {
  for (const [written, player] of [
    ["https://www.youtube.com/watch?v=abcdefghijk", "https://www.youtube-nocookie.com/embed/abcdefghijk?"],
    ['<iframe src="//player.vimeo.com/video/12?h=ab"></iframe>', "https://player.vimeo.com/video/12?"],
    [
      "![](https://tube.example/w/9c9de5e8A2b3C4d5E6f7Gh)",
      "https://tube.example/videos/embed/9c9de5e8A2b3C4d5E6f7Gh?",
    ],
  ]) {
    const { html, scripts, feedHtml } = await rendering(written);
    assert.ok(html.includes(`data-embed="${player}`), html);
    assert.deepEqual(scripts, ["embed"]);
    assert.match(feedHtml, /^(<p>)?<a href="https:[^"]+">https:[^<]+<\/a>/);
  }
  const links =
    "See https://youtu.be/abcdefghijk\n\n[A talk](https://youtu.be/abcdefghijk)\n\nhttps://a.example/w/Tea";
  assert.deepEqual((await rendering(links)).scripts, []);
});

test("wiki links resolve under the site's path, or warn", async () => {
  const lookups = { pathOfName: (name) => (name === "Tea" ? "/posts/tea/" : undefined) };
  const body = "[[Tea#The pot's lid|lid]] [[#Top]] `[[bin]]` [[ -f x ]]\nand [[gone]]";
  const result = await render(body, { url: "https://blog.example/notes/" }, { lookups });
  assert.equal(
    result.rendered.html,
    '<p><a href="/notes/posts/tea/#the-pots-lid">lid</a> <a href="#top">Top</a> <code>[[bin]]</code> [[ -f x ]]\nand [[gone]]</p>',
  );
  assert.deepEqual(problems(result), ["2:5 warning the wiki link [[gone]] leads nowhere"]);
  const targets = result.rendered.links.map(({ path, fragment }) => `${path}#${fragment}`);
  assert.deepEqual(targets, ["/posts/tea/#the-pots-lid", "/posts/a/#top"]);
});

test("a table of contents needs four headings, or front matter's word", async () => {
  const ids = async (body, toc?) =>
    (await rendering(body, {}, { input: { toc } })).headings.map(({ id }) => id);
  const three = "## A\n### B[^1]\n#### Deep\n## A\n\n[^1]: Note\n\n";
  assert.deepEqual(await ids(three), []);
  assert.deepEqual(await ids(three, true), ["a", "b", "a-1"]);
  assert.equal((await ids(`${three}## C`)).length, 4);
  assert.deepEqual(await ids(`${three}## C`, false), []);
});

test("footnotes are in the document's language, and no two things share an id", async () => {
  const body = "## fn-n\n## n\nx[^n] y[^n] z[^n-2]\n\n[^n]: Note\n[^n-2]: Other";
  const { html } = await rendering(
    body,
    { words: { de: { footnotes: "Noten", backToText: "Hoch" } } },
    { input: { lang: "de" } },
  );
  assert.match(html, />Noten<.*aria-label="Hoch \(1-2\)"/s);
  const ids = [...html.matchAll(/ id="([^"]+)"/g)].map((m) => m[1]);
  assert.equal(new Set(ids).size, ids.length);
  for (const [, id] of html.matchAll(/href="#([^"]+)"/g)) assert.ok(ids.includes(id), id);
});

test("an excerpt ends at the marker, wherever it is", async () => {
  const inside = await rendering("One *two <!-- More --> three* four");
  assert.deepEqual(
    [inside.excerptHtml, inside.summary, inside.hasMore],
    ["<p>One <em>two </em></p>", "One two", true],
  );
  assert.equal((await rendering("One `<!--more-->` two\n\n<!--more-->\n")).hasMore, false);
  const { excerptHtml } = await rendering("[Down](#end)[^n]\n\n<!--more-->\n\n## End\n\n[^n]: Note");
  assert.match(excerptHtml, /href="\/posts\/a\/#end".*href="\/posts\/a\/#fn-n" id="p\w{8}-fnref-n"/);
  assert.doesNotMatch(excerptHtml, /aria-describedby|Note/);
});

test("with no marker, an excerpt is the balanced opening", async () => {
  const { excerptHtml, summary, hasMore } = await rendering(`> ${LONG}\n>\n> ${LONG}\n>\n> ${LONG}`);
  assert.equal(excerptHtml.replaceAll("\n", ""), `<blockquote><p>${LONG}</p></blockquote>`);
  assert.deepEqual([summary, hasMore], [LONG, true]);
  assert.equal((await rendering(`${LONG}[^n]\n\n[^n]: Note`)).hasMore, false);
});

test("every URL in a feed is absolute", async () => {
  const { feedHtml } = await rendering(
    '## Top\n![m](m.png "M") [b](../b/) [up](#top) ![v](v.mp4) <img srcset="a.png 2x" alt="">',
  );
  const urls = [...feedHtml.matchAll(/(?:href|src|srcset)="([^"]+)"/g)].map((m) => m[1]);
  assert.equal(urls.length, 6);
  for (const url of urls) assert.match(url, /^https:\/\/blog.example\/posts\//);
});

test("reading time counts words, and characters where there are no spaces", async () => {
  assert.equal((await rendering("word ".repeat(1150))).readingMinutes, 5);
  assert.equal((await rendering("お茶を飲む。".repeat(270))).readingMinutes, 3);
});
