import assert from "node:assert/strict";
import { test } from "node:test";
import sharp from "sharp";
import { drawCard, wordingOf } from "../../src/build/emit/cards/draw.ts";
import { loadTypeface } from "../../src/build/emit/cards/typeface.ts";
import { makeBlog } from "../support/blog.ts";
import { post } from "../support/build.ts";
import { assembled } from "./support.ts";

const typeface = await loadTypeface();
const TEXT = {
  title: "",
  site: "Notes",
  host: "blog.example",
  date: "May 1",
  day: "2024-05-01",
  authors: "",
};

test("each post with no image gets a card, drawn again only when its words change", async (t) => {
  const blog = makeBlog(t, {
    "content/posts/a.md": post({ title: "One" }),
    "content/posts/b.md": post({ title: "Two", image: "https://elsewhere.example/b.png" }),
  });
  const build = (useCache = true) => assembled(blog, { socialCards: true }, useCache);
  const cold = await build();
  assert.deepEqual(cold.work, ["Drawing social cards: 1"]);
  const [, name] = /og:image" content="[^"]*\/(assets\/[^"]+)/.exec(cold.files["posts/a/index.html"]);
  const { format, width, height } = await sharp(cold.files[name]).metadata();
  assert.deepEqual([format, width, height], ["png", 1200, 630]);
  assert.deepEqual(await build(false), cold);
  blog.write("content/posts/a.md", post({ title: "One" }, "Other text."));
  assert.deepEqual((await build()).work, []);
  blog.write("content/posts/a.md", post({ title: "Three" }));
  assert.equal((await build()).files[name], undefined);
});

test("a card shows no letter that the font lacks", () => {
  const said = (text) => Object.values(wordingOf({ ...TEXT, ...text }, typeface));
  assert.deepEqual(said({ title: "Tiếng 🦀 Ελλάδα Київ" }), ["Notes", "Tiếng Ελλάδα Київ", "May 1"]);
  assert.deepEqual(said({ title: "東京", date: "5月1日" }), ["blog.example", "Notes", "2024-05-01"]);
  assert.deepEqual(said({ title: "שלום", site: "مدونة" }), ["", "blog.example", "May 1"]);
});

test("long words and markup stay inside the margins", async () => {
  for (const long of [
    "many words ".repeat(500),
    "W".repeat(5000),
    '</g><rect width="100%" height="100%"/>',
  ]) {
    const card = await drawCard({ ...TEXT, title: long, site: `a ${long}`, authors: long }, typeface);
    const isBlank = async (area) =>
      new Set(await sharp(card).extract(area).greyscale().raw().toBuffer()).size === 1;
    assert.ok(await isBlank({ left: 1120, top: 20, width: 80, height: 610 }));
    assert.ok(await isBlank({ left: 0, top: 490, width: 1200, height: 25 }));
    assert.ok(!(await isBlank({ left: 88, top: 150, width: 1000, height: 330 })));
  }
});
