// What readers see of a snapshot's conversation. tests/e2e has the way from a peer to the page.
import assert from "node:assert/strict";
import { test } from "node:test";
import { HtmlValidate } from "html-validate";
import sharp from "sharp";
import { firstObjectPath } from "../../src/manifest/ids.ts";
import { assertAccessible, openPage, serveDist } from "../support/browser.ts";
import { built, config, post } from "../support/build.ts";

const PICTURE = { file: `${"a".repeat(20)}.webp`, width: 48, height: 48 };
const LOST_PICTURE = { ...PICTURE, file: `${"b".repeat(20)}.webp` };
const idOf = (number) => `https://social.example/notes/${number}`;

const reply = (number, changes = {}) => ({
  id: idOf(number),
  url: idOf(number),
  parent: null,
  author: { name: "Ada", handle: "@ada@social.example", url: "https://social.example/@ada", emoji: [] },
  own: false,
  published: "2024-01-02T10:00:00Z",
  sensitive: false,
  html: `<p>Reply ${number}</p>`,
  emoji: [],
  attachments: [],
  ...changes,
});

const replies = [
  reply(1, {
    author: {
      ...reply(1).author,
      name: "<b>Eve</b> :tea:",
      avatar: PICTURE,
      emoji: [{ code: "tea", picture: PICTURE }],
    },
    html: '<p onclick="x()">Hello<script>x()</script><img src="https://social.example/track.png"> <a href="javascript:x()">me</a></p>',
  }),
  reply(2, { warning: "Spoilers <i>", html: "<p>The butler</p>" }),
  reply(3, {
    author: { ...reply(3).author, avatar: LOST_PICTURE },
    html: `<p>${"long".repeat(60)}</p><pre><code>${"wide ".repeat(60)}</code></pre>`,
    attachments: [{ url: "https://social.example/cat.png", description: 'A "cat"', preview: PICTURE }],
  }),
  ...[4, 5, 6, 7, 8, 9].map((number) => reply(number, { parent: idOf(number - 1), own: number === 4 })),
];

const known = (key) => ({
  key,
  firstKey: key,
  objectPath: firstObjectPath(key),
  paths: [],
  conversation: { likes: 12, boosts: 3, quotes: 0, replies },
});

test("comments", async (t) => {
  const blog = await built(t, {
    "postrider.config.mjs": config({ url: "https://blog.example" }),
    "content/posts/tea.md": post({ title: "Tea" }),
    "content/posts/quiet.md": post({ comments: false }),
    "data/snapshot.json": JSON.stringify({
      version: 1,
      posts: ["posts/tea.md", "posts/quiet.md"].map(known),
    }),
    [`data/media/${PICTURE.file}`]: await sharp({
      create: { width: 48, height: 48, channels: 3, background: "teal" },
    })
      .webp()
      .toBuffer(),
  });
  const url = `${await serveDist(t, blog)}posts/tea/`;
  const objectId = `https://blog.example${firstObjectPath("posts/tea.md")}`;

  await t.test("are read with no script, and with no request to another server", async (t) => {
    const { page, outside } = await openPage(t, {
      javaScriptEnabled: false,
      viewport: { width: 320, height: 3000 },
    });
    await page.goto(url);
    assert.equal(
      await page
        .locator(".thread-counts")
        .innerText()
        .then((text) => text.match(/\d+/g).join()),
      "9,12,3",
    );
    assert.match(await page.locator(".reply .p-name").first().innerText(), /^<b>Eve<\/b>/);
    assert.equal(await page.locator(".thread :is(script, [onclick], [href^=javascript])").count(), 0);
    assert.ok(await page.getByText("The butler").isHidden());
    await page.getByText("Spoilers <i>").click();
    assert.ok(await page.getByText("The butler").isVisible());
    assert.ok(await page.getByAltText('A "cat"').isVisible());
    assert.equal(await page.locator("li li li li").count(), 4);
    assert.equal(await page.locator("li li li li li").count(), 0);
    const widths = await page.evaluate(
      "[...document.querySelectorAll('.thread img')].map((i) => i.naturalWidth)",
    );
    assert.deepEqual(widths, [48, 48, 48]);
    assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 320);
    await page.locator(".comments .interact summary").click();
    assert.ok(await page.getByText(objectId).isVisible());
    assert.deepEqual(outside, []);
  });

  await t.test("stay when the server is away, and are valid and accessible", async (t) => {
    const { page, outside, errors } = await openPage(t, { colorScheme: "dark" });
    await page.goto(url, { waitUntil: "networkidle" });
    assert.deepEqual([outside, errors], [[`${objectId}/thread`], []]);
    assert.equal(await page.locator(".reply").count(), replies.length);
    await page.locator(".comments .interact summary").click();
    await assertAccessible(page);
    const validator = new HtmlValidate({ extends: ["html-validate:standard"] });
    assert.deepEqual((await validator.validateString(blog.read("dist/posts/tea/index.html"))).results, []);
  });

  await t.test("Follow and Reply lead to the reader's server, which is remembered", async (t) => {
    const { page } = await openPage(t, { permissions: ["clipboard-read", "clipboard-write"] });
    const links = [
      { rel: "http://ostatus.org/schema/1.0/subscribe", template: "https://home.example/go?to={uri}" },
    ];
    await page.route("https://{home,mute}.example/**", (route) =>
      route.request().url().startsWith("https://home.example/.well-known/webfinger?resource=acct%3Ame%40home")
        ? route.fulfill({ json: { links }, headers: { "access-control-allow-origin": "*" } })
        : route.fulfill({ body: "A page" }),
    );
    const open = async (place) => {
      await page.goto(url);
      await page.locator(`${place} .interact summary`).click();
      return page.locator(`${place} .interact input`);
    };

    const follow = await open("footer");
    await page.locator("footer").getByRole("button", { name: "Copy" }).click();
    assert.equal(await page.evaluate("navigator.clipboard.readText()"), "@blog@blog.example");
    await follow.fill("not a server");
    await follow.press("Enter");
    assert.notEqual(await follow.evaluate((input) => input.validationMessage), "");
    await follow.fill("@me@home.example");
    await follow.press("Enter");
    await page.waitForURL(
      `https://home.example/go?to=${encodeURIComponent("https://blog.example/ap/actor")}`,
    );

    const answer = await open(".comments");
    assert.equal(await answer.inputValue(), "@me@home.example");
    await answer.fill("https://mute.example/");
    await answer.press("Enter");
    await page.waitForURL(`https://mute.example/authorize_interaction?uri=${encodeURIComponent(objectId)}`);
  });

  await t.test("comments: false turns them off for a post or the site", async () => {
    assert.doesNotMatch(blog.read("dist/posts/quiet/index.html"), /Reply 4|data-thread/);
    blog.write("postrider.config.mjs", config({ comments: false }));
    await blog.build();
    assert.doesNotMatch(blog.read("dist/posts/tea/index.html"), /Reply 4|data-thread/);
    assert.ok(!blog.exists("dist/assets/replies"));
  });
});
