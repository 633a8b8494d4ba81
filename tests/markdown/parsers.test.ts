import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { tests as examples } from "commonmark-spec";
import remarkParse from "remark-parse";
import { nativeParser } from "../../src/build/markdown/parser.ts";
import { render, rendererWith } from "../support/render.ts";

const MORE = [
  "é😀 [a](b.md) and\n\n> 😀 ![c](d.png) $x_1$ 😀 $\\bad$ [[gone]]",
  "|a|b|c|\n|:-|-:|-|\n|1|`x\\|y`|\n\n- [x] done\n- [ ] not\n\n~~gone~~ ~one~ www.example.org",
  "a[^Né] b[^2] c[^né]\n\n[^né]: One\n\n    ```js {1} title=x\n    two\n    ```\n[^2]: Two[^2]\n[^3]: Unused",
  "a[^1] <b>x</b>\n\n[^1]: [b](/c)\n\n|a|\n|:-:|",
  "---\ntitle: not front matter\n---\n\n+++\na\n+++",
];
const texts = [
  ...examples.map(({ markdown }) => markdown.replaceAll("→", "\t")),
  ...globSync(join(import.meta.dirname, "../fixtures/**/*.md")).map((file) => readFileSync(file, "utf8")),
  ...MORE,
];

/** A plugin that asks for remark-parse, and adds a syntax of its own: a rule may be drawn with "%". */
function remarkPercentRule() {
  const tokenize = (effects, ok) => (code) => {
    effects.enter("thematicBreak");
    effects.consume(code);
    effects.exit("thematicBreak");
    return ok;
  };
  this.data("micromarkExtensions", [
    ...(this.data("micromarkExtensions") ?? []),
    { flow: { 37: { tokenize } } },
  ]);
}

test("the native parser gives all that remark-parse gives", async () => {
  assert.ok(await nativeParser());
  const [native, remark] = await Promise.all(
    [[], [remarkParse]].map((remarkPlugins) => rendererWith({ markdown: { remarkPlugins } })),
  );
  for (const text of texts) assert.deepEqual(await native(text), await remark(text), text);
});

test("a plugin gets the native parser unless it extends the syntax", async () => {
  const parsers = [];
  function remarkSpy() {
    return () =>
      void parsers.push(this.attachers.some(([plugin]) => plugin === remarkParse) ? "remark" : "native");
  }
  const htmlWith = async (...remarkPlugins) =>
    (await render("%\n\n~~a~~", { markdown: { remarkPlugins } })).rendered.html;
  assert.equal(await htmlWith(remarkSpy), "<p>%</p>\n<p><del>a</del></p>");
  assert.equal(await htmlWith(remarkSpy, remarkPercentRule), "<hr>\n<p><del>a</del></p>");
  assert.deepEqual(parsers, ["native", "remark"]);
});

test("without the binary, remark-parse renders the same", async () => {
  const script = `
    import { nativeParser } from "../../src/build/markdown/parser.ts";
    import { render } from "../support/render.ts";
    const body = process.argv[1];
    console.log(JSON.stringify([!(await nativeParser()), await render(body)]));`;
  const body = MORE.slice(0, 3).join("\n\n");
  const printed = execFileSync(process.execPath, ["--no-addons", "--input-type=module", "-e", script, body], {
    cwd: import.meta.dirname,
  });
  assert.equal(String(printed).trim(), JSON.stringify([true, await render(body)]));
});

test("very deep nesting is refused, and the same marks in code are not", async () => {
  const stars = "*".repeat(1_000_000);
  for (const deep of [
    ">".repeat(1_000_000),
    `${"- ".repeat(500_000)}a`,
    `${stars}a${stars}`,
    `${"*a ".repeat(300)}$b$ ${"c* ".repeat(300)}`,
  ]) {
    const body = `Text\n\n${deep}`;
    const { diagnostics } = await render(body);
    assert.deepEqual(
      diagnostics.map(({ line, cause }) => [line, cause]),
      [[3, "the text is nested more than 200 levels deep"]],
    );
  }
  const code = `${">".repeat(300)}\n${"_".repeat(30_000)}`;
  assert.ok((await render(`~~~\n${code}\n~~~`)).rendered.html.includes(code));
  assert.equal((await render("- ".repeat(300))).rendered.html, "<hr>");
  assert.deepEqual((await render(`${">".repeat(198)} a`)).diagnostics, []);
});
