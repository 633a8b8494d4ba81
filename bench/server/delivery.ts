import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import type { Keys } from "../../src/federation/store/settings.ts";
import { type Blog, makeBlog } from "./blog.ts";
import { type Inboxes, openInboxes } from "./inboxes.ts";

type Run = { seconds: number; megabytes: number };

export type DeliveryTimes = { bare: Pick<Run, "seconds">; usual: Run; hanging: Run };

async function timeBare(inboxes: Inboxes, { publicPem, privatePem }: Keys, body: string): Promise<number> {
  const round = inboxes.expect(publicPem);
  const child = spawn(process.execPath, [`${import.meta.dirname}/bare-sender.ts`], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  child.stdin.end(JSON.stringify({ urls: inboxes.urls, body, privatePem }));
  const [{ endedAt }, startedAt] = await Promise.all([round, text(child.stdout)]);
  return (endedAt - Number(startedAt)) / 1000;
}

/** From the start of the transaction that queues the post, in a new process, to the last answer. */
async function timePost(
  blog: Blog,
  inboxes: Inboxes,
  name: string,
  hangs = (_: number): boolean => false,
): Promise<Run & { body: string; keys: Keys }> {
  const { settings, ledger, queue } = blog.store;
  await using server = await blog.serve();
  const keys = (await settings.get("keys")) as Keys;
  const [{ endedAt, body }] = await Promise.all([inboxes.expect(keys.publicPem, hangs), blog.addPost(name)]);
  const { type, object } = JSON.parse(body);
  assert.deepEqual([type, object.name], ["Create", name]);

  const hanging = inboxes.urls.filter((_, index) => hangs(index)).length;
  const waiting = async (): Promise<number> => (await queue.due(Number.MAX_SAFE_INTEGER, hanging + 1)).length;
  for (let tries = 0; tries < 50 && (await waiting()) > hanging; tries++) await sleep(100);
  assert.equal(await waiting(), hanging, "the queue does not agree with the inboxes");
  const post = await ledger.find(new URL(object.id).pathname);
  assert.ok(post?.announcedAt);
  await queue.cancel("subject", post.objectPath);
  return { seconds: (endedAt - post.announcedAt) / 1000, megabytes: server.peakMegabytes(), body, keys };
}

export async function measureDelivery(count: number): Promise<DeliveryTimes> {
  using inboxes = await openInboxes(count);
  await using blog = await makeBlog();
  await blog.store.transaction(async ({ followers }) => {
    for (const inbox of inboxes.urls) {
      const actor = new URL("/actor", inbox).href;
      const names = { handle: `@reader@${new URL(inbox).host}`, name: "Reader", followId: `${actor}#follow` };
      await followers.save({ actor, inbox, sharedInbox: inbox, publicKeys: [], followedAt: 0, ...names });
    }
  });
  const usual = await timePost(blog, inboxes, "usual");
  const bare = await timeBare(inboxes, usual.keys, usual.body);
  const hanging = await timePost(blog, inboxes, "hanging", (index) => index % 10 === 0);
  return { bare: { seconds: bare }, usual, hanging };
}
