import "../support/loopback-only.ts";
import assert from "node:assert/strict";
import { createServer } from "node:http";
import { test } from "node:test";
import { checkBlog } from "../../src/check/check.ts";
import { addressToCheck } from "../../src/check/external.ts";
import { createProbe } from "../../src/check/probe.ts";
import { SILENT } from "../../src/common/progress.ts";
import { foldersOf } from "../../src/config/folders.ts";
import { makeBlog } from "../support/blog.ts";
import { config, post } from "../support/build.ts";
import { listenOnLoopback } from "../support/http.ts";

const BRISK = { pauseMs: 0, timeoutMs: 20_000, maxRetryAfterMs: 2000 };

/** A site whose paths say how it answers. */
async function site(t) {
  const seen = { requests: [], agents: new Set(), mostAtOnce: 0 };
  let open = 0;
  let busyUntil: number | undefined;
  const server = createServer(({ method, url, headers }, response) => {
    seen.requests.push(`${method} ${url}`);
    seen.agents.add(headers["user-agent"]);
    seen.mostAtOnce = Math.max(seen.mostAtOnce, ++open);
    if (url === "/silent") return;
    if (url === "/busy") busyUntil ??= Date.now() + 900;
    const [status, more] = {
      "/no-head": [method === "HEAD" ? 404 : 200],
      "/moved": [301, { Location: "/200" }],
      "/moved-away": [302, { Location: "/404" }],
      "/loop": [302, { Location: "/loop" }],
      "/busy": Date.now() < busyUntil ? [429, { "Retry-After": "1" }] : [200],
      "/go-away": [429, { "Retry-After": "3600" }],
    }[url] ?? [Number(url.slice(1))];
    setTimeout(() => {
      open--;
      response.writeHead(status, more).end();
    }, 5);
  });
  return { seen, ...(await listenOnLoopback(t, server)) };
}

test("only a link that is gone counts as dead, and a host gets one request at a time", async (t) => {
  const { origin, seen } = await site(t);
  const probe = createProbe(BRISK);
  const expected = {
    200: "alive",
    "no-head": "alive",
    moved: "alive",
    busy: "alive",
    404: "dead",
    410: "dead",
    "moved-away": "dead",
    401: "refused",
    403: "refused",
    500: "unsure",
    loop: "unsure",
  };
  const found = await Promise.all(
    Object.keys(expected).map(async (path) => [path, (await probe(`${origin}/${path}`)).state]),
  );
  assert.deepEqual(Object.fromEntries(found), expected);
  assert.equal(seen.mostAtOnce, 1);
  assert.ok(!seen.requests.includes("GET /200"));
  assert.match([...seen.agents].join(), /^Postrider\/\S+ \(link check\)$/);
});

test("a host that asks for a long rest is left alone", async (t) => {
  const { origin, seen } = await site(t);
  const probe = createProbe(BRISK);
  for (const path of ["go-away", "200"]) assert.equal((await probe(`${origin}/${path}`)).state, "refused");
  assert.deepEqual(seen.requests, ["HEAD /go-away"]);
});

test("a host that never answers is in doubt", async (t) => {
  const { origin } = await site(t);
  const verdict = await createProbe({ ...BRISK, timeoutMs: 50 })(`${origin}/silent`);
  assert.deepEqual(verdict, { state: "unsure", reason: "it did not answer in time" });
});

test("examples, other schemes and addresses with a password are not checked", () => {
  const skipped = [
    "https://www.example.com/",
    "https://blog.example/",
    "mailto:a@b.example",
    "http://a:b@localhost/",
    "/a/",
  ];
  assert.deepEqual(skipped.filter(addressToCheck), []);
});

test("check asks only with --external, once for each address, and remembers the living", async (t) => {
  const { origin, seen } = await site(t);
  const blog = makeBlog(t, {
    "postrider.config.mjs": config({}),
    ".cache/links.json": "{cut sho",
    "content/posts/a.md": post(
      {},
      `[a](${origin}/200#x) ${origin}/200 \`${origin}/500\`\n<a href="${origin}/404">b</a>`,
    ),
  });
  const job = { folders: foldersOf(blog.root), useCache: true, progress: SILENT };
  assert.equal((await checkBlog(job, {})).ok, true);
  const { ok, diagnostics } = await checkBlog(job, { external: true });
  assert.deepEqual(
    [ok, diagnostics.map(({ line, cause }) => `${line} ${cause}`)],
    [false, [`6 ${origin}/404 is dead: it answers 404`]],
  );
  assert.deepEqual(seen.requests.splice(0), ["HEAD /200", "HEAD /404", "GET /404"]);
  assert.equal((await checkBlog(job, { external: true })).external.cached, 1);
  assert.deepEqual(seen.requests, ["HEAD /404", "GET /404"]);
});
