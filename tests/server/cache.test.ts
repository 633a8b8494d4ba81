import assert from "node:assert/strict";
import { test } from "node:test";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { Hono } from "hono";
import { createCache } from "../../src/server/cache/cache.ts";
import { chooseEncoding, createCompressor } from "../../src/server/cache/compression.ts";

const TEXT = "Warm the pot. ".repeat(100);

function cached(maxSize = undefined) {
  const source = { version: "1", body: TEXT, status: 200, type: "text/html", requests: [], ready: undefined };
  const fetch = new Hono().get(
    "*",
    createCache(maxSize)(() => async () => source.version),
    async ({ req: { raw: request } }) => {
      const { body, status, type } = source;
      source.requests.push(request);
      await source.ready;
      return new Response(body, { status, headers: { "content-type": type } });
    },
  ).fetch;
  const get = (headers = {}, path = "/", method = "GET") =>
    fetch(new Request(`http://localhost${path}`, { headers, method }));
  return { source, get };
}

test("a crowd waits for one answer, which holds until the version changes", async () => {
  const { source, get } = cached();
  for (const response of await Promise.all([get(), get(), get()])) assert.equal(await response.text(), TEXT);
  source.body = "New";
  assert.equal(await (await get()).text(), TEXT);
  assert.equal(source.requests.length, 1);
  source.version = "2";
  assert.equal(await (await get()).text(), "New");
});

test("a slow answer from before a change does not replace the one from after it", async () => {
  const { source, get } = cached();
  const gate = Promise.withResolvers();
  source.ready = gate.promise;
  const slow = get();
  while (source.requests.length === 0) await new Promise(setImmediate);
  Object.assign(source, { version: "2", body: "New", ready: undefined });
  assert.equal(await (await get()).text(), "New");
  gate.resolve();
  await slow;
  assert.equal(await (await get()).text(), "New");
});

test("a failure is not kept, and a kept answer is made without the visitor's headers", async () => {
  const { source, get } = cached();
  source.status = 503;
  assert.equal((await get({ "if-none-match": "*" })).status, 503);
  source.status = 200;
  assert.equal((await get({ cookie: "session=1", authorization: "Bearer 1" })).status, 200);
  assert.deepEqual([...source.requests[1].headers.keys()], ["accept"]);
});

test("what was asked for longest ago makes room", async () => {
  const { source, get } = cached(100_000);
  source.body = "x".repeat(40_000);
  for (const path of ["/a", "/b", "/a", "/c", "/a", "/b"]) await get({}, path);
  assert.deepEqual(
    source.requests.map(({ url }) => url.at(-1)),
    ["a", "b", "c", "b"],
  );
});

test("each encoding has the same text, an ETag of its own, and the same headers for HEAD", async () => {
  const { get } = cached();
  const decoders = { identity: (bytes) => Buffer.from(bytes), br: brotliDecompressSync, gzip: gunzipSync };
  const tags = [];
  for (const [encoding, decode] of Object.entries(decoders)) {
    const asked = { "accept-encoding": encoding };
    const response = await get(asked);
    const { headers } = response;
    const bytes = await response.bytes();
    assert.equal(decode(bytes).toString(), TEXT);
    assert.deepEqual(
      [headers.get("content-encoding") ?? "identity", headers.get("vary"), headers.get("content-length")],
      [encoding, "Accept-Encoding", String(bytes.length)],
    );
    const head = await get(asked, "/", "HEAD");
    assert.deepEqual([[...head.headers], await head.text()], [[...headers], ""]);
    assert.equal((await get({ ...asked, "if-none-match": tags.join() })).status, 200);
    tags.push(headers.get("etag"));
    const again = await get({ ...asked, "if-none-match": tags.join() });
    assert.deepEqual([again.status, again.headers.get("vary")], [304, "Accept-Encoding"]);
  }
});

test("pictures and very short texts are sent as they are", async () => {
  for (const change of [{ type: "image/png" }, { body: "Short" }]) {
    const { source, get } = cached();
    Object.assign(source, change);
    const { headers } = await get({ "accept-encoding": "br, gzip" });
    assert.deepEqual([headers.get("content-encoding"), headers.get("vary")], [null, null]);
  }
});

test("the encoding follows the client's weights", () => {
  for (const [header, encoding] of Object.entries({
    "": "identity",
    "gzip, deflate, br, zstd": "br",
    GZIP: "gzip",
    "br;q=0.5, gzip": "gzip",
    "br;q=0, *": "gzip",
    "gzip;q=0": "identity",
    "gzip;q=0.5, identity": "identity",
    "deflate, ;;=": "identity",
  })) {
    assert.equal(chooseEncoding(header), encoding, header);
  }
});

test("the same bytes are compressed once", async () => {
  const compress = createCompressor();
  const content = { hash: "tea", bytes: Buffer.from(TEXT) };
  const [first, second] = await Promise.all([compress(content, "br"), compress(content, "br")]);
  assert.equal(first, second);
  assert.equal(compress(content, "br"), first);
});
