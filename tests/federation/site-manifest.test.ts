import assert from "node:assert/strict";
import { test } from "node:test";
import { createTransport } from "../../src/federation/network/transport.ts";
import { followSite, pollInterval } from "../../src/federation/publishing/follow-site.ts";
import { manifestPoller } from "../../src/federation/publishing/site-manifest.ts";
import { waitFor } from "../support/wait.ts";
import { configWith, scriptedServer } from "./support/stored.ts";

const profile = { hash: "", name: "", summary: "", fields: [] };
const manifestOf = (builtAt) =>
  JSON.stringify({ version: 1, builtAt, siteUrl: "", profile, posts: [], redirects: {} });
const [FIRST, SECOND] = ["2026-01-01T00:00:00.000Z", "2026-01-02T00:00:00.000Z"];

/** A host that gives these headers, and answers 304 to any condition while `trusting`. */
async function polling(t, headers) {
  const host = { body: manifestOf(FIRST), trusting: true, conditions: [] };
  const server = await scriptedServer(t, ({ headers: asked }) => {
    const condition = asked["if-none-match"] ?? asked["if-modified-since"];
    host.conditions.push(condition);
    return condition && host.trusting ? [304] : [200, headers, host.body];
  });
  const transport = createTransport(configWith());
  t.after(transport.close);
  return { host, poll: manifestPoller(`${server.origin}/`, transport.download) };
}

const LONG_AGO = new Date(0).toUTCString();

for (const [name, headers, condition] of [
  ["its ETag", { etag: '"a"', "last-modified": LONG_AGO }, '"a"'],
  ["its date, where there is no ETag", { "last-modified": LONG_AGO }, LONG_AGO],
  [
    "no condition, if it dates from the same second",
    { "last-modified": LONG_AGO, date: LONG_AGO },
    undefined,
  ],
  ["no condition, where the host gives none", {}, undefined],
]) {
  test(`the manifest is asked for with ${name}`, async (t) => {
    const { host, poll } = await polling(t, headers);
    const manifest = await poll();
    assert.equal(await poll(), manifest);
    assert.deepEqual(host.conditions, [undefined, condition]);
    Object.assign(host, { body: manifestOf(SECOND), trusting: false });
    assert.equal((await poll()).builtAt, SECOND);
  });
}

test("a cut manifest's ETag does not hide the whole one", async (t) => {
  const { host, poll } = await polling(t, { etag: '"a"' });
  host.body = host.body.slice(0, 30);
  assert.match(await poll(), /cannot be read/);
  host.body = manifestOf(FIRST);
  assert.equal((await poll()).builtAt, FIRST);
});

test("a host whose ETag never changes cannot hide a build for long", async (t) => {
  const { host, poll } = await polling(t, { etag: '"a"' });
  await poll();
  host.body = manifestOf(SECOND);
  for (let polls = 0; polls < 20; polls++) await poll();
  assert.equal((await poll()).builtAt, SECOND);
});

test("a public host is polled every 5 to 30 seconds", () => {
  const intervalFor = (settleSeconds) =>
    pollInterval(configWith({ settleSeconds }, { url: "https://blog.example" }));
  assert.deepEqual([0, 20, 60, 600].map(intervalFor), [5000, 10_000, 30_000, 30_000]);
});

test("the site is read once more before a change settles", async (t) => {
  let looks = 0;
  const following = followSite(3_600_000, async () => (looks++ === 0 ? [Date.now() + 3500] : []));
  t.after(following.stop);
  await waitFor("a second look, long before the pause is over", () => looks === 2);
});
