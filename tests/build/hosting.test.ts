import assert from "node:assert/strict";
import { test } from "node:test";
import { redirectsFile } from "../../src/build/emit/hosting/redirects-file.ts";
import { built, config, post } from "../support/build.ts";

const origin = "https://ap.blog.example";
const WEBFINGER = "dist/.well-known/webfinger";

const split = (t, files = {}, { url = "https://blog.example", handleHost = undefined, fails = false } = {}) =>
  built(
    t,
    {
      "postrider.config.mjs": config({ url, federation: { origin, handleHost } }),
      "content/posts/tea.md": post({ aliases: ["/thé vert/", "/old.html"] }),
      ...files,
    },
    { fails },
  );

test("a build for a static host has what the host needs", async (t) => {
  const blog = await split(t);
  const { subject, links } = JSON.parse(blog.read(WEBFINGER));
  assert.deepEqual([subject, links[0].href], ["acct:blog@blog.example", `${origin}/ap/actor`]);
  assert.ok(blog.exists("dist/.nojekyll"));
  assert.match(
    blog.read("dist/_headers"),
    /^\/\.well-known\/webfinger\n {2}Content-Type: application\/jrd\+json$/m,
  );
  assert.match(blog.read("dist/_headers"), /^\/assets\/\*\n.*immutable$/m);
  assert.equal(
    blog.read("dist/_redirects"),
    "/th%C3%A9%20vert/ /posts/tea/ 301\n/old.html /posts/tea/ 301\n",
  );
  await blog.run(["build"], { NETLIFY: "true" });
  assert.match(blog.read("dist/_redirects"), /^\/old\.html \/posts\/tea\/ 301!$/m);
});

test("the author's own rules are kept, and win", async (t) => {
  const blog = await split(t, {
    "public/_redirects": Buffer.from("\ufeff/old.html /elsewhere/ 302\r\n/* /404.html 404", "utf16le"),
    "public/_headers": "\ufeff/*\r\n  cache-control: max-age=60\r\n/.well-known/webfinger\r\n  X-Mine: 1\r\n",
    "public/.nojekyll": "",
  });
  assert.equal(
    blog.read("dist/_redirects"),
    "/th%C3%A9%20vert/ /posts/tea/ 301\n/old.html /elsewhere/ 302\n/* /404.html 404\n",
  );
  assert.deepEqual(blog.read("dist/_headers").trimEnd().split("\n"), [
    "/*",
    "  cache-control: max-age=60",
    "/.well-known/webfinger",
    "  Content-Type: application/jrd+json",
    "  Access-Control-Allow-Origin: *",
    "  X-Mine: 1",
  ]);
});

test("under a path, rules carry the path, and the author's assets are not cached for ever", async (t) => {
  const blog = await split(t, { "public/assets/logo.txt": "" }, { url: "https://blog.example/notes" });
  assert.match(blog.read("dist/_redirects"), /^\/notes\/old\.html \/notes\/posts\/tea\/ 301$/m);
  assert.equal(blog.read("dist/_headers"), "/notes/federation/manifest.json\n  Cache-Control: no-cache\n");
  assert.equal(blog.exists(WEBFINGER), false);
});

test("the author's own WebFinger file stands only if the handle is on the server's host", async (t) => {
  const files = { "public/.well-known/webfinger": "{}" };
  assert.equal((await split(t, files, { handleHost: "server" })).read(WEBFINGER), "{}");
  assert.match(
    (await split(t, files, { fails: true })).problems()[0],
    /belongs to the account's WebFinger file/,
  );
});

test("redirects keep within the hosts' limits and syntax", () => {
  const odd = ["/a:b/", "/a*/", `/${"a".repeat(999)}/`, "/to.html"].map((from) => ({ from, to: "/to/" }));
  const many = Array.from({ length: 2100 }, (_, index) => ({ from: `/${index}/`, to: "/to/" }));
  const lines = redirectsFile([...odd, ...many], ["# Mine", "/mine /yours"], false);
  assert.deepEqual([lines[0], lines.length, lines.at(-1)], ["/0/ /to/ 301", 2001, "/mine /yours"]);
});
