import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import { get, type IncomingMessage } from "node:http";
import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import type { Store } from "../../src/federation/store/store.ts";
import { makeBlog, startServer } from "./blog.ts";
import { addReader, addReply } from "./readers.ts";

const REPLIES = 50;
const LIKES = 200;

type Fields = Record<string, string>;

const AS_BROWSER: Fields = {
  Accept: "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
  "Accept-Encoding": "gzip, deflate, br, zstd",
};

const AS_MASTODON: Fields = {
  Accept: "application/activity+json, application/ld+json",
  "Accept-Encoding": "gzip",
  Date: new Date().toUTCString(),
  // Mastodon signs every fetch. A public object is served without a look at the signature.
  Signature: `keyId="http://localhost/actor#main-key",headers="(request-target) host date",signature="${"A".repeat(344)}"`,
};

/** Requests a second. */
export type Rates = { ours: number; bare: number };

function addConversation(store: Store, post: string): Promise<void> {
  return store.transaction(async (records) => {
    for (let index = 0; index < LIKES; index++) {
      const actor = `http://localhost/users/${index}`;
      await addReader(records, actor);
      await records.reactions.add({ actor, activity: `${actor}#like`, post, kind: "like" });
      if (index < REPLIES)
        await addReply(records, { id: `${actor}/reply`, actor, post, inReplyTo: post }, "<p>Well said.</p>");
    }
  });
}

async function fetchRaw(url: string, headers: Fields): Promise<{ fields: Fields; body: Buffer }> {
  const [response] = (await once(get(url, { headers, agent: false }), "response")) as [IncomingMessage];
  assert.equal(response.statusCode, 200);
  const { date: _, connection: __, ...fields } = response.headers;
  return { fields: fields as Fields, body: await buffer(response) };
}

async function load(url: string, headers: Fields, bytes: number, seconds: number): Promise<number> {
  const flags = Object.entries(headers).flatMap(([name, value]) => ["-H", `${name}: ${value}`]);
  const timed = ["-c", 'TIMEFORMAT=%P; time wrk "$@"', "wrk", "-t1", "-c128", `-d${seconds}s`];
  const { stdout, stderr } = await promisify(execFile)("bash", [...timed, ...flags, url]);
  assert.doesNotMatch(stdout, /Non-2xx|Socket errors/);
  const [, count, amount, unit = ""] = /(\d+) requests in .*, ([\d.]+)([KMG])B read/.exec(stdout) ?? [];
  assert.ok(
    Number(amount) * 1024 ** ("KMG".indexOf(unit) + 1) > Number(count) * bytes,
    "bodies were missing",
  );
  assert.ok(Number.parseFloat(stderr) < 90, "wrk used a whole core, so it may have been the limit");
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)?.[1]);
}

async function compare(url: string, headers: Fields, check: (body: Buffer) => void): Promise<Rates> {
  const { fields, body } = await fetchRaw(url, headers);
  check(body);
  const script = `${import.meta.dirname}/bare-server.ts`;
  await using server = await startServer(script, JSON.stringify(fields), body.toString("base64"));
  const bareUrl = server.origin + new URL(url).pathname;
  const rates = { ours: 0, bare: 0 };
  for (const [name, target] of [
    ["ours", url],
    ["bare", bareUrl],
  ] as const) {
    await load(target, headers, body.length, 1);
    rates[name] = await load(target, headers, body.length, 3);
    assert.deepEqual((await fetchRaw(target, headers)).body, body);
  }
  return rates;
}

export async function measureLoad(): Promise<Record<"page" | "post object", Rates>> {
  await using blog = await makeBlog();
  await blog.addPost("boosted");
  await using server = await blog.serve();
  const pageUrl = `${server.origin}/posts/boosted/`;
  const { id } = JSON.parse(gunzipSync((await fetchRaw(pageUrl, AS_MASTODON)).body).toString());
  const objectPath = new URL(id).pathname;
  await addConversation(blog.store, objectPath);
  return {
    page: await compare(pageUrl, AS_BROWSER, (body) => {
      assert.match(brotliDecompressSync(body).toString(), /<title>boosted/);
    }),
    "post object": await compare(server.origin + objectPath, AS_MASTODON, (body) => {
      const { replies, likes } = JSON.parse(gunzipSync(body).toString());
      assert.deepEqual([replies.totalItems, likes.totalItems], [REPLIES, LIKES]);
    }),
  };
}
