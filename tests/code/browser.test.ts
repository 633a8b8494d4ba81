import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { HtmlValidate } from "html-validate";
import { assertAccessible, openPage, serveDist } from "../support/browser.ts";
import { built, post } from "../support/build.ts";
import { fence } from "./support.ts";

const colours = (base) => `${Array.from({ length: 8 }, (_, n) => `\\e[${base + n}m c${n} `).join("")}\\e[0m`;
const sample = '/* note */ const a = f(1, "two", /3/); class B {}';

/** Each block, with what its button copies. */
const BLOCKS = [
  [
    fence(
      'js title="src/app.js" linenos collapse={1-2} del={3} ins={4} {6}',
      "// a",
      "// b",
      "old()",
      "now()",
      "",
      "end()",
    ),
    "// a\n// b\nnow()\n\nend()",
  ],
  [
    fence("console", "$ cargo build \\", "    --release", "   Compiling tea", "$ ls"),
    "cargo build \\\n    --release\nls",
  ],
  [
    fence('js {1} ins={2} del={3} "note" ins="two"', sample, sample, sample, sample),
    [sample, sample, sample].join("\n"),
  ],
  [fence("ansi", ...[30, 90, 40, 100].map(colours), "\\e[2mdim\\e[0;7minverse")],
  [fence("diff", "@@ -1 +1 @@", "-a", "+b"), "@@ -1 +1 @@\n-a\n+b"],
  [fence("text wrap linenos", "long ".repeat(40))],
];

test("code blocks in a browser", async (t) => {
  const body = `Call \`f("a"){:js}\`.\n\n${BLOCKS.map(([block]) => block).join("\n")}`;
  const blog = await built(t, { "content/posts/a.md": post({}, body) });
  const url = `${await serveDist(t, blog)}posts/a/`;

  await t.test("are valid HTML", async () => {
    const validator = new HtmlValidate({ extends: ["html-validate:standard"] });
    const { results } = await validator.validateString(blog.read("dist/posts/a/index.html"));
    assert.deepEqual(
      results.flatMap(({ messages }) => messages.map(({ message }) => message)),
      [],
    );
  });

  await t.test("copy only the code, with or without the clipboard API", async (t) => {
    const { page, errors } = await openPage(t, { permissions: ["clipboard-read", "clipboard-write"] });
    await page.goto(url);
    const copy = async (index) => {
      const block = page.locator(".code-block").nth(index);
      await block.getByRole("button", { name: "Copy" }).press("Enter");
      await block.getByRole("status").getByText("Copied").waitFor();
      return page.evaluate("navigator.clipboard.readText()");
    };
    for (const index of [0, 1, 2]) assert.equal(await copy(index), BLOCKS[index][1]);
    await page.evaluate("navigator.clipboard.writeText = undefined");
    assert.equal(await copy(4), BLOCKS[4][1]);
    assert.deepEqual(errors, []);
  });

  await t.test("unfold and show no button without script, and print unfolded", async (t) => {
    const { page } = await openPage(t, { javaScriptEnabled: false });
    await page.goto(url);
    assert.equal(await page.locator(".code-copy:visible").count(), 0);
    const folded = page.getByText("// a");
    assert.equal(await folded.isVisible(), false);
    await page.emulateMedia({ media: "print" });
    assert.ok(await folded.evaluate((node) => node.checkVisibility()));
    await page.emulateMedia({ media: "screen" });
    await page.getByText("Folded lines: 2").press("Enter");
    assert.ok(await folded.isVisible());
  });

  await t.test("are legible in both schemes and fit a phone", async (t) => {
    const { page } = await openPage(t);
    await page.goto(url);
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      await assertAccessible(page);
    }
    await page.setViewportSize({ width: 320, height: 600 });
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 320);
  });
});

test("the style and script stay small", () => {
  const size = (name) => gzipSync(readFileSync(new URL(`../../src/browser/${name}`, import.meta.url))).length;
  assert.ok(size("code.css") < 3000);
  assert.ok(size("copy.js") < 1000);
});
