import assert from "node:assert/strict";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";
import { assertAccessible, openPage } from "../support/browser.ts";
import { config, post } from "../support/build.ts";
import { dev } from "./dev-server.ts";

const LONG = Array.from({ length: 150 }, (_, index) => `Paragraph ${index}.`).join("\n\n");

test("dev in a browser", async (t) => {
  const blog = makeBlog(t, {
    "postrider.config.mjs": config({ title: "Tea notes", url: "https://blog.example", socialCards: true }),
    "content/posts/long.md": post({}, LONG),
    "content/posts/article.md": post(
      { title: "On Vec<T>", description: "In short.", tags: ["c++"] },
      "Body.",
    ),
    "content/posts/full.md": post({ federate: "full" }, LONG),
    "content/posts/warned.md": post({ contentWarning: "Spoilers <b>" }, "The butler."),
    "content/posts/quiet.md": post({ federate: false }),
  });
  const { origin } = await dev(t, blog);
  const { page, errors, outside } = await openPage(t);
  const scrolled = () => page.evaluate("Math.round(scrollY)");
  const overlay = page.getByRole("dialog");

  await t.test("reloads after a save, at the same place", async () => {
    await page.goto(`${origin}/posts/long/`);
    await page.evaluate("scrollTo({ top: 1500, behavior: 'instant' })");
    blog.write("content/posts/long.md", post({}, `${LONG}\n\nAn afterthought.`));
    await page.getByText("An afterthought.").waitFor();
    await page.waitForLoadState();
    assert.equal(await scrolled(), 1500);
  });

  await t.test("shows an error over the last good page, until it is mended", async () => {
    blog.write("content/posts/long.md", post({ draft: "<b>maybe</b>" }, LONG));
    assert.match(
      await overlay.innerText(),
      /content\/posts\/long\.md:4:1[\s\S]*<b>maybe<\/b>[\s\S]*true or false/,
    );
    assert.equal(await page.getByText("An afterthought.").count(), 1);
    blog.write("content/posts/long.md", post({}, `${LONG}\n\nMended, but [lost](/lost/).`));
    await page.getByText("Mended, but").waitFor();
    await page.waitForLoadState();
    assert.equal(await scrolled(), 1500);
  });

  await t.test("keeps warnings behind a button", async () => {
    const button = page.getByRole("button", { name: "1 warning" });
    await button.waitFor();
    assert.equal(await overlay.count(), 0);
    await button.click();
    assert.match(await overlay.innerText(), /leads nowhere/);
    await page.keyboard.press("Escape");
  });

  await t.test("goes on reloading once an error is dismissed", async () => {
    blog.write("content/posts/other.md", "---\ntitle: never closed\n");
    await overlay.getByText("never ends").waitFor();
    await overlay.getByRole("button", { name: "Close" }).click();
    blog.write("content/posts/long.md", post({}, "Written meanwhile."));
    await page.getByText("Written meanwhile.").waitFor();
    await page.getByRole("button", { name: "1 error" }).waitFor();
    assert.equal(await overlay.count(), 0);
    blog.remove("content/posts/other.md");
    await page.getByRole("button", { name: "1 error" }).waitFor({ state: "hidden" });
  });

  const mastodon = page.frameLocator("iframe");

  await t.test("shows an Article as title, summary, link and card", async () => {
    await page.goto(`${origin}/posts/article/`);
    await page.getByRole("button", { name: "Mastodon" }).click();
    const text = await mastodon.locator(".text").innerText();
    assert.deepEqual(text.replaceAll("\u2060", "").split(/\n+/), [
      "On Vec<T>",
      "In short.",
      "https://blog.example/posts/article/",
    ]);
    assert.match(
      await mastodon.locator("article").innerText(),
      /Tea notes\s+@blog@blog\.example[\s\S]*#CPlusPlus/,
    );
    assert.match(await mastodon.locator(".card").innerText(), /On Vec<T>/);
    const widthOf = (image) => image.decode().then(() => image.naturalWidth);
    assert.equal(await mastodon.locator(".card img").evaluate(widthOf), 1200);
  });

  await t.test("folds a long Note", async () => {
    await page.goto(`${origin}/posts/full/`);
    const height = async () => (await mastodon.locator(".text").boundingBox()).height;
    await mastodon.getByRole("button", { name: "Read more" }).waitFor();
    const folded = await height();
    await mastodon.getByRole("button", { name: "Read more" }).click();
    assert.ok((await height()) > folded * 5);
  });

  await t.test("hides a post behind its content warning", async () => {
    await page.goto(`${origin}/posts/warned/`);
    await mastodon.getByText("Spoilers <b>").waitFor();
    assert.equal(await mastodon.locator(".text").isVisible(), false);
    await mastodon.getByText("Spoilers <b>").click();
    assert.match(await mastodon.locator(".text").innerText(), /The butler/);
  });

  await t.test("says when a post does not federate", async () => {
    await page.goto(`${origin}/posts/quiet/`);
    assert.match(await mastodon.locator("main").innerText(), /does not federate: its front matter/);
    assert.equal(await mastodon.locator("article").count(), 0);
  });

  await t.test("is accessible, and asks nobody else for anything", async () => {
    await page.goto(`${origin}/_postrider/mastodon?post=posts/article/index.html`);
    await assertAccessible(page);
    assert.deepEqual([errors, outside], [[], []]);
  });
});
