import assert from "node:assert/strict";
import { createServer } from "node:http";
import { test } from "node:test";
import sharp from "sharp";
import { fetchPictures } from "../../src/federation/media/fetcher.ts";
import { createTransport } from "../../src/federation/network/transport.ts";
import { mediaResponse } from "../../src/federation/routes/media.ts";
import { DAY } from "../../src/federation/time.ts";
import { listenOnLoopback } from "../support/http.ts";
import { picture, startPictureHost } from "../support/pictures.ts";
import { storedReply } from "./support/rows.ts";
import { storedBlog } from "./support/stored.ts";

async function fetching(t, files, federation = {}) {
  const { store, config } = await storedBlog(t, federation);
  const host = await startPictureHost(t, files);
  const transport = createTransport(config);
  t.after(transport.close);
  return {
    store,
    host,
    at: (path, kind = "attachment") => ({ url: host.origin + path, kind }),
    run: (days = 0) => fetchPictures(store, transport.download, Date.now() + days * DAY),
    copyOf: async (wanted) => (await store.media.copiesOf([wanted]))(wanted),
  };
}

test("a picture becomes a small upright WebP with no metadata, served for ever", async (t) => {
  const photo = picture(2000, 1000)
    .withExif({ IFD0: { Copyright: "Alice" } })
    .withMetadata({ orientation: 6 });
  const { store, at, run, copyOf } = await fetching(t, { "/a": await photo.jpeg().toBuffer() });
  const kinds = ["attachment", "avatar", "emoji"].map((kind) => at("/a", kind));
  await store.replies.save(storedReply({ id: "reply", actor: "ann", post: "/ap/posts/a" }));
  await store.media.want("reply", kinds);
  assert.equal(await copyOf(kinds[0]), undefined);
  const stamp = await store.settings.get("conversationStamp");
  await run();
  assert.notEqual(await store.settings.get("conversationStamp"), stamp);

  const copies = await Promise.all(kinds.map(copyOf));
  assert.deepEqual(
    copies.map(({ width, height }) => `${width}x${height}`),
    ["320x640", "96x96", "32x64"],
  );
  const response = await mediaResponse(copies[0].file, store);
  assert.match(response.headers.get("cache-control"), /immutable/);
  const { format, width, exif, icc } = await sharp(await response.bytes()).metadata();
  assert.deepEqual([format, width, exif, icc], ["webp", 320, undefined, undefined]);
});

test("each common format is taken", async (t) => {
  const formats = ["png", "gif", "webp", "avif"];
  const { store, host, at, run, copyOf } = await fetching(t, {});
  for (const format of formats) host.files[`/${format}`] = await picture(20, 10).toFormat(format).toBuffer();
  await store.media.want(
    "reply",
    formats.map((format) => at(`/${format}`)),
  );
  await run();
  for (const format of formats) assert.equal((await copyOf(at(`/${format}`)))?.width, 20, format);
});

test("what is past a limit or no plain picture is asked for once, and left out", async (t) => {
  const png = await picture(200, 200).png().toBuffer();
  const files = {
    "/svg": '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
    "/tiff": await picture(9, 9).tiff().toBuffer(),
    "/page": "<!DOCTYPE html>",
    "/cut": png.subarray(0, 100),
    "/bytes": Buffer.concat([png, Buffer.alloc(2 ** 21)]),
    "/pixels": await picture(6000, 6000).png({ compressionLevel: 3 }).toBuffer(),
  };
  assert.ok(files["/pixels"].length < 2 ** 21);
  const { store, host, at, run, copyOf } = await fetching(t, files);
  const wanted = [
    ...Object.keys(files).map((path) => at(path, "emoji")),
    { url: "no address", kind: "emoji" },
  ];
  await store.media.want("reply", wanted);
  await run();
  await run(9);
  assert.deepEqual(host.asked.sort(), Object.keys(files).sort());
  for (const one of wanted) assert.equal(await copyOf(one), undefined, one.url);
});

test("a private address is not asked unless the config allows it", async (t) => {
  const { store, host, at, run } = await fetching(t, {}, { allowPrivateAddresses: false });
  await store.media.want("reply", [at("/a")]);
  await run();
  assert.deepEqual([host.asked, await store.media.due(Date.now() + 9 * DAY, 9)], [[], []]);
});

test("a failure is tried four times in all", async (t) => {
  const { store, host, at, run, copyOf } = await fetching(t, {});
  await store.media.want("reply", [at("/late"), at("/never")]);
  await run();
  await run();
  assert.equal(host.asked.length, 2);
  host.files["/late"] = await picture(9, 9).png().toBuffer();
  for (const days of [2, 4, 6, 8, 10]) await run(days);
  assert.ok(await copyOf(at("/late")));
  assert.equal(host.asked.filter((path) => path === "/never").length, 4);
});

test("a picture is fetched once, and kept while anybody needs it", async (t) => {
  const { store, host, at, run, copyOf } = await fetching(t, { "/a": await picture(9, 9).png().toBuffer() });
  await store.media.want("first", [at("/a"), at("/a")]);
  await run();
  await store.media.want("second", [at("/a")]);
  await store.media.want("first", []);
  await run();
  const { file } = await copyOf(at("/a"));
  assert.deepEqual(host.asked, ["/a"]);
  await store.media.want("second", [at("/b")]);
  assert.equal((await mediaResponse(file, store)).status, 404);
});

test("a host that never ends its answer is broken off", async (t) => {
  const { config } = await storedBlog(t);
  const { origin } = await listenOnLoopback(
    t,
    createServer((_, response) => response.write("GIF89a")),
  );
  const transport = createTransport(config);
  t.after(transport.close);
  const download = transport.download(new URL(origin), { accept: "image/gif", maxBytes: 99, timeout: 50 });
  await assert.rejects(download, /timed out|aborted/);
});

test("of two workers that find a picture due, one fetches it", async (t) => {
  const { store, host, at, run, copyOf } = await fetching(t, { "/a": await picture(8, 8).png().toBuffer() });
  await store.media.want("reply", [at("/a")]);
  await Promise.all([run(), run()]);
  assert.ok(await copyOf(at("/a")));
  assert.deepEqual(host.asked, ["/a"]);
});
