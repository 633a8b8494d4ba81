import { cpSync, readFileSync, rmSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { makeBlog } from "./blog.ts";
import { listenOnLoopback, rawRequest } from "./http.ts";
import { startBlog } from "./live-blog.ts";
import { useDatabase } from "./postgres.ts";
import { waitFor } from "./wait.ts";

/**
 * A file server that sets no headers of its own: no type, no ETag, no redirect. `overrides` maps a path
 * to a function that gives `[status, body, headers]` in place of the file.
 */
export async function startStaticHost(t, basePath = "/") {
  const folder = join(makeBlog(t).root, "site");
  const requests = [];
  const overrides = new Map();

  function file(path) {
    const name = join(
      folder,
      decodeURIComponent(path.slice(basePath.length)),
      path.endsWith("/") ? "index.html" : "",
    );
    const found = path.startsWith(basePath) && statSync(name, { throwIfNoEntry: false })?.isFile();
    return found ? [200, readFileSync(name)] : [404, "Not found"];
  }

  const server = createServer((request, response) => {
    const { pathname: path } = new URL(request.url, origin);
    const [status, body, headers] = overrides.get(path)?.(request) ?? file(path);
    requests.push({ path, status, headers: request.headers });
    response.writeHead(status, headers).end(body);
  });
  const { origin, port } = await listenOnLoopback(t, server);
  return {
    url: origin + basePath,
    host: new URL(origin).host,
    requests,
    overrides,
    request: (path) => rawRequest(port, path),
    upload(dist) {
      rmSync(folder, { recursive: true, force: true });
      cpSync(dist, folder, { recursive: true });
    },
    /** Waits until a look at the site has begun and ended since this call. */
    async polled() {
      const since = requests.length;
      const polls = () => requests.slice(since).filter(({ path }) => path.endsWith("/manifest.json"));
      await waitFor("the manifest to be polled", () => polls().length >= 3);
    },
  };
}

/**
 * Three places that share no file: the `author`'s folder, the static `site`, and the server, whose folder
 * has only the config. The result stands for the server, as with `startBlog`.
 */
export async function startSplitBlog(t, { files = {}, federation = {}, basePath = "/" } = {}) {
  const site = await startStaticHost(t, basePath);
  const blog = await startBlog(t, { siteUrl: site.url, config: { federation } });
  const author = makeBlog(t, { ...files, "postrider.config.mjs": blog.read("postrider.config.mjs") });
  // The author has no database, whichever the server is on.
  useDatabase(author.root, "");
  return Object.assign(blog, {
    site,
    author,
    async deploy() {
      const { code, stderr } = await author.run(["build"]);
      if (code !== 0) throw new Error(stderr);
      site.upload(join(author.root, "dist"));
    },
  });
}
