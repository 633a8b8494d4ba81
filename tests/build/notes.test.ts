import assert from "node:assert/strict";
import { test } from "node:test";
import sharp from "sharp";
import { built, config, post } from "../support/build.ts";

const note = (front, body) => post({ title: undefined, ...front }, body);

test("notes", async (t) => {
  const picture = await sharp({ create: { width: 8, height: 8, channels: 3, background: "teal" } })
    .png()
    .toBuffer();
  const numbers = [1, 2, 3, 4, 5];
  const blog = await built(t, {
    "postrider.config.mjs": config({ url: "https://blog.example" }),
    "content/posts/tea.md": post({ title: "Tea", pinned: true, date: "2020-01-01" }, "Ask @eve@e.example."),
    "content/posts/wrong.md": post({ title: "Wrong", inReplyTo: "https://a.example/1" }),
    "content/notes/2024-01-01-rain.md": note({ tags: ["weather"] }, "It rains, and *hard*."),
    "content/notes/answer.md": note(
      { inReplyTo: "https://social.example/@ada/1" },
      "Yes, @ada@social.example and @Ada@Social.example and @bob_b@b.example.\n\n" +
        "Not `@code@c.example`, me@mail.example or https://d.example/@path@d.example.\n\n> @quoted@q.example",
    ),
    "content/notes/more.md": note({ inReplyTo: "../posts/tea.md" }, "One more thing."),
    "content/notes/warned.md": note({ contentWarning: "Spiders" }, "Eight legs."),
    "content/notes/album/index.md": note({}, numbers.map((n) => `![Shot ${n}](${n}.png)`).join("\n\n")),
    ...Object.fromEntries(numbers.map((n) => [`content/notes/album/${n}.png`, picture])),
  });

  await t.test("a note goes out whole, with no title, summary or link to itself", () => {
    const { type, name, summary, content, url } = blog.rendering("notes/2024-01-01-rain.md");
    assert.deepEqual([type, name, summary], ["Note", undefined, undefined]);
    assert.equal(url, "https://blog.example/notes/2024-01-01-rain/");
    assert.match(
      content,
      /^<p>It rains, and <em>hard<\/em>\.<\/p><p><a [^>]+>#<span>weather<\/span><\/a><\/p>$/,
    );
    assert.equal(blog.rendering("notes/warned.md").summary, "Spiders");
  });

  await t.test("four images are attached with their alt text, and a fifth stays a link", () => {
    const { images, content } = blog.rendering("notes/album/index.md");
    assert.deepEqual(
      images.map((image) => ({ ...image, url: image.url.replace(/\?v=\w+$/, "") })),
      [1, 2, 3, 4].map((n) => ({
        url: `https://blog.example/notes/album/${n}.png`,
        mediaType: "image/png",
        name: `Shot ${n}`,
      })),
    );
    assert.deepEqual(content.match(/\d\.png/g), ["5.png"]);
    assert.ok(blog.exists("dist/notes/album/1.png"));
  });

  await t.test("only a note's own prose mentions anyone, and each account once", () => {
    const { mentions, inReplyTo } = blog.rendering("notes/answer.md");
    assert.deepEqual(mentions, ["ada@social.example", "bob_b@b.example"]);
    assert.equal(inReplyTo, "https://social.example/@ada/1");
    assert.equal(blog.rendering("posts/tea.md").mentions, undefined);
    assert.match(blog.read("dist/notes/answer/index.html"), /<a href="https:\/\/b\.example\/@bob_b"/);
  });

  await t.test("a note answers a post of ours by its file, and an article answers nothing", () => {
    assert.equal(blog.rendering("notes/more.md").inReplyTo, "https://blog.example/posts/tea/");
    assert.equal(blog.rendering("posts/wrong.md").inReplyTo, undefined);
    assert.deepEqual(blog.problems(), ["content/posts/wrong.md:4:1: warning: only a note can be a reply"]);
  });

  await t.test("answers are listed with the notes, but not at home or in feeds", () => {
    for (const file of ["index.html", "feed.xml"]) {
      assert.match(blog.read(`dist/${file}`), /It rains/);
      assert.doesNotMatch(blog.read(`dist/${file}`), /One more thing/);
    }
    assert.match(blog.read("dist/notes/index.html"), /One more thing/);
  });

  await t.test("a pinned post leads the home page, but not the feed", () => {
    const leads = (file) => blog.read(file).indexOf("/posts/tea/") < blog.read(file).indexOf("/posts/wrong/");
    assert.deepEqual([leads("dist/index.html"), leads("dist/feed.xml")], [true, false]);
  });
});
