import assert from "node:assert/strict";
import { basename } from "node:path";
import { test } from "node:test";
import { readContent } from "../../src/build/content/read-content.ts";
import { foldersOf } from "../../src/config/folders.ts";
import { loadConfig } from "../../src/config/load.ts";
import { initBlog } from "../../src/scaffold/init-blog.ts";
import { newPost } from "../../src/scaffold/new-post.ts";
import { makeBlog } from "../support/blog.ts";
import { config, post } from "../support/build.ts";

test("init makes a blog that builds and passes check, and new adds a draft to it", async (t) => {
  const blog = makeBlog(t);
  assert.match((await blog.run(["init", "."], { TZ: "Europe/Berlin" })).stdout, /npm run dev/);
  assert.match(blog.read("postrider.config.ts"), /Europe\/Berlin/);
  assert.match(blog.read(".gitignore"), /^\/data\/$/m);
  assert.match((await blog.run(["new", "Green", "tea"])).stdout, /content\/posts\/[\d-]{11}green-tea\.md\n$/);
  const build = await blog.run(["build", "--strict"]);
  assert.match(build.stdout, /Built 1 post, 1 page[\s\S]*1 draft/, build.stderr);
  assert.equal((await blog.run(["check", "--strict"])).stdout, "Checked 2 documents: no problems.\n");
  assert.throws(() => initBlog(blog.root), /is a blog already/);
});

test("init keeps what a folder holds, and puts no samples among real posts", (t) => {
  const blog = makeBlog(t, { "package.json": "{}", "content/posts/mine.md": "Mine." });
  assert.deepEqual(initBlog(blog.root), {
    created: ["postrider.config.ts", ".gitignore"],
    kept: ["package.json"],
  });
  assert.equal(blog.read("package.json"), "{}");
});

test("new keeps any title as text, with its own file, URL and id, dated in the site's zone", async (t) => {
  const blog = makeBlog(t, {
    "postrider.config.mjs": config({ timezone: "Asia/Kolkata" }),
    "content/posts/2001-01-01-tea.md": post({}),
  });
  const folders = foldersOf(blog.root);
  const titles = [
    "Tea",
    "Tea",
    'a: "b" # \\ [c]',
    "1.10",
    "null",
    "---",
    "../../up",
    "🎉",
    "index",
    "tea.fr",
    "茶".repeat(900),
  ];
  const files = [];
  for (const title of titles) files.push(`posts/${basename(await newPost(folders, title))}`);

  const problems = [];
  const { documents } = readContent(folders, await loadConfig(blog.root), { drafts: true, now: 0 }, problems);
  const drafts = files.map((file) => documents.find(({ source }) => source === file));
  assert.deepEqual(problems, []);
  assert.deepEqual(
    drafts.map(({ meta }) => meta.title),
    titles,
  );
  assert.ok(
    drafts.every(({ meta, lang }) => meta.draft && meta.id && meta.date.endsWith("+05:30") && lang === "en"),
  );
  for (const unique of ["path", "key"]) {
    assert.equal(new Set(documents.map((document) => document[unique])).size, titles.length + 1);
  }
  await assert.rejects(newPost(folders, " \n"), /empty/);
  await assert.rejects(newPost(foldersOf(makeBlog(t).root), "Tea"), /no content\/ folder/);
});
