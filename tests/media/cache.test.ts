import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { built, config, post } from "../support/build.ts";
import { picture } from "./support.ts";

test("a card or a copy of an image that is damaged in the cache is made again before it is published", async (t) => {
  const blog = await built(t, {
    "postrider.config.mjs": config({ socialCards: true, optimizeImages: true }),
    "content/posts/a/index.md": post({ title: "A" }, "![A](a.jpg)"),
    "content/posts/a/a.jpg": await picture(1000, 400).jpeg().toBuffer(),
  });
  const filesIn = (folder) =>
    readdirSync(join(blog.root, folder)).map((name) => ({
      name,
      bytes: readFileSync(join(blog.root, folder, name)),
    }));
  const before = filesIn("dist/assets");
  assert.equal(before.filter(({ name }) => /\.(png|webp)$/.test(name)).length, 4);

  for (const folder of [".cache/cards", ".cache/images"]) {
    for (const { name, bytes } of filesIn(folder)) blog.write(`${folder}/${name}`, bytes.fill(0, 20, 30));
  }
  blog.remove("dist");
  await blog.build();
  assert.deepEqual(filesIn("dist/assets"), before);
});
