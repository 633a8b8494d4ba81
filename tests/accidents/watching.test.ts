// `serve --watch` and `dev` see every input, and recover with no help.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";
import { built, config } from "../support/build.ts";
import { post, startBlog } from "../support/live-blog.ts";
import { waitFor } from "../support/wait.ts";
import { dev } from "../tools/dev-server.ts";
import { file, pageShows } from "./support.ts";

const INCLUDING = post("Code", {}, "```rust file=/main.rs\n```");

test("serve --watch", async (t) => {
  const vault = makeBlog(t, { "tea.md": post("Tea"), "more/pot.md": post("Pot") });
  const blog = await startBlog(t, { watch: true, files: { [file("code")]: INCLUDING, "main.rs": "first" } });
  const answers = (path, status) =>
    waitFor(`${status} at ${path}`, async () => (await blog.request(path)).status === status);

  await t.test("sees an included file", async () => {
    blog.write("main.rs", "second");
    await pageShows(blog, "/posts/code/", /second/);
  });

  await t.test("sees a linked post become a draft", async () => {
    symlinkSync(join(vault.root, "tea.md"), join(blog.root, file("tea")));
    await answers("/posts/tea/", 200);
    vault.write("next.md", post("Tea", { draft: true }));
    vault.rename("next.md", "tea.md");
    await answers("/posts/tea/", 404);
  });

  await t.test("keeps the site while a linked folder is away, and follows it when it is back", async () => {
    symlinkSync(join(vault.root, "more"), join(blog.root, "content/posts/more"));
    await answers("/posts/pot/", 200);
    vault.remove("more");
    await blog.server.logged(/content\/posts\/more.*error: ENOENT/);
    vault.write("more/pot.md", post("Pot", {}, "Back."));
    await pageShows(blog, "/posts/pot/", /Back\./);
    vault.write("more/pot.md", post("Pot", {}, "Edited."));
    await pageShows(blog, "/posts/pot/", /Edited\./);
  });

  await t.test("builds a lost dist/ again", async () => {
    blog.remove("dist");
    await answers("/posts/code/", 200);
  });

  await t.test(
    "builds again once a full disk has room",
    { skip: spawnSync("prlimit", ["--version"]).status !== 0 },
    async () => {
      const limit = (size) => execFileSync("prlimit", ["--pid", String(blog.server.pid), `--fsize=${size}:`]);
      limit(0);
      blog.write("main.rs", "third");
      await waitFor("the failure", async () =>
        /last build failed: .*disk may be full/.test(await blog.command("status")),
      );
      limit("unlimited");
      await pageShows(blog, "/posts/code/", /third/);
      await waitFor("the notice to go", async () => !/build failed/.test(await blog.command("status")));
    },
  );
});

test("dev sees a linked post and a hidden included file, and waits for a link that leads nowhere", async (t) => {
  const vault = makeBlog(t);
  const blog = makeBlog(t, {
    "postrider.config.mjs": config({}),
    [file("code")]: post("Code", {}, "```rust file=.main.rs\n```"),
    "content/posts/.main.rs": "first",
  });
  symlinkSync(join(vault.root, "notes/tea.md"), join(blog.root, file("tea")));
  const { shows, logged } = await dev(t, blog);
  await logged("ENOENT");
  for (const text of ["One.", "Two."]) {
    vault.write("notes/tea.md", post("Tea", {}, text));
    await shows("/posts/tea/", text);
  }
  blog.write("content/posts/.main.rs", "second");
  await shows("/posts/code/", "second");
});

test("a build runs past a lock that a power cut left, whose process id is in use again", async (t) => {
  const blog = await built(t, { [file("tea")]: post("Tea"), ".cache/build.lock": String(process.pid) });
  assert.equal(blog.report.counts.posts, 1);
});
