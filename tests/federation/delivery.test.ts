import assert from "node:assert/strict";
import { test } from "node:test";
import { afterFailure } from "../../src/federation/delivery/retry.ts";
import { startDelivering } from "../../src/federation/delivery/worker.ts";
import { loadIdentity } from "../../src/federation/identity.ts";
import { createClient } from "../../src/federation/network/client.ts";
import { activityPubChannel } from "../../src/federation/publishing/activitypub.ts";
import { DAY, HOUR } from "../../src/federation/time.ts";
import { waitFor } from "../support/wait.ts";
import { follower, scriptedServer, storedBlog } from "./support/stored.ts";

const never = () => new Promise(() => {});

async function delivering(t, federation, timeouts) {
  const { store, config, beforeClosing } = await storedBlog(t, federation);
  const client = createClient(await loadIdentity(config, store), timeouts);
  const worker = startDelivering(store, activityPubChannel(client));
  beforeClosing(() => worker.stop().then(client.close));
  return {
    store,
    async send(type, inboxes) {
      await store.transaction(({ queue }) =>
        queue.enqueue({ type, subject: "/post", body: type }, inboxes, Date.now()),
      );
      worker.wake();
    },
    /** Waits until this many deliveries have been tried without success. */
    unreached: (count) =>
      waitFor("the attempts", async () => {
        const rows = (await store.history.unreached()).filter((row) => row.attempts > 0);
        return rows.length === count && rows;
      }),
  };
}

test("retries start within seconds, grow, and end after three days", () => {
  const pauses = [];
  let now = 0;
  for (let attempts = 0; ; attempts++) {
    const outcome = afterFailure(
      { attempts, firstAttemptAt: 0 },
      { reason: "down", permanent: false },
      now,
      0,
    );
    if (outcome.state === "failed") break;
    pauses.push(outcome.dueAt - now);
    now = outcome.dueAt;
  }
  assert.deepEqual(pauses.slice(0, 3), [1000, 2000, 4000]);
  assert.ok(now >= 3 * DAY && now < 3 * DAY + 5 * HOUR && pauses.length < 40);
});

test("Retry-After counts as seconds or as a date, within bounds", () => {
  const dueAt = (retryAfter) =>
    afterFailure({ attempts: 0, firstAttemptAt: null }, { reason: "", permanent: false, retryAfter }, 0, 0)
      .dueAt;
  const asked = ["120", new Date(HOUR).toUTCString(), "0", "soon", "9".repeat(400)];
  assert.deepEqual(asked.map(dueAt), [120_000, HOUR, 1000, 1000, 3 * DAY]);
});

test("a retry is signed anew, and the Update follows it", async (t) => {
  const { send } = await delivering(t);
  const server = await scriptedServer(t, () => [server.requests.length === 1 ? 503 : 202]);
  await send("Create", [server.origin]);
  await send("Update", [server.origin]);
  await waitFor("three requests", () => server.requests.length === 3);
  assert.deepEqual(
    server.requests.map(({ body }) => body),
    ["Create", "Create", "Update"],
  );
  assert.notEqual(server.requests[0].headers.signature, server.requests[1].headers.signature);
});

test("each kind of failure is recorded with its reason", async (t) => {
  const { send, unreached } = await delivering(t, {}, { GET: 1500, POST: 1500 });
  const answers = {
    "/busy": () => [429, { "retry-after": "3600" }],
    "/forbidden": () => [403],
    "/circle": () => [307, { location: "/circle" }],
    "/file": () => [307, { location: "file:///nothing" }],
    "/hangs": never,
  };
  const server = await scriptedServer(t, ({ path }) => answers[path]());
  await send(
    "Create",
    Object.keys(answers).map((path) => server.origin + path),
  );
  const rows = await unreached(5);
  assert.deepEqual(
    Object.fromEntries(rows.map((row) => [new URL(row.inbox).pathname, `${row.state}: ${row.reason}`])),
    {
      "/busy": "waiting: HTTP 429",
      "/forbidden": "failed: HTTP 403",
      "/circle": "waiting: too many redirects",
      "/file": "failed: the address is not a plain http or https one",
      "/hangs": "waiting: timed out",
    },
  );
  assert.ok(rows.find(({ reason }) => reason === "HTTP 429").dueAt > Date.now() + HOUR / 2);
});

test("a hanging server gets few connections and holds up nobody", async (t) => {
  const { send } = await delivering(t);
  const [slow, quick] = [await scriptedServer(t, never), await scriptedServer(t)];
  const inboxes = ({ origin }) => Array.from({ length: 300 }, (_, n) => `${origin}/${n}`);
  await send("Create", [...inboxes(slow), ...inboxes(quick)]);
  await waitFor("the quick server's share", () => quick.requests.length >= 300);
  assert.equal(new Set(quick.requests.map(({ path }) => path)).size, 300);
  assert.equal(slow.requests.length, 8);
});

test("a 410 from a shared inbox removes only followers whose own inbox is gone too", async (t) => {
  const { send, store, unreached } = await delivering(t);
  const server = await scriptedServer(t, ({ path }) => [path === "/here/inbox" ? 202 : 410]);
  const sharedInbox = `${server.origin}/inbox`;
  for (const name of ["here", "gone"])
    await store.followers.save(follower(server.origin, name, { sharedInbox }));
  await send("Create", [sharedInbox]);
  await unreached(2);
  await waitFor("the own inbox", () => server.requests.some(({ path }) => path === "/here/inbox"));
  assert.deepEqual(
    (await store.followers.list()).map(({ name }) => name),
    ["here"],
  );
});

test("a private address is refused, as a number or as a name", async (t) => {
  const { send, unreached } = await delivering(t, { allowPrivateAddresses: false });
  const server = await scriptedServer(t);
  await send("Create", [server.origin, server.origin.replace("127.0.0.1", "localhost")]);
  for (const { state, reason } of await unreached(2))
    assert.match(`${state} ${reason}`, /^failed .* private address/);
  assert.deepEqual(server.requests, []);
});
