import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { progressBySubject } from "../../src/federation/commands/progress.ts";
import { LINES_PER_KIND, withLineLimit } from "../../src/federation/log-limit.ts";
import { KEPT_FOR } from "../../src/federation/store/housekeeping.ts";
import { CACHE_LIMITS } from "../../src/federation/store/key-values.ts";
import { DAY, HOUR } from "../../src/federation/time.ts";
import { storedBlog } from "../federation/support/stored.ts";

const INBOXES = ["a", "b", "c"].map((name) => `https://${name}.example/inbox`);
const LATER = KEPT_FOR + DAY;

/** Queues an activity at time 0, with a state for each inbox; null leaves that inbox out. */
async function sent({ queue, history }, type, subject, states) {
  const inboxes = INBOXES.filter((_, index) => states[index]);
  await queue.enqueue({ type, subject, body: `${type} ${subject}` }, inboxes, 0);
  const { activity } = (await history.tallies()).at(-1) ?? {};
  const attempts = inboxes.map((inbox) => ({
    delivery: { activity, inbox },
    outcome: { state: states[INBOXES.indexOf(inbox)], dueAt: 0, reason: "why" },
  }));
  await queue.record(attempts, 0);
  return activity;
}

test("housekeeping changes neither `status`, nor who is told of a Delete, nor what `retry` sends", async (t) => {
  const { store } = await storedBlog(t);
  const state = fc.constantFrom("reached", "reached", "failed", "failed", "cancelled", null, null, "waiting");
  const step = fc.tuple(
    fc.constantFrom("Create", "Update", "Delete", "Add"),
    fc.constantFrom("/a", "/b"),
    fc.tuple(state, state, state),
  );
  const undo = new Error("roll back");

  async function outcomeOf(steps, keepsHouse) {
    let outcome = [];
    const run = store.transaction(async (records) => {
      const { history, queue } = records;
      for (const one of steps) await sent(records, ...one);
      if (keepsHouse) await records.keepHouse(LATER);
      // PostgreSQL gives an activity's rows in any order.
      const progress = [...(await progressBySubject(history))].map(([subject, { unreached, ...counts }]) => [
        subject,
        counts,
        new Set(unreached),
      ]);
      outcome = [new Set(progress), new Set(await history.inboxesOf("/a"))];
      await queue.retry({}, LATER);
      for (const { activity, inbox, state } of await history.unreached()) {
        if (state === "waiting") outcome.push(`${activity} ${inbox} ${await queue.bodyOf(activity)}`);
      }
      throw undo;
    });
    await assert.rejects(run, undo);
    return new Set(outcome);
  }
  const property = fc.asyncProperty(fc.array(step, { maxLength: 8 }), async (steps) => {
    assert.deepEqual(await outcomeOf(steps, true), await outcomeOf(steps, false));
  });
  await fc.assert(property, { seed: 7, numRuns: 60 });
});

test("after 30 days one row is left for each post and inbox, and no number is used again", async (t) => {
  const { store } = await storedBlog(t);
  const all = ["reached", "reached", "reached"];
  const create = await sent(store, "Create", "/a", all);
  await sent(store, "Update", "/a", all);
  const update = await sent(store, "Update", "/a", all);
  const accept = await sent(store, "Accept", "https://a.example/alice", ["failed"]);
  await store.keepHouse(KEPT_FOR - DAY);
  assert.equal((await store.history.tallies()).length, 4);

  await store.keepHouse(LATER);
  assert.deepEqual(
    (await store.history.tallies()).map(({ activity, count }) => [activity, count]),
    [[update, 3]],
  );
  assert.equal(await store.queue.bodyOf(update), "");
  await assert.rejects(store.queue.bodyOf(create));
  assert.equal(await sent(store, "Create", "/b", all), accept + 1);
});

test("dismissed reports go, and so do people of whom nothing is left", async (t) => {
  const { store } = await storedBlog(t);
  const [idle, fan] = ["idle", "fan"].map((name) => `https://a.example/${name}`);
  for (const actor of [idle, fan]) {
    await store.people.save({ actor, handle: actor, name: "", fetchedAt: 0 });
    await store.media.want(actor, [{ url: `${actor}.png`, kind: "avatar" }]);
  }
  await store.reactions.add({ actor: fan, activity: `${fan}#like`, post: "/a", kind: "like" });
  for (const id of ["open", "dismissed"])
    await store.reports.add({ id, actor: fan, comment: "", objects: [], receivedAt: 0 });
  await store.reports.dismiss("dismissed");
  await store.keepHouse(Date.now() + LATER);
  assert.deepEqual(
    (await store.people.list()).map(({ actor }) => actor),
    [fan],
  );
  assert.deepEqual(
    (await store.media.due(Date.now(), 9)).map(({ url }) => url),
    [`${fan}.png`],
  );
  assert.deepEqual(
    [await store.reports.dismiss("dismissed"), await store.reports.dismiss("open")],
    [false, true],
  );
});

test("the cache of keys and contexts is bounded in rows and in their size", async (t) => {
  const { store } = await storedBlog(t);
  const { rows, writesBetweenTrims, valueBytes } = CACHE_LIMITS;
  await store.transaction(async ({ keyValues }) => {
    for (let n = 0; n < rows + 2 * writesBetweenTrims; n++) await keyValues.set([`${n}`], n);
    await keyValues.set(["large"], "x".repeat(valueBytes));
    assert.equal(await keyValues.get(["large"]), undefined);
  });
  assert.equal((await Array.fromAsync(store.keyValues.list())).length, rows + writesBetweenTrims);
});

test("a flood of one log line is cut short for a while, and hides no other", () => {
  const lines = [];
  const sink = withLineLimit(({ rawMessage }) => lines.push(rawMessage));
  for (let n = 0; n < 10 * LINES_PER_KIND; n++) sink({ rawMessage: "flood", timestamp: n });
  sink({ rawMessage: "other", timestamp: 5000 });
  sink({ rawMessage: "flood", timestamp: HOUR });
  assert.match(lines[LINES_PER_KIND], /left out/);
  assert.deepEqual(lines.slice(LINES_PER_KIND + 1), ["other", "flood"]);
});
