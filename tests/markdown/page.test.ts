import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { HtmlValidate } from "html-validate";
import { assertAccessible, openPage, serveDist } from "../support/browser.ts";
import { built, config, post } from "../support/build.ts";

const BODY = `${readFileSync(new URL("../fixtures/markdown/readme/input.md", import.meta.url), "utf8")}
## n

x[^n] y[^n] and $e^{i\\pi}$

${["NOTE", "IMPORTANT", "CAUTION"].map((kind) => `> [!${kind}]\n> See [this](#n).\n`).join("\n")}
- [x] boil
- [ ] pour

$$
\\begin{align} \\sum_{k=1}^n k &= \\frac{n(n+1)}{2} \\\\ \\overline{a} &= \\cancel{b} + ${"x + ".repeat(12)} 1 \\end{align}
$$

|${" Temperature |".repeat(9)}
|${"-|".repeat(9)}
|${" 100 |".repeat(9)}

\`\`\`mermaid
graph LR
  A[Boil]-->|wait|B{Hot?}-->C[Pour]
  style C fill:#fd9
\`\`\`

[^n]: A note.
`;
const IMAGE =
  '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="20"><path d="M0 0h90v20H0z" fill="teal"/></svg>';

test("two posts that use everything, in full on one page", async (t) => {
  const blog = await built(t, {
    "postrider.config.mjs": config({ listing: "full" }),
    "content/posts/a.md": post({ title: "First" }, BODY),
    "content/posts/b.md": post({ title: "Second" }, BODY),
    "public/pot.svg": IMAGE,
    "public/badge.svg": IMAGE,
    "public/whistle.mp3": "",
  });
  assert.deepEqual(blog.problems(), []);
  const site = await serveDist(t, blog);

  await t.test("are valid HTML", async () => {
    const validator = new HtmlValidate({ root: true, extends: ["html-validate:standard"] });
    for (const file of ["dist/index.html", "dist/posts/a/index.html"]) {
      const { results } = await validator.validateString(blog.read(file));
      assert.deepEqual(
        results.flatMap(({ messages }) => messages.map(({ message }) => message)),
        [],
      );
    }
  });

  for (const colorScheme of ["light", "dark"]) {
    await t.test(`are accessible and fit a phone when ${colorScheme}`, async (t) => {
      const { page } = await openPage(t, { colorScheme, viewport: { width: 320, height: 640 } });
      await page.goto(site);
      await assertAccessible(page);
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 320);
    });
  }

  await t.test("keep each reference inside its own post", async (t) => {
    const { page } = await openPage(t);
    await page.goto(site);
    const staysInside = await page.$$eval(
      'article :is([href^="#"], [marker-end], [aria-describedby])',
      (nodes) =>
        nodes.map((node) => {
          const reference = node.getAttribute("href") ?? node.getAttribute("marker-end");
          const target = document.getElementById(/#([^)]+)/.exec(reference)[1]);
          return target?.closest("article") === node.closest("article");
        }),
    );
    assert.ok(staysInside.length > 20);
    assert.ok(staysInside.every(Boolean));
  });

  for (const path of ["", "posts/a/"]) {
    await t.test(`ask a video's host for nothing until it is played at /${path}`, async (t) => {
      const { page, outside, errors } = await openPage(t);
      await page.goto(site + path);
      await page.locator("a.embed").first().hover();
      assert.deepEqual(outside, []);
      const asked = page.waitForRequest(/youtube/);
      await page.locator("a.embed").first().press("Enter");
      assert.equal(
        (await asked).url(),
        "https://www.youtube-nocookie.com/embed/abcdefghijk?autoplay=1&start=65",
      );
      assert.equal(await page.locator("iframe.embed").getAttribute("title"), "Pouring");
      assert.deepEqual(errors, []);
    });
  }
});
