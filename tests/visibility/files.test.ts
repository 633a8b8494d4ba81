import assert from "node:assert/strict";
import { test } from "node:test";
import { built, config, post, QUICK } from "../support/build.ts";
import { assertNamed, leaksOf, reasonFor, SECRET } from "./support.ts";

const holding = (text, names) => Object.fromEntries(names.map((name) => [name, text]));
const draft = (body) => post({ draft: true }, body);

test("other formats, copies and secrets are never copied, and are named with the way to publish them", async (t) => {
  const files = {
    ...holding(SECRET, [
      ...["plans.md.bak", "plans.mdoc", "plans.md.txt", "plans.adoc", "tea/index.md.orig", "tea/b.rst"].map(
        (name) => `content/posts/${name}`,
      ),
      ...[".env", ".env.production", "app/prod.env", "id_ed25519", ".ssh/config", "cv.pdf.bak"].map(
        (name) => `public/${name}`,
      ),
    ]),
    "content/posts/tea/next.html": post({}, SECRET),
    "content/posts/tea/tls.pem": `-----BEGIN PRIVATE KEY-----\n${SECRET}`,
  };
  const kept = [
    "pot.png",
    "main.rs",
    "data.csv",
    "notes.txt",
    "demo.html",
    "__init__.py",
    "env.py",
    "Makefile",
  ];
  const inPublic = [".well-known/security.txt", ".nojekyll", "_headers", "plans.mdx", "id_ed25519.pub"];
  const blog = await built(t, {
    ...files,
    ...holding("", [
      ...kept.map((name) => `content/posts/tea/${name}`),
      ...inPublic.map((name) => `public/${name}`),
    ]),
    "content/posts/tea/index.md": post({}),
    "content/posts/tea/deploy.yml": "---\ntitle: Deploy\ndate: 2024-01-01\n---\n",
  });
  assert.deepEqual(leaksOf(blog), []);
  for (const file of Object.keys(files)) assertNamed(blog, file);
  for (const name of [...kept, "deploy.yml"]) assert.ok(blog.exists(`dist/posts/tea/${name}`), name);
  for (const name of inPublic) assert.ok(blog.exists(`dist/${name}`), name);

  const publishFiles = blog.report.diagnostics.map(({ fix }) =>
    JSON.parse(/add (".*") to publishFiles/.exec(fix)[1]),
  );
  blog.write("postrider.config.mjs", config({ publishFiles }));
  await blog.build();
  assert.deepEqual([leaksOf(blog).length, blog.problems()], [publishFiles.length, []]);
});

test("the folder of a draft or of a scheduled post stays out whole", async (t) => {
  const blog = await built(t, {
    "content/posts/tea.md": post({}, "[Sources](a/sources.txt)"),
    "content/posts/a/index.md": draft(),
    "content/posts/b/index.md": post({ date: "2999-01-01" }),
    "content/posts/c/c.md": draft(),
    "content/posts/d.md": draft(),
    "content/posts/e/index.mdx": "",
    "content/posts/f/_index.md": draft(),
    ...holding(
      post({}, SECRET),
      ["a/deep/index.md", "a/index.fr.md", "b/part.md", "f/one.md"].map((name) => `content/posts/${name}`),
    ),
    ...holding(
      SECRET,
      [
        "a/outline.md",
        "a/sources.txt",
        "b/x.png",
        "c/outline.md",
        "c/x.png",
        "d/x.png",
        "d.assets/x.png",
        "e/x.png",
      ]
        .concat("_drafts/x.png", "_scratch/x.png", "ideas.txt")
        .map((name) => `content/posts/${name}`),
    ),
  });
  assert.deepEqual([leaksOf(blog), blog.report.counts.posts], [[], 1]);
  assert.match(
    reasonFor(blog, "content/posts/a/outline.md"),
    /in the folder of content\/posts\/a\/index\.md/,
  );
});

test("a file that only unpublished posts refer to stays out, until one of them is published", async (t) => {
  const body = `![](one.png) ![[Pasted ${SECRET}.png]] <img src="/img/two.png"> [Data](../../public/three%20a.csv)
![](shared.png) ![](/img/themed.png) ![](/img/styled.png) ![](/favicon.ico) ![](cover.png) ![](https://x.example/img/free.png)`;
  const theme = `{ templates: { layout: ({ head, body }) => html\`<head>\${head}</head><img src="/img/themed.png">\${body}\` } }`;
  const blog = await built(t, {
    "postrider.config.mjs": `import { html } from "postrider/theme";\nexport default { ...${JSON.stringify(QUICK)}, theme: ${theme} };`,
    "content/posts/plans.md": post({ draft: true, image: "four.jpg" }, body),
    "content/posts/tea.md": post({}, "![](shared.png) ![](_images/pot.png) <!-- ![](one.png) -->"),
    "content/posts/pot/index.md": post({}),
    "public/extra.css": "body { background: url(img/styled.png) }",
    ...holding(SECRET, [
      "content/posts/one.png",
      "content/posts/four.jpg",
      "public/img/two.png",
      "public/three a.csv",
    ]),
    [`content/attachments/Pasted ${SECRET}.png`]: "",
    ...holding("", [
      "content/posts/shared.png",
      "content/posts/_images/pot.png",
      "content/posts/pot/cover.png",
    ]),
    ...holding(
      "",
      ["themed.png", "styled.png", "free.png", "../favicon.ico"].map((name) => `public/img/${name}`),
    ),
  });
  assert.deepEqual(leaksOf(blog), []);
  assert.equal(blog.report.leftOut.length, 6, JSON.stringify(blog.report.leftOut));
  assert.match(reasonFor(blog, "public/img/two.png"), /only content\/posts\/plans\.md refers to it/);

  blog.write("content/posts/plans.md", post({ image: "four.jpg" }, body));
  await blog.build();
  assert.deepEqual(blog.report.leftOut, []);
  assert.ok(blog.exists("dist/img/two.png"));
});
