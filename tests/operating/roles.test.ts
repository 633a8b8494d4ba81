import assert from "node:assert/strict";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";
import { QUICK } from "../support/build.ts";
import { rawRequest } from "../support/http.ts";
import { post } from "../support/live-blog.ts";
import { createDatabase, ownCluster, useDatabase } from "../support/postgres.ts";
import { serve } from "../support/serve.ts";
import { waitFor } from "../support/wait.ts";
import { startProxy } from "./support.ts";

test("doctor and the health route on PostgreSQL, with web and worker apart", async (t) => {
  const cluster = await ownCluster();
  const proxy = await startProxy(t);
  const config = { ...QUICK, title: "Notes", url: proxy.origin, federation: { allowPrivateAddresses: true } };
  const blog = makeBlog(t, {
    "postrider.config.mjs": `export default ${JSON.stringify(config)};`,
    "content/posts/tea.md": post("Tea"),
  });
  const database = new URL(createDatabase(cluster.url));
  useDatabase(blog.root, database.href);
  assert.equal((await blog.run(["build"])).code, 0);
  const start = (role) => serve(t, blog.root, ["--port", "0", "--role", role]);
  const healthOf = ({ port }) => rawRequest(port, "/ap/health");
  async function failures() {
    const { stdout } = await blog.run(["doctor", "--json"]);
    assert.ok(!stdout.includes(database.password));
    return JSON.parse(stdout).checks.flatMap(({ state, check }) => (state === "failure" ? check : []));
  }

  const web = await start("web");
  proxy.target = web.port;
  assert.deepEqual(await failures(), ["worker"]);

  const worker = await start("worker");
  await waitFor("the worker's health", async () => JSON.parse((await healthOf(worker)).body).worker);
  assert.deepEqual(await failures(), []);

  await cluster.stop();
  for (const server of [web, worker]) assert.equal((await healthOf(server)).status, 503);
  const outage = await failures();
  assert.ok(outage.includes("server") && outage.includes("database"), outage.join());
  for (const server of [web, worker]) {
    assert.equal(await server.stop(), 0, server.log);
    assert.ok(!server.log.includes(database.password));
  }
});
