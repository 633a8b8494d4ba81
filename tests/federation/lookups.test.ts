import assert from "node:assert/strict";
import { test } from "node:test";
import { loadIdentity } from "../../src/federation/identity.ts";
import { createClient } from "../../src/federation/network/client.ts";
import { lookUp } from "../../src/federation/outreach/look-up.ts";
import { startResolving } from "../../src/federation/outreach/resolver.ts";
import { newLookup } from "../../src/federation/store/lookups.ts";
import { waitFor } from "../support/wait.ts";
import { scriptedServer, storedBlog } from "./support/stored.ts";

const json = (document) => [200, { "content-type": "application/activity+json" }, JSON.stringify(document)];
const account = (id) => json({ id, type: "Person", preferredUsername: "ann", inbox: `${id}/inbox` });

async function reachOf(t, federation = {}) {
  const { config, store, beforeClosing } = await storedBlog(t, federation);
  const identity = await loadIdentity(config, store);
  const client = createClient(identity);
  beforeClosing(client.close);
  return { identity, store, client, beforeClosing };
}

test("a lookup pauses longer after each failure, and ends", async (t) => {
  const reach = await reachOf(t);
  const down = await scriptedServer(t, () => [503]);
  let lookup = newLookup(`account ${down.origin}/ann`, 0);
  for (let seconds = 1; seconds <= 512; seconds *= 2) {
    const before = Date.now();
    lookup = await lookUp(lookup, reach);
    assert.ok(lookup.dueAt >= before + seconds * 1000 && lookup.dueAt <= Date.now() + seconds * 1000);
  }
  const { outcome, dueAt } = await lookUp(lookup, reach);
  assert.deepEqual([outcome, dueAt], [{ state: "missing", reason: "HTTP 503" }, null]);
});

test("in the background, a host that failed is asked again while another hangs", async (t) => {
  const reach = await reachOf(t);
  const { lookups } = reach.store;
  const hanging = await scriptedServer(t, () => new Promise(() => {}));
  const flaky = await scriptedServer(t, () =>
    flaky.requests.length > 1 ? account(`${flaky.origin}/ann`) : [503],
  );
  const slow = Array.from({ length: 20 }, (_, n) => `account ${hanging.origin}/${n}`);
  await lookups.keepOnly([...slow, `account ${flaky.origin}/ann`], 0);
  reach.beforeClosing(startResolving(reach).stop);
  const { attempts } = await waitFor("the account", async () =>
    (await lookups.all()).find(({ outcome }) => outcome.state === "found"),
  );
  assert.equal(attempts, 2);
  assert.ok(hanging.requests.length < slow.length);
});

test("what is no post, or is told by another server than its own, is not found", async (t) => {
  const reach = await reachOf(t);
  const home = await scriptedServer(t, ({ path }) =>
    path === "/ann" ? account(`${home.origin}/ann`) : [404],
  );
  const server = await scriptedServer(t);
  const id = `${server.origin}/1`;
  const note = { id, type: "Note", to: "as:Public", attributedTo: `${home.origin}/ann` };
  for (const [answer, reason] of [
    [json({ ...note, id: `${home.origin}/1` }), "HTTP 404"],
    [json(note), "it is not a post"],
    [account(id), "it is not a post"],
    [json(null), "it is not in the fediverse"],
    [[200, { "content-type": "text/html" }, "<p>A page</p>"], "it is not in the fediverse"],
  ]) {
    server.answer = () => answer;
    assert.deepEqual((await lookUp(newLookup(`post ${id}`, 0), reach)).outcome, { state: "missing", reason });
  }
});

test("a blocked domain and a private address are not asked", async (t) => {
  const server = await scriptedServer(t);
  const lookup = newLookup(`account ${server.origin}/ann`, 0);
  const blocking = await reachOf(t);
  const name = new URL(server.origin).hostname;
  await blocking.store.blocks.add([{ kind: "domain", name, actor: null, createdAt: 0 }]);
  for (const reach of [blocking, await reachOf(t, { allowPrivateAddresses: false })]) {
    assert.equal((await lookUp(lookup, reach)).outcome.state, "missing");
  }
  assert.deepEqual(server.requests, []);
});
