import assert from "node:assert/strict";
import { test } from "node:test";
import { built, post } from "../support/build.ts";
import { assertNamed, leaksOf, reasonFor, SECRET } from "./support.ts";

const TEA = { "content/posts/tea.md": post({ title: "Tea" }) };
const yaml = (lines) => `---\ntitle: Plans\ndate: 2024-01-01\n${lines}\n---\nThe ${SECRET}.\n`;
const numbered = (texts) => Object.fromEntries(texts.map((text, n) => [`content/posts/p${n}.md`, text]));

test("other tools' marks and names keep a draft out, with no warning", async (t) => {
  const marks = ["publish: false", "Publish: no", "dg-publish: false", "public: false", "private: true"];
  marks.push("isDraft: true", "Status: Draft", "post_status: pending", "visibility: members", "wip: yes");
  marks.push("_build: { render: never }", "publishDate: 2999-01-01", "draft: false\npublish: false");
  const names = ["posts/_drafts/wip.md", "posts/_wip.md", "Drafts/a/index.md", "posts/b.draft.md"];
  const files = {
    ...numbered(marks.map(yaml)),
    ...Object.fromEntries(names.map((name) => [`content/${name}`, yaml("")])),
    "content/posts/_broken.md": `---\ntitle: [\n---\n${SECRET}`,
  };
  const blog = await built(t, { ...TEA, ...files });
  assert.deepEqual([leaksOf(blog), blog.problems(), blog.report.counts.posts], [[], [], 1]);
  assert.deepEqual(blog.report.leftOut.map(({ file }) => file).sort(), Object.keys(files).sort());
  assert.equal(reasonFor(blog, "content/posts/p0.md"), 'its front matter says "publish: false"');

  blog.remove("content/posts/_broken.md");
  assert.equal((await blog.run(["build", "--drafts"])).code, 0);
  assert.match(blog.read("preview/posts/p0/index.html"), new RegExp(`class="draft".*${SECRET}`, "s"));
});

test("a near miss, or front matter that is damaged or misplaced, keeps the file out and names it", async (t) => {
  const draft = yaml("draft: true");
  const cases = [
    ...["drafts: true", "darft: true", "draft:", "draft: ture", "published: flase"].map((one) => [
      yaml(one),
      4,
    ]),
    ...["pubished: false", "status: darft", "hidden: true", "password: hunter2"].map((one) => [yaml(one), 4]),
    [yaml("tags: [tea, draft]"), 4],
    [yaml("draft: true\nsummary: [unclosed"), undefined],
    [`+++\ntitle = "Plans"\n[extra]\nmood = "calm"\ndraft = true\n+++\n${SECRET}`, 3],
    ["\n", 1],
    [`x${draft}`, 2],
    [`\u200b${draft}`, 2],
    [`x${yaml("")}`, 2],
    [`# Plans\n\nA long opening.\n\n${draft}`, 6],

    [draft.slice(1), 2],
    [draft.replaceAll("---", "—"), 2],
    [draft.replace("---\n", "---"), 1],
    [draft.replace("---", "---yaml"), 2],
    [`---\ntitle: Plans\n---\ndraft: true\n---\n${SECRET}`, 4],
    [`---\ntitle: Plans\n---\n\n${draft}`, 6],

    [`{\n    "title": "Plans",\n    "draft": true\n}\n${SECRET}`, 2],
    [`<!--\n.. title: Plans\n.. status: draft\n-->\n${SECRET}`, 2],
    [`public:: false\n\n${SECRET}`, 1],
  ];
  // Hexo's and Pelican's headers are read, so these are plain drafts.
  const bare = {
    "content/posts/hexo.md": draft.slice(4),
    "content/posts/pelican.md": `Title: Plans\nStatus: draft\n\n${SECRET}`,
  };
  const blog = await built(t, { ...TEA, ...bare, ...numbered(cases.map(([text]) => text)) });
  for (const [n, [, line]] of cases.entries()) assertNamed(blog, `content/posts/p${n}.md`, line);
  assert.deepEqual([leaksOf(blog), blog.problems().length], [[], cases.length]);
  assert.doesNotMatch(JSON.stringify(blog.report), /hunter2/);
});

test("what only resembles a mark is published", async (t) => {
  const texts = [
    ...["status: evergreen", "publish: true", "craft: true", "hidden: false", "private:", "state: Ohio"].map(
      yaml,
    ),
    ...["hidden: true\ndraft: false", "tags: [nfl draft]", "publisher: no", "share: [mastodon]"].map(yaml),
    post({}, "Write:\n\n```yaml\n---\ntitle: A\ndraft: true\n---\n```\n\n    draft: true"),
    post({}, "The ticket said:\n\nStatus: draft\n\nIt was not."),
    "Summary: tea is good.\n\nDate: a fruit.\n\n---\n\nThat is all.",
  ];
  const names = ["draft-beer", "the-first-draft", "hard", "hard-copy", "Weeknotes", "Weeknotes 2"];
  const blog = await built(t, {
    ...numbered(texts),
    ...Object.fromEntries(
      names.map((title, n) => [`content/posts/${title}.md`, post({ title, date: `202${n}-01-01` })]),
    ),
  });
  assert.deepEqual([blog.report.leftOut, blog.report.counts.posts], [[], texts.length + names.length]);
});

test("a sync tool's or an editor's copy of a post is no second post", async (t) => {
  const copies = ["tea.sync-conflict-20260301-080000-ABCDEFG", "tea (Ada's conflicted copy 2026-03-01)"];
  copies.push(
    "tea_conflict-20260301-080000",
    "tea copy",
    "tea - Copy (2)",
    "Copy of tea",
    "tea (1)",
    "tea 2",
  );
  copies.push("tea-DESKTOP-4F2K", "tea.bak", "tea_BACKUP_4711", "pot copy/index");
  const text = post({ title: "Tea", id: "tea" }, SECRET);
  const blog = await built(t, {
    "content/posts/tea.md": post({ title: "Tea", id: "tea" }),
    "content/posts/pot/index.md": post({ title: "Pot" }),
    [`content/posts/pot copy/${SECRET}.png`]: "",
    ...Object.fromEntries(copies.map((name) => [`content/posts/${name}.md`, text])),
  });
  for (const name of copies) assertNamed(blog, `content/posts/${name}.md`);
  assert.deepEqual([leaksOf(blog), blog.manifest().posts.length], [[], 2]);
});

test("--verbose lists what is left out, the summary counts it, and equal warnings are one", async (t) => {
  const undated = Array.from({ length: 14 }, () => post({ date: undefined }));
  const blog = await built(t, {
    ...numbered(undated),
    "content/posts/_wip.md": post({}),
    "content/posts/later.md": post({ date: "2999-01-01" }),
    "content/posts/p0.md~": "",
    "content/.DS_Store": "",
  });
  const short = await blog.run(["build"]);
  assert.match(
    short.stdout,
    /Left out: 1 draft\.\nLeft out: 1 scheduled post.*\nLeft out: 1 other file; .*--verbose/,
  );
  assert.equal(short.stderr.match(/has no date/g).length, 1);
  assert.match(short.stderr, /also at: content\/posts\/p1\.md:1, .* and 3 more/);
  assert.doesNotMatch(short.stdout, /wip/);

  const long = await blog.run(["build", "--verbose"]);
  assert.equal(long.stderr.match(/has no date/g).length, 14);
  assert.match(
    long.stdout,
    /content\/posts\/_wip\.md, because the name _wip\.md marks a draft\n {2}to publish it/,
  );
  assert.match(long.stdout, /later\.md, because it is scheduled for 2999-01-01/);
  assert.match(long.stdout, /p0\.md~, because it is hidden, or an editor's/);
});
