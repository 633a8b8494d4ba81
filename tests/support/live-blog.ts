import assert from "node:assert/strict";
import { connect, createServer } from "node:net";
import { pipeline } from "node:stream";
import { makeBlog } from "./blog.ts";
import { QUICK } from "./build.ts";
import { listenOnLoopback, rawRequest } from "./http.ts";
import { databaseOf, useDatabase } from "./postgres.ts";
import { serve } from "./serve.ts";

/** A post's markdown, dated a minute ago unless the front matter says otherwise. */
export function post(title, frontMatter = {}, body = `The text of ${title}.`) {
  const fields = { title, date: RECENTLY, ...frontMatter };
  const lines = Object.entries(fields).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  return `---\n${lines.join("\n")}\n---\n\n${body}\n`;
}

const RECENTLY = new Date(Date.now() - 60_000).toISOString();

/**
 * A blog that is built and served by the real commands. It stands behind a plain TCP relay, which
 * gives it an address before it starts and keeps that address through restarts. With `siteUrl` the pages
 * are there, and this is only their server. `database` is the URL of a PostgreSQL database.
 */
export async function startBlog(
  t,
  {
    files = {},
    config = {},
    watch = false,
    flags = [],
    siteUrl = undefined,
    database = undefined,
    role = undefined,
  } = {},
) {
  let server = null;
  // Registered first, so that the server stops before its folder is removed.
  t.after(async () => {
    await server?.stop();
    if (server && !t.passed) t.diagnostic(`the server's log:\n${server.log}`);
  });
  const relay = await listenOnLoopback(
    t,
    createServer((client) => pipeline(client, connect(server?.port ?? 0, "127.0.0.1"), client, () => {})),
  );
  const url = new URL(config.url ?? relay.origin);
  const folder = makeBlog(t, siteUrl ? {} : { "content/about.md": "# About\n", ...files });
  if (database) useDatabase(folder.root, database);

  const blog = {
    ...folder,
    origin: url.origin,
    host: url.host,
    port: relay.port,
    actorId: `${url.origin}/ap/actor`,
    get server() {
      return server;
    },
    /** Writes the config: the one given at the start, with these changes. */
    configure({ federation = {}, ...changes } = {}) {
      const settings = {
        title: "Field notes",
        url: siteUrl ?? url.href,
        ...config,
        ...changes,
        federation: {
          settleSeconds: 0,
          allowPrivateAddresses: true,
          origin: siteUrl && url.origin,
          ...config.federation,
          ...federation,
        },
      };
      folder.write(
        "postrider.config.mjs",
        `export default ${JSON.stringify({ ...QUICK, ...settings }, null, 2)};\n`,
      );
    },
    /** Runs a command that must succeed, and gives what it printed. */
    async command(...args) {
      const { code, stdout, stderr } = await folder.run(args);
      assert.equal(code, 0, `postrider ${args.join(" ")} failed:\n${stdout}${stderr}`);
      return stdout;
    },
    report: async (...args) => JSON.parse(await blog.command(...args, "--json")),
    build: () => blog.command("build"),
    async start() {
      server = await serve(t, folder.root, [
        "--port",
        "0",
        ...flags,
        ...(watch ? ["--watch"] : []),
        ...(role ? ["--role", role] : []),
      ]);
      // There a read does not wait for the first publication, but the snapshot does.
      if (databaseOf(folder.root)) await blog.request("/ap/snapshot.json");
    },
    stop: async () => assert.equal(await server.stop(), 0, server.log),
    async restart() {
      await blog.stop();
      await blog.start();
    },
    /** Takes a path, or a whole URL of this blog. */
    request(address, { headers = {}, ...options } = {}) {
      const target = new URL(address, url);
      assert.equal(target.origin, url.origin, `${address} is not on the blog's origin`);
      const path = target.pathname + target.search;
      return rawRequest(relay.port, path, { headers: { host: url.host, ...headers }, ...options });
    },
  };
  blog.configure();
  if (!watch && !siteUrl) await blog.build();
  await blog.start();
  return blog;
}
