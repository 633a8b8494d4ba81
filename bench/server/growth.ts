// What grows with the conversation must cost in proportion, or nothing.

import assert from "node:assert/strict";
import { firstObjectPath } from "../../src/manifest/ids.ts";
import { median } from "../statistics.ts";
import { makeBlog } from "./blog.ts";
import { addReader, addReply } from "./readers.ts";

const POSTS = 200;
const COMMENTS = 10_000;
const EDITS = 5;

/** The seconds that it takes to block a server with so many followers. */
export async function measureBlocking(followers: number): Promise<number> {
  await using blog = await makeBlog();
  await blog.store.transaction(async (records) => {
    for (let index = 0; index < followers; index++) {
      const actor = `http://localhost/users/${index}`;
      const inboxes = { inbox: `${actor}/inbox`, sharedInbox: "http://localhost/inbox" };
      await records.followers.save({
        actor,
        handle: `@${index}@localhost`,
        name: "",
        ...inboxes,
        publicKeys: [],
        followId: actor,
        followedAt: 0,
      });
    }
  });
  const seconds = await blog.time("block", "localhost", "--confirm");
  assert.equal(await blog.store.followers.count(), 0);
  return seconds;
}

/** The seconds of a build after one edit, before and after the other posts have got their comments. */
export async function measureEditBesideComments(): Promise<{ without: number; with: number }> {
  await using blog = await makeBlog();
  for (let index = 0; index <= POSTS; index++) blog.write(`p${index}`);
  async function edits(): Promise<number> {
    for (const command of ["build", "publish", "pull", "build"]) await blog.time(command);
    const times: number[] = [];
    while (times.length < EDITS) {
      blog.write(`p${POSTS}`, `Edit ${performance.now()}.`);
      times.push(await blog.time("build"));
    }
    return median(times);
  }
  const without = await edits();
  await blog.store.transaction(async (records) => {
    const actor = "http://localhost/users/reader";
    await addReader(records, actor);
    for (let index = 0; index < COMMENTS; index++) {
      const post = firstObjectPath(`posts/p${index % POSTS}.md`);
      await addReply(
        records,
        { id: `${actor}/${index}`, actor, post, inReplyTo: post },
        `<p>${"Well said. ".repeat(20)}${index}</p>`,
      );
    }
  });
  return { without, with: await edits() };
}
