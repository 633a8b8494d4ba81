// The home page's worst waits while a post with 5,000 replies is read and liked, against its usual ones.

import assert from "node:assert/strict";
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { Agent, type IncomingMessage, request } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { signedHeaders } from "../../src/federation/network/signing.ts";
import type { Store } from "../../src/federation/store/store.ts";
import { ACTIVITY_STREAMS, PATHS } from "../../src/federation/vocabulary.ts";
import { firstObjectPath } from "../../src/manifest/ids.ts";
import { makeBlog, ORIGIN } from "./blog.ts";
import { addReader, addReply } from "./readers.ts";

const REPLIES = 5000;
const WRITERS = 500;
const SECONDS = 8;
/** Each by a new account, so that every one changes the thread. */
const LIKES_PER_SECOND = 10;
const THREADS_PER_SECOND = 20;
/** At a fixed rate, whatever the answers take: a loop that waits for each would not notice a stall. */
const HOME_PAGES_PER_SECOND = 200;
/** Likes that come before any time is taken. */
const WARM_UP = 20;
const HEAP = "--max-old-space-size=160";

/** 99th percentiles, in milliseconds. */
export type Waits = { usual: number; busy: number; megabytes: number };

const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
const actorAt = (index: number): string => `http://localhost/users/${index}`;

function fill(store: Store, post: string): Promise<void> {
  const pem = String(publicKey.export({ type: "spki", format: "pem" }));
  const html = `<p>${"Well said, and worth a second reading. ".repeat(6)}<a href="http://localhost/">A link</a></p>`;
  return store.transaction(async (records) => {
    for (let index = 0; index < WRITERS + SECONDS * LIKES_PER_SECOND; index++)
      await addReader(records, actorAt(index), pem);
    for (let index = 0; index < REPLIES; index++) {
      const inReplyTo = index % 4 ? `http://localhost/notes/${index - 1}` : post;
      await addReply(
        records,
        { id: `http://localhost/notes/${index}`, actor: actorAt(index % WRITERS), post, inReplyTo },
        html,
      );
    }
  });
}

/** Starts `work` at an even pace, and gives how long each took from its start. */
async function paced(
  perSecond: number,
  seconds: number,
  work: (index: number) => Promise<unknown>,
): Promise<number[]> {
  const start = performance.now();
  const times: Promise<number>[] = [];
  for (let index = 0; index < perSecond * seconds; index++) {
    await sleep(Math.max(0, start + (index * 1000) / perSecond - performance.now()));
    const begun = performance.now();
    times.push(work(index).then(() => performance.now() - begun));
  }
  return Promise.all(times);
}

const percentile99 = (times: number[]): number =>
  times.sort((a, b) => a - b)[Math.floor(times.length * 0.99)] ?? Number.NaN;

export async function measureThread(): Promise<Waits> {
  await using blog = await makeBlog();
  await blog.addPost("busy");
  const post = firstObjectPath("posts/busy.md");
  await fill(blog.store, post);
  await using server = await blog.serve(HEAP);
  const agent = new Agent({ keepAlive: true });

  async function ask(
    path: string,
    status = 200,
    headers: Record<string, string> = {},
    body?: Uint8Array,
  ): Promise<string> {
    const outgoing = request(server.origin + path, { agent, headers, method: body ? "POST" : "GET" }).end(
      body,
    );
    const [response] = (await once(outgoing, "response")) as [IncomingMessage];
    assert.equal(response.statusCode, status, path);
    return text(response);
  }
  async function like(index: number): Promise<void> {
    const actor = actorAt(index);
    const activity = {
      "@context": ACTIVITY_STREAMS,
      id: `${actor}#like`,
      type: "Like",
      actor,
      object: ORIGIN + post,
    };
    const body = Buffer.from(JSON.stringify(activity));
    await ask(
      PATHS.sharedInbox,
      202,
      await signedHeaders(new URL(ORIGIN + PATHS.sharedInbox), body, { id: `${actor}#key`, privateKey }),
      body,
    );
  }
  const homePages = (seconds: number): Promise<number[]> =>
    paced(HOME_PAGES_PER_SECOND, seconds, () => ask("/"));

  await ask(PATHS.snapshot);
  await Promise.all([homePages(2), paced(WARM_UP / 2, 2, like)]);
  await sleep(1000);
  const usual = await homePages(SECONDS);
  const [busy] = await Promise.all([
    homePages(SECONDS),
    paced(LIKES_PER_SECOND, SECONDS, (index) => like(WRITERS + index)),
    paced(THREADS_PER_SECOND, SECONDS, (index) => ask(`${post}/thread?x=${index}`)),
  ]);
  assert.match(
    await ask(`${post}/thread`),
    new RegExp(`Replies: 5,?000.*Likes: ${WARM_UP + SECONDS * LIKES_PER_SECOND}`),
  );
  agent.destroy();
  return { usual: percentile99(usual), busy: percentile99(busy), megabytes: server.peakMegabytes() };
}
