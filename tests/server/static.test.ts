import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { listen } from "../../src/server/listen.ts";
import { createStaticApp } from "../../src/server/static/app.ts";
import { makeBlog } from "../support/blog.ts";
import { rawRequest } from "../support/http.ts";
import { waitFor } from "../support/wait.ts";

const LARGE = randomBytes(1024 * 1024 + 1);

function site(t, files = {}, basePath = "/") {
  const all = { "index.html": "home", "404.html": "lost", "posts/tea/index.html": "0123456789", ...files };
  const blog = makeBlog(
    t,
    Object.fromEntries(Object.entries(all).map(([name, data]) => [`dist/${name}`, data])),
  );
  const app = createStaticApp({ folder: join(blog.root, "dist"), basePath });
  const get = (path, headers = {}, method = "GET") =>
    app.request(`http://localhost${path}`, { headers, method });
  return { blog, app, get };
}

async function assertAnswer(pending, status, body) {
  const response = await pending;
  assert.deepEqual([response.status, await response.text()], [status, body]);
  return response;
}

test("serves folders by their index, and files by name", async (t) => {
  const { get } = site(t, { "old.html": "old", "empty.txt": "", ".well-known/security.txt": "contact" });
  await assertAnswer(get("/"), 200, "home");
  await assertAnswer(get("/posts/tea/?from=feed"), 200, "0123456789");
  await assertAnswer(get("/old.html"), 200, "old");
  // As on GitHub Pages.
  await assertAnswer(get("/old"), 200, "old");
  await assertAnswer(get("/empty.txt"), 200, "");
  await assertAnswer(get("/.well-known/security.txt"), 200, "contact");
});

test("gives each kind of file its content type", async (t) => {
  const types = {
    "index.html": "text/html; charset=utf-8",
    "feed.xml": "application/atom+xml; charset=utf-8",
    "tags/tea/feed.xml": "application/atom+xml; charset=utf-8",
    "rss.xml": "application/rss+xml; charset=utf-8",
    "feed.json": "application/feed+json",
    "sitemap.xml": "application/xml",
    "site.css": "text/css; charset=utf-8",
    "site.js": "text/javascript; charset=utf-8",
    "serif.woff2": "font/woff2",
    "search.wasm": "application/wasm",
    "PHOTO.JPG": "image/jpeg",
    "no-extension": "application/octet-stream",
    html: "application/octet-stream",
  };
  const { get } = site(t, Object.fromEntries(Object.keys(types).map((name) => [name, "x"])));
  for (const [name, type] of Object.entries(types)) {
    assert.equal((await get(`/${name}`)).headers.get("content-type"), type, name);
  }
});

test("lets caches keep hashed assets, and nothing else unchecked", async (t) => {
  const { get } = site(t, { "assets/site.1f2e.css": "a{}" });
  const caching = async (path) => (await get(path)).headers.get("cache-control");
  assert.equal(await caching("/assets/site.1f2e.css"), "public, max-age=31536000, immutable");
  assert.equal(await caching("/assets/missing.css"), "no-cache");
  assert.equal(await caching("/"), "no-cache");
});

test("an ETag outlives a rebuild of the same bytes, but not a change", async (t) => {
  const { blog, get } = site(t);
  const etag = (await get("/")).headers.get("etag");
  utimesSync(join(blog.root, "dist/index.html"), 1000, 1000);
  for (const tags of [etag, `W/${etag}`, `"other", ${etag}`, "*"]) {
    const response = await assertAnswer(get("/", { "if-none-match": tags }), 304, "");
    assert.equal(response.headers.get("etag"), etag);
  }
  blog.write("dist/index.html", "HOME");
  await assertAnswer(get("/", { "if-none-match": etag }), 200, "HOME");
});

test("honours If-Modified-Since only without an ETag, and sees an older build as a change", async (t) => {
  const { blog, get } = site(t);
  const since = { "if-modified-since": (await get("/")).headers.get("last-modified") };
  await assertAnswer(get("/", since), 304, "");
  await assertAnswer(get("/", { ...since, "if-none-match": '"other"' }), 200, "home");
  utimesSync(join(blog.root, "dist/index.html"), 1000, 1000);
  await assertAnswer(get("/", since), 200, "home");
});

test("serves ranges", async (t) => {
  const { get } = site(t);
  const whole = [200, "0123456789", null];
  for (const [range, [status, body, contentRange]] of Object.entries({
    "bytes=2-4": [206, "234", "bytes 2-4/10"],
    "bytes=8-": [206, "89", "bytes 8-9/10"],
    "bytes=-3": [206, "789", "bytes 7-9/10"],
    "bytes=8-99": [206, "89", "bytes 8-9/10"],
    "bytes=10-": [416, "", "bytes */10"],
    "bytes=-99": whole,
    "bytes=0-1,5-6": whole,
    "bytes=tea": whole,
    "pages=1-2": whole,
  })) {
    const response = await assertAnswer(get("/posts/tea/", { range }), status, body);
    assert.equal(response.headers.get("content-range"), contentRange, range);
  }
});

test("does not resume a download of a file that has changed", async (t) => {
  const { blog, get } = site(t);
  const resume = { range: "bytes=2-", "if-range": (await get("/")).headers.get("etag") };
  await assertAnswer(get("/", resume), 206, "me");
  blog.write("dist/index.html", "HOME");
  await assertAnswer(get("/", resume), 200, "HOME");
});

test("streams a large file, whole or in part", async (t) => {
  const { get } = site(t, { "talk.mp4": LARGE });
  const whole = await get("/talk.mp4");
  assert.ok(LARGE.equals(await whole.bytes()));
  const part = await get("/talk.mp4", { range: "bytes=1000000-" });
  assert.ok(LARGE.subarray(1000000).equals(await part.bytes()));
  await assertAnswer(get("/talk.mp4", { "if-none-match": whole.headers.get("etag") }), 304, "");
});

test("leaves no file open", { skip: !existsSync("/dev/fd") }, async (t) => {
  const { get } = site(t, { "talk.mp4": LARGE });
  const before = readdirSync("/dev/fd").length;
  for (let round = 0; round < 20; round++) {
    for (const path of ["/", "/posts/tea", "/missing"]) await get(path);
    await get("/talk.mp4", {}, "HEAD");
    await get("/talk.mp4", { range: "bytes=99999999-" });
    await (await get("/talk.mp4")).body.cancel();
  }
  // A cancelled stream closes its file a moment later.
  await waitFor("every file to be closed", () => readdirSync("/dev/fd").length <= before);
});

test("HEAD gives the headers of GET, and other methods are refused", async (t) => {
  const { get } = site(t);
  const head = await assertAnswer(get("/posts/tea/", {}, "HEAD"), 200, "");
  assert.deepEqual([...head.headers], [...(await get("/posts/tea/")).headers]);
  assert.equal(head.headers.get("content-length"), "10");
  const post = await get("/", {}, "POST");
  assert.deepEqual([post.status, post.headers.get("allow")], [405, "GET, HEAD"]);
});

test("adds a folder's trailing slash, keeping the query", async (t) => {
  const response = await site(t).get("/posts/tea?from=feed");
  assert.deepEqual([response.status, response.headers.get("location")], [301, "/posts/tea/?from=feed"]);
});

test("finds names in any script, however they are escaped", async (t) => {
  const { get } = site(t, { "чай/index.html": "tea", "c#/index.html": "sharp", "100% a+b.txt": "sum" });
  await assertAnswer(get("/чай/"), 200, "tea");
  await assertAnswer(get("/%d1%87%d0%b0%d0%b9/"), 200, "tea");
  await assertAnswer(get("/c%23/"), 200, "sharp");
  await assertAnswer(get("/100%25%20a+b.txt"), 200, "sum");
  assert.equal((await get("/чай")).headers.get("location"), "/%D1%87%D0%B0%D0%B9/");
});

test("answers what is missing with the 404 page, or without it if there is none", async (t) => {
  const { blog, get } = site(t);
  for (const path of ["/missing", "/posts/", "/posts", "/index.html/", `/${"x".repeat(300)}`, "/%E0%A4%A"]) {
    await assertAnswer(get(path, { range: "bytes=0-1", "if-none-match": "*" }), 404, "lost");
  }
  blog.remove("dist/404.html");
  await assertAnswer(get("/missing"), 404, "Not found.\n");
});

test("serves a site under a path, and nothing beside it", async (t) => {
  const { get } = site(t, {}, "/my%20notes/");
  await assertAnswer(get("/my%20notes/"), 200, "home");
  await assertAnswer(get("/my%20notes/posts/tea/"), 200, "0123456789");
  assert.equal((await get("/my%20notes")).headers.get("location"), "/my%20notes/");
  assert.equal((await get("/my%20notes/posts/tea")).headers.get("location"), "/my%20notes/posts/tea/");
  for (const path of ["/", "/posts/tea/", "/my%20notesindex.html"])
    await assertAnswer(get(path), 404, "lost");
});

test("waits out the instant in which a build swaps the folder", async (t) => {
  const { blog, get } = site(t);
  blog.rename("dist", "next");
  const pending = get("/");
  setTimeout(() => blog.rename("next", "dist"), 10);
  await assertAnswer(pending, 200, "home");
});

test("answers 503, never 404, while there is no folder", async (t) => {
  const { blog, get } = site(t);
  blog.remove("dist");
  const response = await get("/posts/tea/");
  assert.deepEqual([response.status, response.headers.get("retry-after")], [503, "5"]);
});

test("no request leaves the folder or redirects off the site", async (t) => {
  const { blog, app } = site(t, { "elsewhere.example/index.html": "a folder like a host" });
  blog.write("data/key.txt", "private");
  blog.write("dist-old/key.txt", "private");
  symlinkSync("../data/key.txt", join(blog.root, "dist/file-link"));
  symlinkSync("../dist-old", join(blog.root, "dist/folder-link"));
  symlinkSync("index.html", join(blog.root, "dist/inner-link.html"));
  symlinkSync("loop", join(blog.root, "dist/loop"));
  const listener = await listen(app.fetch, { host: "127.0.0.1", port: 0 });
  t.after(listener.close);
  const get = (path) => rawRequest(listener.address.port, path);

  assert.equal((await get("/inner-link.html")).body, "home");
  for (const path of [
    "/../data/key.txt",
    "/posts/../../data/key.txt",
    "/%2e%2e/data/key.txt",
    "/..%2fdata%2fkey.txt",
    "/%252e%252e/data/key.txt",
    "/..%5cdata%5ckey.txt",
    "/..\\data\\key.txt",
    "/index.html%00.txt",
    `/${blog.root}/data/key.txt`,
    "/file-link",
    "/folder-link/key.txt",
    "/loop",
    "//elsewhere.example",
    "/.//elsewhere.example",
    "/\\elsewhere.example",
    "/%2felsewhere.example",
  ]) {
    const { status } = await get(path);
    assert.ok(status === 404 || status === 400, `${path} answered ${status}`);
  }
});
