import assert from "node:assert/strict";
import { test } from "node:test";
import { Hono } from "hono";
import { clientNamer } from "../../src/server/limits/client.ts";
import { RATE, rateLimit } from "../../src/server/limits/rate.ts";
import { configWith } from "../federation/support/stored.ts";

test("the client is the last address that a trusted proxy wrote", () => {
  const byDefault = clientNamer();
  for (const [peer, header, client] of [
    ["192.0.2.1", "192.0.2.9", "192.0.2.1"],
    ["127.0.0.1", null, "127.0.0.1"],
    ["::ffff:127.0.0.1", "192.0.2.9, 192.0.2.1", "192.0.2.1"],
    ["172.17.0.1", "192.0.2.9, 10.0.0.5", "10.0.0.5"],
    ["::1", "192.0.2.9, unknown", "0:0:0:0::/64"],
    ["::1", "192.0.2.1:4711", "192.0.2.1"],
    ["::1", "[2001:DB8:0:1::7]:4711", "2001:db8:0:1::/64"],
    ["2001:db8::1:2:3:4", null, "2001:db8:0:0::/64"],
    ["2001:db8:0:1:a:b:c:d", "192.0.2.9", "2001:db8:0:1::/64"],
  ]) {
    assert.equal(byDefault(peer, header), client, `${peer} with ${header}`);
  }
  const behindCdn = clientNamer(["127.0.0.1", "198.51.100.0/24"]);
  assert.equal(behindCdn("127.0.0.1", "192.0.2.9, 192.0.2.1, 198.51.100.7"), "192.0.2.1");
  assert.equal(behindCdn("10.0.0.1", "192.0.2.9"), "10.0.0.1");
  assert.equal(clientNamer([])("127.0.0.1", "192.0.2.9"), "127.0.0.1");
});

test("a trusted proxy must be an address or a range", () => {
  for (const entry of ["proxy", "10.0.0.0/33", "10.0.0.0/", "::/129"]) {
    assert.throws(() => configWith({ trustedProxies: [entry] }), /IP address/);
  }
});

const posting = (length = 0) =>
  new Request("http://blog/", { method: "POST", headers: { "content-length": length } });

test("the allowance comes back at the stated rate, up to the burst", async () => {
  let now = 0;
  const fetch = new Hono().use(rateLimit({ clock: () => now })).post("/", () => new Response()).fetch;
  const taken = async (after) => {
    now += after;
    let count = 0;
    while (count <= RATE.burst && (await fetch(posting())).ok) count++;
    return count;
  };
  assert.deepEqual(
    [await taken(0), await taken(1000), await taken(1e9)],
    [RATE.burst, RATE.perSecond, RATE.burst],
  );
});

test("a client has only so much under way", async () => {
  const end = Promise.withResolvers();
  const fetch = new Hono().use(rateLimit()).post("/", () => end.promise).fetch;
  const waiting = Array.from({ length: 4 }, () => fetch(posting(RATE.openBytes / 4)));
  assert.equal((await fetch(posting())).status, 429);
  end.resolve(new Response());
  await Promise.all(waiting);
  assert.equal((await fetch(posting())).status, 200);
});
