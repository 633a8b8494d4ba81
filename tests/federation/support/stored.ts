import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import * as v from "valibot";
import { configSchema } from "../../../src/config/schema.ts";
import { openStore } from "../../../src/federation/store/store.ts";
import { makeBlog } from "../../support/blog.ts";
import { listenOnLoopback } from "../../support/http.ts";
import { databaseEnv } from "../../support/postgres.ts";
import "../../support/loopback-only.ts";

export function configWith(federation = {}, site = {}) {
  return v.parse(configSchema, {
    ...site,
    federation: { settleSeconds: 0, allowPrivateAddresses: true, ...federation },
  });
}

/** A blog's folder with its database open. */
export async function storedBlog(t, federation = {}) {
  const config = configWith(federation);
  const blog = makeBlog(t, { "postrider.config.mjs": `export default ${JSON.stringify(config)}` });
  // Also for what the test itself opens later, such as an account.
  Object.assign(process.env, databaseEnv(blog.root));
  const store = await openStore(`${blog.root}/data`);
  // Hooks run in the order of adding, and whatever uses the store must stop before it closes.
  const cleanups = [];
  t.after(async () => {
    for (const cleanup of cleanups) await cleanup();
    await store.close();
  });
  return { ...blog, config, store, beforeClosing: (cleanup) => cleanups.push(cleanup) };
}

export function follower(origin, name, more = {}) {
  const actor = `${origin}/${name}`;
  const details = { handle: `@${name}`, name, sharedInbox: null, publicKeys: [], followedAt: 0 };
  return { actor, inbox: `${actor}/inbox`, followId: `${actor}#follow`, ...details, ...more };
}

/** A server whose answers a test sets: `answer` gives `[status, headers]`, now or later. */
export async function scriptedServer(t, answer = () => [202]) {
  const server = { origin: "", requests: [], answer };
  const http = createServer(async (request, response) => {
    const seen = { path: request.url, headers: request.headers, body: await text(request).catch(() => "") };
    server.requests.push(seen);
    const [status, headers, body] = await server.answer(seen);
    response.writeHead(status, headers).end(body);
  });
  server.origin = (await listenOnLoopback(t, http)).origin;
  return server;
}
