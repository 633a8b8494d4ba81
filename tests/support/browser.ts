import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { serve } from "@hono/node-server";
import { chromium } from "playwright-core";
import { findBrowser } from "../../scripts/find-browser.js";
import { createStaticApp } from "../../src/server/static/app.ts";

let launched: ReturnType<typeof chromium.launch> | undefined;
after(async () => (await launched)?.close());

/**
 * A page in real Chromium; `options` are Playwright's for a context. It reaches only this machine: a request
 * for any other host is refused and listed in `outside`. Script errors are listed in `errors`.
 */
export async function openPage(t, options = {}) {
  launched ??= chromium.launch({
    executablePath: findBrowser(),
    args: ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"],
  });
  const context = await (await launched).newContext(options);
  t.after(() => context.close().catch(() => {}));
  const outside: string[] = [];
  const errors: string[] = [];
  await context.route(
    (url) => /^https?:$/.test(url.protocol) && !["localhost", "127.0.0.1"].includes(url.hostname),
    (route) => {
      outside.push(route.request().url());
      return route.abort();
    },
  );
  // Pages built with the default `url` ask that address for newer replies, and it belongs to no test.
  await context.route("http://localhost:3000/**", (route) => route.abort());
  const page = await context.newPage();
  page.on("pageerror", (error) => errors.push(error.message));
  return { page, outside, errors };
}

/** Serves a blog's `dist/` on loopback, and gives its address with a slash at the end. */
export function serveDist(t, blog, basePath = "/") {
  const app = createStaticApp({ folder: join(blog.root, "dist"), basePath });
  return new Promise<string>((resolve) => {
    const server = serve(
      { fetch: app.fetch, port: 0, hostname: "127.0.0.1", overrideGlobalObjects: false },
      ({ port }) => resolve(`http://127.0.0.1:${port}${basePath}`),
    );
    t.after(() => server.close().closeAllConnections());
  });
}

const AXE = readFileSync(fileURLToPath(import.meta.resolve("axe-core/axe.min.js")), "utf8");

export async function assertAccessible(page) {
  await page.evaluate(AXE);
  const { violations, passes } = await page.evaluate("axe.run()");
  assert.ok(passes.length > 0);
  const found = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
  assert.deepEqual(found, [], page.url());
}
