import assert from "node:assert/strict";
import { post, startBlog } from "./live-blog.ts";
import { AS_SEARCH } from "./peer/client.ts";
import { startPeer } from "./peer/peer.ts";
import { readDocument } from "./peer/rules.ts";
import { waitFor } from "./wait.ts";

/** The object that Mastodon finds when the URL of a page is pasted into its search box. */
export async function lookUp(blog, path) {
  const response = await blog.request(path, { headers: AS_SEARCH });
  assert.equal(response.status, 200, `${path} answered ${response.status}`);
  return readDocument(response);
}

/** Waits, because a delivery can overtake the server's reading of the redirects from the same build. */
export function redirectsTo(blog, from, to) {
  return waitFor(`a 301 from ${from} to ${to}`, async () => {
    const { status, headers } = await blog.request(from);
    return status === 301 && headers.location === to;
  });
}

/** A running blog with one follower, alice, who has received the post "Sentinel" and nothing else. */
export async function startFollowedBlog(t, options = {}) {
  const blog = await startBlog(t, options);
  const peer = await startPeer(t, blog);
  const alice = await peer.follow(peer.addActor("alice"));
  let edits = 0;

  async function sendSentinel(type) {
    blog.write("content/posts/sentinel.md", post("Sentinel", {}, `Edit ${edits++}.`));
    if (!options.watch) await blog.build();
    assert.equal((await peer.next(type)).object.name, "Sentinel");
  }
  await sendSentinel("Create");

  return {
    blog,
    peer,
    alice,
    /** Builds, and gives the one activity that this sends. */
    async buildSends(type) {
      await blog.build();
      return peer.next(type);
    },
    /**
     * Builds along with an edit of the sentinel, whose Update must be all that arrives. That shows
     * that the server has acted on the build, which no wait could. A straggler fails the next `take`.
     */
    buildSendsNothing: () => sendSentinel("Update"),
  };
}
