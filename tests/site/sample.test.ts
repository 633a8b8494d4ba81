// The sample blog has every kind of page and of content, so it is what a browser and a validator look at.
import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { parseFeed } from "feedsmith";
import { HtmlValidate } from "html-validate";
import { assertAccessible, openPage, serveDist } from "../support/browser.ts";
import { built } from "../support/build.ts";

const LONGEST_POST = "posts/code/";

const VARIANTS = {
  "the default theme": {},
  "the plain theme, with posts in full": { theme: "plain", listing: "full", socialCards: false },
};

for (const [name, changes] of Object.entries(VARIANTS)) {
  test(`the sample blog in ${name}`, async (t) => {
    const blog = await built(t, {}, { sample: true });
    if (changes.theme) {
      blog.rename("postrider.config.ts", "sample.ts");
      blog.write(
        "postrider.config.ts",
        `import sample from "./sample.ts"; export default { ...sample, ...${JSON.stringify(changes)} };`,
      );
      await blog.build();
    }
    assert.deepEqual(blog.report.diagnostics, []);
    const files = Object.keys(blog.tree());
    const pages = files.filter((file) => file.endsWith(".html"));
    const site = await serveDist(t, blog);
    // One tag's page stands for the rest.
    const urls = pages
      .filter(
        (file) =>
          !/^tags\/(?!writing).+\//.test(file) && !blog.read(`dist/${file}`).includes('http-equiv="refresh"'),
      )
      .map((file) => site + file.replace("index.html", ""));
    for (const kind of [
      "",
      "archive/",
      "tags/",
      "search/",
      "404.html",
      "about/",
      "fr/",
      "series/a-tour/",
      "authors/field-notes/",
      LONGEST_POST,
    ]) {
      assert.ok(urls.includes(site + kind), kind);
    }

    await t.test("is valid HTML, with feeds that parse", async () => {
      const validator = new HtmlValidate({ extends: ["html-validate:standard"] });
      for (const file of pages) {
        const { results } = await validator.validateString(blog.read(`dist/${file}`));
        assert.deepEqual(
          results.flatMap(({ messages }) => messages.map((m) => `${m.message} at ${m.selector}`)),
          [],
          file,
        );
      }
      const feeds = files
        .filter((file) => /(^|\/)(feed\.xml|rss\.xml|feed\.json)$/.test(file))
        .map((file) => parseFeed(blog.read(`dist/${file}`)));
      assert.deepEqual(new Set(feeds.map(({ format }) => format)), new Set(["atom", "rss", "json"]));
      assert.equal(parseFeed(blog.read("dist/feed.xml")).feed.entries.length, blog.report.counts.posts);
    });

    for (const [colorScheme, width] of [
      ["light", 320],
      ["dark", 1280],
    ]) {
      await t.test(`is accessible and fits the window, ${colorScheme} at ${width} px`, async (t) => {
        const { page, outside, errors } = await openPage(t, {
          colorScheme,
          viewport: { width, height: 800 },
        });
        for (const url of urls) {
          await page.goto(url);
          assert.equal(await page.evaluate("document.documentElement.scrollWidth"), width, url);
          await assertAccessible(page);
        }
        const red = Number(
          /\d+/.exec(await page.evaluate("getComputedStyle(document.body).backgroundColor"))[0],
        );
        assert.equal(red > 128, colorScheme === "light");
        assert.deepEqual([outside, errors], [[], []]);
      });
    }

    await t.test("keeps each post under 15 kB of CSS and 5 kB of script, gzipped", async (t) => {
      for (const url of urls.filter((url) => url.includes("/posts/"))) {
        const { page } = await openPage(t);
        const loaded = [];
        page.on("response", (response) => loaded.push(response));
        await page.goto(url);
        const weight = async (type) => {
          const bodies = loaded
            .filter((response) => response.request().resourceType() === type)
            .map((response) => response.body());
          return (await Promise.all(bodies)).reduce((sum, body) => sum + gzipSync(body).length, 0);
        };
        const [css, script] = [await weight("stylesheet"), await weight("script")];
        assert.ok(css > 0 && css < 15_000 && script < 5_000, `${url}: ${css} and ${script}`);
      }
    });

    if (changes.theme) return;
    await t.test("works by keyboard with no script, and prints dark on light", async (t) => {
      const { page } = await openPage(t, { javaScriptEnabled: false, colorScheme: "dark" });
      await page.goto(site);
      for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
      await page.waitForURL(/#Content$/, { timeout: 5000 });
      await page.goto(site + LONGEST_POST);
      assert.ok(await page.locator("pre").first().isVisible());
      assert.equal(await page.getByRole("button").count(), 0);
      await page.emulateMedia({ media: "print" });
      assert.ok(await page.locator(".pager").isHidden());
      assert.equal(await page.evaluate("getComputedStyle(document.body).color"), "rgb(34, 37, 42)");
    });
  });
}
