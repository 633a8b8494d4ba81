import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { startPeer } from "../support/peer/peer.ts";
import { PUBLIC } from "../support/peer/rules.ts";
import {
  boostOf,
  deleteOf,
  deliver,
  editOf,
  likeOf,
  quoteRequestOf,
  replyOf,
  undoOf,
} from "../support/peer/talk.ts";
import { startInbox } from "./support/inbox.ts";

const RUNS = 8;
const day = (number) => ({ updated: `2026-09-0${number}T00:00:00Z` });

/** Each activity with its sender, in the order in which they happened. */
function story(post, alice, bruno) {
  const root = replyOf(alice, post, "root");
  const answer = replyOf(bruno, root.object.id, "answer", { sample: "gotosocial" });
  const edit = (text, number) => ({
    ...editOf(bruno, answer.object, text, day(number)),
    id: `${answer.object.id}#Update`,
  });
  const leaf = replyOf(alice, answer.object.id, "leaf");
  const regretted = replyOf(alice, post, "regretted");
  const secret = replyOf(alice, post, "secret", { sample: "direct" });
  const [firstLike, boost] = [likeOf(alice, post), boostOf(alice, post)];
  const follow = alice.activity("mastodon-follow");
  const dropped = quoteRequestOf(alice, post);
  return [
    ...[root, leaf, regretted, deleteOf(alice, regretted.object.id), secret],
    editOf(alice, secret.object, "still secret", { to: [PUBLIC], ...day(2) }),
    ...[firstLike, undoOf(alice, firstLike), likeOf(alice, post), boost, undoOf(alice, boost)],
    ...[
      follow,
      undoOf(alice, follow),
      quoteRequestOf(alice, post),
      dropped,
      deleteOf(alice, dropped.instrument.id),
    ],
    ...[answer, edit("second", 2), edit("third", 3), replyOf(bruno, regretted.object.id, "orphan")],
    ...[deleteOf(bruno, root.object.id), likeOf(bruno, post), boostOf(bruno, post)],
  ].map((activity) => [activity.actor === alice.id ? alice : bruno, activity]);
}

test("any order and repetition of activities gives one end state", async (t) => {
  const { blog, store, nextPost, shown } = await startInbox(t, RUNS);
  const alice = (await startPeer(t, blog)).addActor("alice");
  const bruno = (await startPeer(t, blog, "gotosocial")).addActor("bruno");
  const each = [...story(blog.origin, alice, bruno).keys()];
  // A Follow that comes again after its Undo is a new one.
  const repeatable = each.filter((index) => story(blog.origin, alice, bruno)[index][1].type !== "Follow");
  const orders = fc.subarray(repeatable, { minLength: 4, maxLength: 10 }).chain((again) => {
    const all = [...each, ...again];
    return fc.shuffledSubarray(all, { minLength: all.length });
  });

  const property = fc.asyncProperty(orders, async (order) => {
    const post = nextPost();
    const activities = story(post, alice, bruno);
    for (const index of order) await deliver(...activities[index]);

    const { replies, ...counts } = await shown(post);
    const textOf = (id) => replies.find((one) => one.id === id)?.html ?? "post";
    assert.deepEqual(counts, { likes: 2, boosts: 1, quotes: 1 });
    assert.deepEqual(
      replies.map(({ html, parent }) => `${textOf(parent)} > ${html}`),
      ["post > root", "root > third", "third > leaf"],
    );
    const stored = await store.replies.outlines({ post: new URL(post).pathname });
    assert.deepEqual(stored.map(({ audience }) => audience).sort(), ["direct", "public", "public", "public"]);
    assert.equal(await store.followers.count(), 0);
  });
  const examples = [[each], [each.toReversed()]];
  await fc.assert(property, { seed: 4, numRuns: RUNS, examples, endOnFailure: true });
});
