import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";
import { config, post } from "../support/build.ts";
import { rawRequest } from "../support/http.ts";
import { waitFor } from "../support/wait.ts";
import { dev } from "./dev-server.ts";

test("dev serves a blog under a base path", async (t) => {
  const blog = makeBlog(t, {
    "postrider.config.mjs": config({ url: "https://blog.example/notes/", search: true }),
    "content/posts/draft.md": post({ draft: true }, "Unfinished thoughts."),
    "content/posts/später.md": post({ date: "2999-01-01" }, "Not yet."),
    "public/clip.txt": "0123456789",
  });
  const { origin, port, shows, stop } = await dev(t, blog);

  await t.test("with drafts and future posts", async () => {
    await shows("/notes/posts/draft/", "Unfinished thoughts.");
    await shows("/notes/posts/später/", "Not yet.");
  });

  await t.test("with redirects, ranges and a 404 that reloads", async () => {
    assert.equal((await rawRequest(port, "/")).headers.location, "/notes/");
    assert.equal((await rawRequest(port, "/notes")).headers.location, "/notes/");
    assert.equal((await rawRequest(port, "/notes/posts/draft")).headers.location, "/notes/posts/draft/");
    assert.equal(
      (await rawRequest(port, "/notes/clip.txt", { headers: { Range: "bytes=2-4" } })).body,
      "234",
    );
    const missing = await rawRequest(port, "/notes/nothing/");
    assert.equal(missing.status, 404);
    assert.match(missing.body, /_postrider\/dev\.js/);
  });

  await t.test("only to names that no stranger controls", async () => {
    for (const path of ["/notes/posts/draft/", "/_postrider/events", "/_postrider/mastodon"]) {
      assert.equal((await rawRequest(port, path, { headers: { Host: "other.example" } })).status, 403);
    }
    const ours = await rawRequest(port, "/notes/posts/draft/", { headers: { Host: `localhost:${port}` } });
    assert.equal(ours.status, 200);
    assert.equal(ours.headers["cross-origin-resource-policy"], "same-origin");
  });

  await t.test("with a search index when one is asked for", async () => {
    assert.equal((await fetch(`${origin}/notes/pagefind/pagefind.js`)).status, 200);
  });

  await t.test("as files come, change and go", async () => {
    blog.write("public/clip.txt", "changed");
    await shows("/notes/clip.txt", "changed");
    blog.write("content/posts/deep/er/index.md", post({}, "Brand new."));
    await shows("/notes/posts/er/", "Brand new.");
    blog.remove("content/posts/deep");
    await shows("/notes/posts/er/", "Not found");
  });

  await t.test("and leaves no site, manifest or data behind", async () => {
    assert.equal((await rawRequest(port, "/notes/federation/manifest.json")).status, 404);
    assert.equal(await stop(), 0);
    assert.deepEqual(["dist", "preview", "data"].filter(blog.exists), []);
  });
});

test("dev renders only what was saved, and everything when a declared input is added or changed", async (t) => {
  const settings = (cache) => `import { readdirSync, readFileSync } from "node:fs";
const folder = import.meta.dirname + "/tables/";
let count = 0;
const remarkTables = () => (tree) => {
  const value = readdirSync(folder).map((name) => readFileSync(folder + name)).join("+") + " rendering " + ++count;
  tree.children.push({ type: "paragraph", children: [{ type: "text", value }] });
};
export default { markdown: { remarkPlugins: [remarkTables] }, ${cache} };`;
  const blog = makeBlog(t, {
    "postrider.config.mjs": settings(""),
    "tables/a.csv": "green",
    "content/posts/a.md": post({}, "First"),
    "content/posts/b.md": post({}, "Other"),
  });
  const { shows } = await dev(t, blog);
  await shows("/posts/a/", "green rendering");
  blog.write("content/posts/a.md", post({}, "Second"));
  await shows("/posts/a/", "green rendering 3");

  blog.write("postrider.config.mjs", settings('title: "Declared", cache: { inputs: ["tables/*.csv"] }'));
  await shows("/", "Declared");
  blog.write("tables/b.csv", "black");
  await shows("/posts/b/", "green+black");
  blog.write("tables/b.csv", "white");
  await shows("/posts/b/", "green+white");
});

test("dev follows the blog's code", async (t) => {
  const shared = makeBlog(t, { "title.mjs": 'export default "First";', "motto.txt": "Slowly" });
  const settings = `import { readFileSync } from "node:fs";
import title from ${JSON.stringify(join(shared.root, "title.mjs"))};
const motto = ${JSON.stringify(join(shared.root, "motto.txt"))};
export default { title, description: readFileSync(motto, "utf8"), cache: { inputs: [motto] } };`;
  const blog = makeBlog(t, {
    "postrider.config.mjs": "export default {",
    "content/posts/a.md": post({}, '```text file="/sample.txt"\n```'),
  });
  const { origin, shows, logged } = await dev(t, blog);

  await t.test("from a config that is broken at the start", async () => {
    assert.equal((await fetch(origin)).status, 500);
    await logged("postrider.config.mjs:");
    blog.write("postrider.config.mjs", settings);
    await shows("/", "First");
  });

  await t.test("into files that it imports or declares, outside the blog too", async () => {
    shared.write("title.mjs", 'export default "Second";');
    await shows("/", "Second");
    shared.write("motto.txt", "Quickly");
    await shows("/", "Quickly");
  });

  await t.test("into an included file that arrives late", async () => {
    blog.write("sample.txt", "arrived");
    await shows("/posts/a/", "arrived");
    blog.write("sample.txt", "rewritten");
    await shows("/posts/a/", "rewritten");
  });

  await t.test("into a theme that is missing at first, and its styles", async () => {
    blog.write("postrider.config.mjs", config({ theme: "mine" }));
    await logged('there is no theme "mine"');
    blog.write("themes/mine/mine.css", "p { color: teal }");
    blog.write("themes/mine/index.mjs", 'export default { styles: ["mine.css"] };');
    const styles = async () => {
      const links = (await (await fetch(origin)).text()).match(/\/assets\/[^"]+\.css/g) ?? [];
      return (await Promise.all(links.map(async (link) => (await fetch(origin + link)).text()))).join();
    };
    await waitFor("the theme", async () => (await styles()).includes("teal"));
    blog.write("themes/mine/mine.css", "p { color: orchid }");
    await waitFor("the new style", async () => (await styles()).includes("orchid"));
  });

  await t.test("through code that ends its process or never returns", async () => {
    blog.write("postrider.config.mjs", "process.exit(3);");
    await logged("ended with code 3");
    blog.write("postrider.config.mjs", 'console.log("looping"); for (;;);');
    await logged("looping");
    blog.write("postrider.config.mjs", config({ title: "Mended" }));
    await shows("/", "Mended");
  });
});
