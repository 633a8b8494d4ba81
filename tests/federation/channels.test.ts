import assert from "node:assert/strict";
import { test } from "node:test";
import { publicConversations } from "../../src/federation/conversation/public.ts";
import { revokeQuote } from "../../src/federation/conversation/quotes.ts";
import { startDelivering } from "../../src/federation/delivery/worker.ts";
import { everyoneToldOf } from "../../src/federation/reach.ts";
import { DAY } from "../../src/federation/time.ts";
import { waitFor } from "../support/wait.ts";
import { ledgerPost, person, RENDERING, storedReply } from "./support/rows.ts";
import { storedBlog } from "./support/stored.ts";

const POST = "/ap/posts/a";
const ADDRESS = "https://one.example/inbox";
const message = (type, body = "{}") => ({ type, subject: POST, body });

test("what is queued on one channel is not sent, counted, cancelled or waited for on another", async (t) => {
  const { store } = await storedBlog(t);
  const other = store.on("other");
  await other.queue.enqueue(message("Create"), [ADDRESS], 1);
  assert.deepEqual(await store.queue.due(2, 10), []);
  assert.deepEqual(await store.queue.dueHosts(2), []);
  assert.deepEqual(await store.history.countSince(0), {});
  assert.deepEqual(await everyoneToldOf(POST, store), []);
  for (const list of ["tallies", "unreached", "lastAbout"])
    assert.deepEqual(await store.history[list](POST), []);
  assert.equal(await store.queue.retry({}, 2), 0);

  await store.queue.enqueue(message("Update"), [ADDRESS], 1);
  assert.deepEqual(
    (await store.queue.due(2, 10)).map(({ activity }) => activity),
    [2],
  );
  await store.queue.cancel("subject", POST);
  await store.queue.abandon(ADDRESS);
  await store.keepHouse(100 * DAY);
  assert.deepEqual(
    (await other.queue.due(2, 10)).map(({ activity }) => activity),
    [1],
  );
  assert.equal(await other.queue.bodyOf(1), "{}");
  assert.deepEqual(await other.history.countSince(0), { Create: 1 });
});

test("a post is one entry, announced on each channel by itself", async (t) => {
  const { store } = await storedBlog(t);
  await store.ledger.save(ledgerPost(POST, { announcedAt: 5 }), RENDERING);
  const { ledger } = store.on("other");
  assert.deepEqual(await ledger.all(), [ledgerPost(POST)]);
  await ledger.save(ledgerPost(POST, { title: "Renamed" }));
  assert.deepEqual(await store.ledger.all(), [ledgerPost(POST, { title: "Renamed", announcedAt: 5 })]);
});

test("the worker delivers through the channel that it is given", async (t) => {
  const { store, beforeClosing } = await storedBlog(t);
  const other = store.on("other");
  await store.queue.enqueue(message("Create", "for followers"), [ADDRESS], 1);
  await other.queue.enqueue(message("Create", "for the other"), [ADDRESS], 1);
  const sent = [];
  async function deliver(delivery, body) {
    sent.push(Buffer.from(body).toString());
    return { delivery, outcome: { state: "reached", reason: null, dueAt: 0 }, remoteRef: "at://copy" };
  }
  beforeClosing(startDelivering(store, { name: "other", deliver }).stop);
  await waitFor("the delivery", async () => (await other.history.unreached()).length === 0);
  assert.deepEqual(sent, ["for the other"]);
  assert.equal((await store.history.unreached()).length, 1);
});

test("someone with no inbox is shown, keeps their source, and is sent nothing", async (t) => {
  const { store, config } = await storedBlog(t);
  const [actor, id, origin] = ["https://one.example/ann", "https://one.example/1", "https://blog.example"];
  await store.ledger.save(ledgerPost(POST), RENDERING);
  await store.people.save(person(actor, { inbox: null }));
  await store.replies.save(storedReply({ id, actor, post: POST, source: "other" }));
  await store.replies.save(storedReply({ id: `${id}0`, actor, post: POST }));
  assert.deepEqual(
    (await store.replies.findAll([id, `${id}0`])).map(({ source }) => source),
    ["other", "activitypub"],
  );
  assert.equal((await publicConversations(store, { config, origin })).get(POST).replies.length, 2);

  await store.quotes.save({
    id,
    actor,
    post: POST,
    url: id,
    audience: "public",
    token: "t",
    receivedAt: 1,
    revokedAt: null,
  });
  await store.transaction((records) => revokeQuote(records, origin, id));
  assert.deepEqual(await store.history.countSince(0), {});
});
