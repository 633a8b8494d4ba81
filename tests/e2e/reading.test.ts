import assert from "node:assert/strict";
import { test } from "node:test";
import { lookUp } from "../support/followed-blog.ts";
import { post, startBlog } from "../support/live-blog.ts";
import { AS_SEARCH, AS_SERVER, fetchActor, fetchCollection, fetchDocument } from "../support/peer/client.ts";
import { checkPost, idOf } from "../support/peer/rules.ts";

const AS_BROWSER = { accept: "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8" };
const PIXEL = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
  "base64",
);

const archive = Array.from({ length: 60 }, (_, n) => [
  `content/posts/old-${n}.md`,
  post(`Old ${n}`, { date: `${1950 + n}-03-01` }),
]);

test("what other servers can read", async (t) => {
  const blog = await startBlog(t, {
    files: {
      ...Object.fromEntries(archive),
      "content/posts/tea.md": post("Tea", { aliases: ["/2020/tea.html", "/старый/"] }),
      "content/posts/чай.md": post("Чай"),
      "content/posts/odd.md": post("Odd", { path: "/c++ & me@home/" }),
      "content/posts/local.md": post("Local", { federate: false }),
      "content/posts/draft.md": post("Draft", { draft: true }),
      "public/me.png": PIXEL,
      "public/banner.png": PIXEL,
    },
    config: {
      federation: {
        username: "notes",
        name: "Ada's notes",
        bio: "Tea and code.",
        avatar: "/me.png",
        header: "/banner.png",
        fields: { Code: "https://code.example/ada" },
      },
    },
  });

  await t.test("the actor has the profile, and its images can be fetched", async () => {
    const actor = await fetchActor(blog, blog.actorId);
    assert.deepEqual([actor.preferredUsername, actor.name], ["notes", "Ada's notes"]);
    assert.match(actor.summary, /Tea and code\./);
    const [field] = actor.attachment;
    assert.deepEqual([field.type, field.name], ["PropertyValue", "Code"]);
    assert.match(field.value, /href="https:\/\/code\.example\/ada"/);
    for (const { url } of [actor.icon, actor.image]) {
      const { status, headers } = await blog.request(url);
      assert.deepEqual([status, headers["content-type"]], [200, "image/png"]);
    }
  });

  await t.test("WebFinger knows no other account", async () => {
    assert.equal((await blog.request(`/.well-known/webfinger?resource=acct:blog@${blog.host}`)).status, 404);
  });

  await t.test("NodeInfo names the software and counts the posts", async () => {
    const { links } = JSON.parse((await blog.request("/.well-known/nodeinfo")).body);
    const { software, protocols, usage } = JSON.parse((await blog.request(links[0].href)).body);
    assert.deepEqual([software.name, protocols, usage.localPosts], ["postrider", ["activitypub"], 63]);
  });

  await t.test("the outbox pages through every post that federates, newest first", async () => {
    const { totalItems, pages, items } = await fetchCollection(blog, `${blog.actorId}/outbox`);
    const objects = items.map(({ object }) => object);
    assert.ok(pages.length > 1);
    assert.deepEqual([totalItems, items.length, new Set(objects.map(idOf)).size], [63, 63, 63]);
    const dates = objects.map(({ published }) => published);
    assert.deepEqual(dates, dates.toSorted().reverse());
    for (const { id } of objects) checkPost(await fetchDocument(blog, id), blog.actorId);
  });

  await t.test("one URL gives the object or the page, and tells caches so", async () => {
    const object = await blog.request("/posts/tea/", { headers: AS_SERVER });
    const page = await blog.request("/posts/tea/", { headers: AS_BROWSER });
    assert.equal(JSON.parse(object.body).name, "Tea");
    assert.match(page.headers["content-type"], /^text\/html/);

    const cached = { "if-none-match": page.headers.etag };
    const unchanged = await blog.request("/posts/tea/", { headers: { ...AS_BROWSER, ...cached } });
    const other = await blog.request("/posts/tea/", { headers: { ...AS_SERVER, ...cached } });
    assert.deepEqual([unchanged.status, other.status], [304, 200]);
    for (const { headers } of [object, page, unchanged]) assert.match(headers.vary, /(^|, ?)Accept(,|$)/);
  });

  await t.test("a page names its object in a header and in its head, whatever its path", async () => {
    for (const path of ["/posts/tea/", "/posts/%d1%87%d0%b0%d0%b9/", "/c++%20&%20me@home/"]) {
      const { id } = await lookUp(blog, path);
      assert.equal((await lookUp(blog, `${path}index.html`)).id, id);
      const { headers, body } = await blog.request(path, { headers: AS_BROWSER });
      assert.equal(headers.link, `<${id}>; rel="alternate"; type="application/activity+json"`);
      const tag = body.match(/<link[^>]*application\/activity\+json[^>]*>/)[0];
      assert.ok(tag.includes(`href="${id}"`), tag);
    }
  });

  await t.test("the home page gives the actor", async () => {
    assert.equal((await lookUp(blog, "/")).id, blog.actorId);
  });

  await t.test("pages that do not federate have no object", async () => {
    for (const [path, expected] of Object.entries({
      "/about/": 200,
      "/posts/local/": 200,
      "/posts/draft/": 404,
    })) {
      const { status, headers } = await blog.request(path, { headers: AS_SEARCH });
      assert.deepEqual([status, headers.link], [expected, undefined], path);
      assert.match(headers["content-type"], /^text\/html/);
    }
  });

  await t.test("an alias is a 301 that keeps the query, for browsers and servers alike", async () => {
    for (const headers of [AS_BROWSER, AS_SEARCH]) {
      for (const alias of ["/2020/tea.html", "/старый/", "/старый", "/старый/index.html"]) {
        const response = await blog.request(`${alias}?from=feed`, { headers });
        assert.deepEqual([response.status, response.headers.location], [301, "/posts/tea/?from=feed"], alias);
      }
    }
  });

  await t.test("HEAD works on pages and objects", async () => {
    const { id } = await lookUp(blog, "/posts/tea/");
    for (const address of ["/posts/tea/", id, blog.actorId]) {
      const { status, headers } = await blog.request(address, { method: "HEAD", headers: AS_SERVER });
      assert.equal(status, 200, address);
      assert.match(headers["content-type"], /^application\/activity\+json/);
    }
  });
});
