import assert from "node:assert/strict";
import { test } from "node:test";
import { lookUp, redirectsTo, startFollowedBlog } from "../support/followed-blog.ts";
import { post } from "../support/live-blog.ts";
import { waitFor } from "../support/wait.ts";

test("a post keeps its object id when it moves", async (t) => {
  const { blog, buildSends, buildSendsNothing } = await startFollowedBlog(t);
  blog.write("content/posts/tea.md", post("Tea"));
  const { id } = (await buildSends("Create")).object;

  async function assertMoved(formerPaths, path) {
    for (const former of formerPaths) await redirectsTo(blog, `${former}?from=feed`, `${path}?from=feed`);
    assert.equal((await lookUp(blog, path)).id, id);
  }

  await t.test("a new slug sends nothing, and the old URL redirects at once", async () => {
    blog.write("content/posts/tea.md", post("Tea", { slug: "chai" }));
    await buildSendsNothing();
    await assertMoved(["/posts/tea/"], "/posts/chai/");
  });

  await t.test("a renamed file is known by its URL", async () => {
    blog.remove("content/posts/tea.md");
    blog.write("content/posts/chai.md", post("Chai"));
    assert.equal((await buildSends("Update")).object.id, id);
  });

  await t.test("or by its title and date", async () => {
    blog.rename("content/posts/chai.md", "content/posts/masala.md");
    await buildSendsNothing();
    await assertMoved(["/posts/tea/", "/posts/chai/"], "/posts/masala/");
  });

  await t.test("or by an alias", async () => {
    blog.remove("content/posts/masala.md");
    blog.write("content/posts/spices.md", post("Spices", { aliases: ["/posts/masala/"] }));
    assert.equal((await buildSends("Update")).object.id, id);
    await assertMoved(["/posts/tea/", "/posts/chai/", "/posts/masala/"], "/posts/spices/");
  });

  await t.test("a page that takes a former URL is served there", async () => {
    blog.write("content/menu.md", post("Menu", { path: "/posts/chai/" }));
    await buildSendsNothing();
    await waitFor("the redirect to go", async () => (await blog.request("/posts/chai/")).status === 200);
    const { body, headers } = await blog.request("/posts/chai/");
    assert.equal(headers.link, undefined);
    assert.match(body, /The text of Menu/);
  });

  await t.test("after a pull, dist/ has the redirects and the id too", async () => {
    assert.equal(blog.exists("dist/posts/tea/index.html"), false);
    await blog.command("pull");
    await buildSendsNothing();
    assert.match(blog.read("dist/posts/tea/index.html"), /http-equiv="refresh"[^>]*\/posts\/spices\//);
    assert.ok(blog.read("dist/posts/spices/index.html").includes(`href="${id}"`));
    await assertMoved(["/posts/tea/"], "/posts/spices/");
  });

  await t.test("a post can move back to a former URL", async () => {
    blog.write("content/posts/spices.md", post("Spices", { slug: "tea" }));
    await buildSendsNothing();
    await assertMoved(["/posts/spices/", "/posts/masala/"], "/posts/tea/");
  });
});
