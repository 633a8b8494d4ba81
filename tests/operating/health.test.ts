import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { startHeartbeat } from "../../src/federation/heartbeat.ts";
import { openStore } from "../../src/federation/store/store.ts";
import { createHealthApp } from "../../src/server/health.ts";
import { makeBlog } from "../support/blog.ts";

test("the health route follows the database and the worker, and is never cached", async (t) => {
  const store = await openStore(join(makeBlog(t).root, "data"), "");
  const app = createHealthApp({ store, identity: { origin: "https://blog.example" } });
  async function ask() {
    const response = await app.request("/ap/health");
    assert.equal(response.headers.get("cache-control"), "no-store");
    const { time, ...rest } = await response.json();
    assert.equal(new Date(time).toISOString(), time);
    return [response.status, rest];
  }

  assert.deepEqual(await ask(), [200, { status: "ok", worker: false }]);
  await startHeartbeat(store).stop();
  assert.deepEqual(await ask(), [200, { status: "ok", worker: true }]);
  t.mock.timers.enable({ apis: ["Date"], now: Date.now() + 3 * 60_000 });
  assert.deepEqual(await ask(), [200, { status: "ok", worker: false }]);

  const headers = { host: "internal:3000", cookie: "session=1", authorization: "Bearer 2" };
  assert.doesNotMatch(
    await (await app.request("/ap/health?echo", { headers })).text(),
    /internal|session|Bearer/,
  );

  await store.close();
  assert.deepEqual(await ask(), [503, { status: "unavailable", worker: null }]);
});
