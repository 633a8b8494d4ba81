import assert from "node:assert/strict";
import { test } from "node:test";
import { bundledLanguagesInfo } from "shiki";
import { visit } from "unist-util-visit";
import { MORE_NAMES } from "../../src/build/markdown/code/other-names.ts";
import { render } from "../support/render.ts";

const BODY =
  "Kept.\n\n> Oolong leaves\n>\n> ![A pot](https://tea.example/pot.png)\n>\n> [Kept](https://tea.example/shop)";

test("words, pictures and links that a plugin drops are named with their lines", async () => {
  const dropQuotes = () => (tree) =>
    visit(tree, "blockquote", (node) => {
      node.children = [];
    });
  const given = { input: { linesAbove: 4 } };
  assert.deepEqual((await render(BODY, {}, given)).diagnostics, []);
  const { diagnostics } = await render(BODY, { markdown: { remarkPlugins: [dropQuotes] } }, given);
  assert.deepEqual(
    diagnostics.map(({ line, cause }) => `${line}: ${cause}`),
    [
      '7: the page lacks the words "Oolong leaves"',
      '9: the page lacks the picture "https://tea.example/pot.png"',
      '11: the page lacks the link "https://tea.example/shop"',
    ],
  );
});

test("a diagram shows labels wherever Mermaid allows them", async () => {
  const source =
    'graph TD\nA --> |yes| B\nB ==> |A or B| C{Hot?}\nA -- B too --> C\nB["Pour (slowly)"]\nA(Boil)';
  const { rendered, diagnostics } = await render(`~~~mermaid\n${source}\n~~~`);
  assert.deepEqual(diagnostics, []);
  assert.deepEqual(
    [...rendered.html.matchAll(/<text[^>]*>(.*?)<\/text>/g)].map(([, words]) => words).sort(),
    ["A or B", "B too", "Boil", "Hot?", "Pour (slowly)", "yes"],
  );
});

test("a diagram that would lose a label stays code, and is named", async () => {
  const { rendered, diagnostics } = await render("~~~mermaid\ngraph TD\nA --> B\nB ~~~ C[Unseen link]\n~~~");
  assert.match(rendered.html, /<pre.*Unseen link/s);
  assert.match(diagnostics[0].cause, /Unseen link/);
});

test("other highlighters' names for languages are coloured", async () => {
  const grammars = bundledLanguagesInfo.map(({ id }) => id);
  assert.deepEqual(
    Object.keys(MORE_NAMES).filter((id) => !grammars.includes(id)),
    [],
  );
  for (const fence of ['cl\n(defun tea () "hot")', "apacheconf\nRewriteEngine On"]) {
    const { rendered, diagnostics } = await render(`~~~${fence}\n~~~`);
    assert.deepEqual(diagnostics, []);
    assert.match(rendered.html, /<span style="color/);
  }
});
