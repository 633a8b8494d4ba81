import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import * as fc from "fast-check";
import { startInbox } from "../federation/support/inbox.ts";
import { follower, scriptedServer } from "../federation/support/stored.ts";
import { post } from "../support/live-blog.ts";
import { startPeer } from "../support/peer/peer.ts";
import { deleteOf, replyOf } from "../support/peer/talk.ts";
import { waitFor } from "../support/wait.ts";

const ROUNDS = Number(process.env.CRASH_ROUNDS ?? 5);
const SEED = Number(process.env.CRASH_SEED ?? 7);
const FOLLOWERS = 40;

/** A sixth new post within an hour would wait for the author. */
const ROUNDS_PER_BLOG = 5;

const PHASES = ["publishing", "delivering", "receiving"];
const draw = fc.record({ count: fc.integer({ min: 1, max: 12 }), delay: fc.nat(999) });
const draws = await fc.sample(fc.noBias(draw), { seed: SEED, numRuns: ROUNDS });
const plan = draws.map((drawn, round) => ({ ...drawn, round, phase: PHASES[round % PHASES.length] }));

async function survives(t, rounds) {
  const { blog, store, nextPost } = await startInbox(t, 1);
  const topic = nextPost();
  const peer = await startPeer(t, blog);
  const alice = await peer.follow(peer.addActor("alice"));
  let onEvent = (_phase, _title) => {};
  const crowd = await scriptedServer(t, async ({ body }) => {
    onEvent("delivering", JSON.parse(body).object.name);
    await sleep(10);
    return [202];
  });
  for (let n = 0; n < FOLLOWERS; n++) await store.followers.save(follower(crowd.origin, `f${n}`));

  // For each activity that got its 202, a check that it took effect.
  const promised = [];
  async function send(actor, activity, tookEffect) {
    const status = await actor.send(activity).catch(() => undefined);
    if (status === undefined) return false;
    assert.equal(status, 202);
    promised.push({ activity, tookEffect });
    onEvent("receiving");
    return true;
  }
  async function talk() {
    for (;;) {
      const [stays, goes] = [replyOf(alice, topic), replyOf(alice, topic)];
      const isUp =
        (await send(alice, stays, () => store.replies.find(stays.object.id))) &&
        (await send(alice, goes, () => true)) &&
        (await send(
          alice,
          deleteOf(alice, goes.object.id),
          async () => !(await store.replies.find(goes.object.id)),
        ));
      if (!isUp) return;
    }
  }
  function follow(actor) {
    const activity = actor.activity("mastodon-follow");
    const isAccepted = () => peer.requests.some((seen) => seen.activity?.object.id === activity.id);
    return send(actor, activity, async () => isAccepted() && (await store.followers.find(actor.id)));
  }
  const deliveriesOf = (title) =>
    crowd.requests
      .map(({ path, body }) => ({ path, ...JSON.parse(body) }))
      .filter(({ object }) => object.name === title);

  for (const { round, phase, count, delay } of rounds) {
    const title = `Round ${round}`;
    const newcomer = peer.addActor(`newcomer${round}`);
    const moment = Promise.withResolvers();
    let seen = 0;
    // A server's first activity is slow, and the kill should find many under way.
    const opener = replyOf(alice, topic);
    assert.ok(await send(alice, opener, () => store.replies.find(opener.object.id)));
    onEvent = (kind, about = title) =>
      kind === phase && about === title && ++seen === count && moment.resolve();
    blog.write(`content/posts/round-${round}.md`, post(title));
    await blog.build();
    const senders = Promise.all([talk(), talk(), follow(newcomer)]);
    // The server looks for a build four times a second.
    await (phase === "publishing"
      ? sleep(delay / 4)
      : Promise.race([moment.promise, senders]).then(() => sleep(delay / 100)));
    assert.equal(await blog.server.stop("SIGKILL"), null);
    await senders;
    const isStored = (await store.ledger.all()).some((entry) => entry.title === title);
    t.diagnostic(
      `${title}, ${phase}: stored ${isStored}, sent ${deliveriesOf(title).length}, ${promised.length} 202s so far`,
    );
    await blog.start();
  }

  for (const { activity, tookEffect } of promised)
    await waitFor(`the effect of ${JSON.stringify(activity)}`, tookEffect);
  for (const { round } of rounds) {
    const title = `Round ${round}`;
    await waitFor(
      `${title} everywhere`,
      () => new Set(deliveriesOf(title).map(({ path }) => path)).size === FOLLOWERS,
    );
  }
  await waitFor("an empty queue", async () => (await store.history.unreached()).length === 0);
  for (const { round } of rounds) {
    const versions = deliveriesOf(`Round ${round}`).map(
      ({ type, id, object }) => `${type} ${id} ${object.id}`,
    );
    assert.equal(new Set(versions).size, 1);
    assert.match(versions[0], /^Create /);
  }
}

for (let first = 0; first < ROUNDS; first += ROUNDS_PER_BLOG) {
  test(`SIGKILL loses nothing, from round ${first} with seed ${SEED}`, (t) =>
    survives(t, plan.slice(first, first + ROUNDS_PER_BLOG)));
}
