import assert from "node:assert/strict";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";
import { assertFinding, findingsOf, startProxy } from "./support.ts";

test("doctor names a host without TLS, and leaves a database that it would have to migrate", async (t) => {
  const { port } = await startProxy(t);
  const blog = makeBlog(t, {
    "postrider.config.mjs": `export default { title: "Notes", url: "https://127.0.0.1:${port}/" };`,
    "data/postrider.sqlite": "",
  });
  const findings = await findingsOf(blog);
  assertFinding(findings.server, "failure", /valid certificate/);
  assertFinding(findings.addresses, "failure", /public name/);
  assertFinding(findings.database, "failure", /empty.*postrider serve/);
  assert.deepEqual([findings.clock.state, findings.queue.state], ["skipped", "skipped"]);
  assert.deepEqual(blog.tree("data"), { "postrider.sqlite": "" });
});
