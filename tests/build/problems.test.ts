import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";
import { built, config, post } from "../support/build.ts";

test("all problems are reported together, and the last good output stays", async (t) => {
  const blog = await built(t, { "content/posts/good.md": post({}) });
  const before = blog.tree();
  const broken = {
    a: post({ date: "yesterday", federate: "loud", path: "../../up" }),
    b: '+++\ntitle = "B"\ndate = = 1\n+++\n',
    c: "---\ntitle: C\n\nNo end.",
    d: post({ id: "same", slug: "good" }),
    e: post({ id: "same", aliases: ["/archive"] }),
    f: post({ date: "03/04/2024" }),
    g: "---\ntitle: G\ntags: [a\n---\n",
    h: post({}, `${">".repeat(300)} deep`),
  };
  for (const [name, text] of Object.entries(broken)) blog.write(`content/posts/${name}.md`, text);
  await blog.build({ fails: true });

  const expected = [
    /a.md:3:1: error: "yesterday" is not a date/,
    /a.md:4:1: error: "federate" cannot be "loud"/,
    /a.md:5:1: error: "path" cannot be/,
    /b.md:3:8: error: the front matter is not TOML/,
    /c.md:1:1: error: the front matter never ends/,
    /d.md:4:1: error: the id "same" also belongs to content\/posts\/e.md/,
    /d.md:5:1: error: the URL \/posts\/good\/ also belongs to content\/posts\/good.md/,
    /e.md:5:1: error: the URL \/archive\/ also belongs to the archive/,
    /f.md:3:1: error: "03\/04\/2024" could be 3 April 2024 or 4 March 2024/,
    /g.md:4:1: error: the front matter is not YAML/,
    /h.md:5:\d+: error: the text is nested more than 200 levels/,
  ];
  assert.equal(blog.problems().length, expected.length, blog.problems().join("\n"));
  for (const [index, pattern] of expected.entries()) assert.match(blog.problems()[index], pattern);
  assert.ok(blog.report.diagnostics.every(({ fix }) => fix.length > 10));
  assert.deepEqual(blog.tree(), before);
});

test("warnings let the build through, unless it is strict", async (t) => {
  const blog = await built(t, {
    "content/posts/a.md": post({}, "```pyhton\na < b\n```\n\nSee ![x](gone.png) and [y](/nowhere/)."),
    "content/posts/undated.md": "# Undated",
  });
  assert.deepEqual(blog.problems(), [
    'content/posts/a.md:5:1: warning: the code language "pyhton" is unknown, so the block is not coloured',
    'content/posts/a.md:9:5: warning: the image "gone.png" leads nowhere',
    'content/posts/a.md:9:24: warning: the link "/nowhere/" leads nowhere',
    "content/posts/undated.md:1:1: warning: the post has no date, so it is listed last and never announced",
  ]);
  assert.match(blog.read("dist/posts/a/index.html"), /a &lt; b[\s\S]*src="gone.png"/);
  assert.match(blog.read("dist/index.html"), /A post[\s\S]*Undated/);
  const strict = await blog.run(["build", "--strict"]);
  assert.equal(strict.code, 1);
  assert.match(strict.stderr, /fix: did you mean python\?/);
});

test("a build that is killed leaves the last output, and the next one clears up", async (t) => {
  const blog = await built(t, { "content/posts/a.md": post({}) });
  const before = blog.tree();
  blog.write("content/posts/a.md", post({}, "Changed."));
  // Dies after it has begun to write pages.
  blog.write(
    "postrider.config.mjs",
    `import fs from "node:fs";
     import { syncBuiltinESMExports } from "node:module";
     const write = fs.writeFileSync;
     fs.writeFileSync = (file, ...rest) => {
       write(file, ...rest);
       if (String(file).includes(".dist.next")) process.kill(process.pid, "SIGKILL");
     };
     syncBuiltinESMExports();
     export default {};`,
  );
  assert.notEqual((await blog.run(["build"])).code, 0);
  assert.deepEqual(blog.tree(), before);

  // As if it had died between the two renames, and the next build fails too.
  blog.remove("postrider.config.mjs");
  blog.rename("dist", ".dist.previous");
  blog.write("content/posts/b.md", post({ date: "never" }));
  await blog.build({ fails: true });
  assert.deepEqual(blog.tree(), before);

  blog.remove("content/posts/b.md");
  await Promise.all([blog.build(), blog.build()]);
  assert.match(blog.read("dist/posts/a/index.html"), /Changed/);
  assert.deepEqual(readdirSync(blog.root).sort(), [".cache", "content", "dist"]);
});

test("mistakes in the config name their line", async (t) => {
  const blog = makeBlog(t, {
    "content/a.md": "A",
    "postrider.config.ts":
      'export default {\n  url: "blog.example",\n  federation: {\n    usernme: "me",\n  },\n};',
  });
  const wrong = await blog.run(["build"]);
  assert.equal(wrong.code, 1);
  assert.match(
    wrong.stderr,
    /config.ts:2:3: error: "url" cannot be "blog.example"\n {2}fix: it must be a whole/,
  );
  assert.match(wrong.stderr, /config.ts:4:5: error: .*\n {2}fix: did you mean "username"\?/);

  blog.write("postrider.config.ts", "export default {\n  title: missing,\n};");
  assert.match((await blog.run(["build"])).stderr, /config.ts:2:\d+: error: missing is not defined/);
  blog.write("postrider.config.ts", "export default {\n  title: 'a'\n  url: 'b',\n};");
  assert.match((await blog.run(["build"])).stderr, /config.ts:3:\d+: error:/);
  blog.rename("postrider.config.ts", "postrider.config.mjs");
  assert.match((await blog.run(["build"])).stderr, /config.mjs:3:\d+: error:/);
  blog.write("package.json", '{ "type": "commonjs" }');
  blog.write("postrider.config.ts", config({ federation: { avatar: "me.png" } }));
  assert.match((await blog.run(["build"])).stderr, /the avatar "me.png" does not exist/);
});

test("wrong usage exits with 2, and a folder that is no blog is left alone", async (t) => {
  const blog = makeBlog(t, { "dist/app.js": "mine" });
  assert.equal((await blog.run(["build", "--nonsense"])).code, 2);
  const { code, stderr } = await blog.run(["build"]);
  assert.equal(code, 1);
  assert.match(stderr, /no content\/ folder/);
  assert.equal(blog.read("dist/app.js"), "mine");
});
