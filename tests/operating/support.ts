import "../support/loopback-only.ts";
import assert from "node:assert/strict";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { foldersOf } from "../../src/config/folders.ts";
import { loadConfig } from "../../src/config/load.ts";
import { examine } from "../../src/federation/doctor/examine.ts";
import { listenOnLoopback, rawRequest } from "../support/http.ts";

// `findingsOf` runs in this process, and must never open the developer's own database.
delete process.env.POSTRIDER_DATABASE_URL;

/**
 * A reverse proxy to the loopback port `target`. `fault.request` may change a request or give an answer
 * in its place, and `fault.response` may change an answer.
 */
export async function startProxy(t) {
  const server = createServer(async (incoming, outgoing) => {
    const { method, url, headers } = incoming;
    const request = { method, url, headers, body: await text(incoming) };
    const { fault } = proxy;
    const response =
      (await fault.request?.(request)) ??
      (await rawRequest(proxy.target, request.url, request).catch(() => ({ status: 502, headers: {} })));
    fault.response?.(response, request);
    const { "content-length": _, "transfer-encoding": __, ...kept } = response.headers ?? {};
    outgoing.writeHead(response.status, kept).end(response.body);
  });
  const proxy = { ...(await listenOnLoopback(t, server)), target: 0, fault: {} };
  return proxy;
}

/** The findings by name, without the cost of a process. `changes` are to `federation` in the config. */
export async function findingsOf({ root }, changes = {}) {
  const loaded = await loadConfig(root);
  const config = { ...loaded, federation: { ...loaded.federation, ...changes } };
  const checks = await examine({ config, folders: foldersOf(root), remote: false, readSources: () => [] });
  return Object.fromEntries(checks.map((finding) => [finding.check, finding]));
}

export const namesIn = (findings, state) =>
  Object.values(findings)
    .filter((finding) => finding.state === state)
    .map(({ check }) => check);

/** `pattern` is matched against the message and the fix together. */
export function assertFinding(finding, state, pattern) {
  assert.equal(finding.state, state, JSON.stringify(finding));
  assert.match(`${finding.message} | ${finding.fix}`, pattern);
  assert.ok(finding.fix);
}

export function assertOnlyFailure(findings, check, pattern) {
  assertFinding(findings[check], "failure", pattern);
  assert.deepEqual(namesIn(findings, "failure"), [check]);
}
