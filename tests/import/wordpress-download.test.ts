import assert from "node:assert/strict";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { download } from "../../src/import/download.ts";
import { makeBlog } from "../support/blog.ts";
import { listenOnLoopback } from "../support/http.ts";
import { item, wxr } from "./wordpress-support.ts";

async function startHost(t, elsewhere = "") {
  const asked: string[] = [];
  const server = createServer(({ url = "" }, response) => {
    const name = url.split("/").at(-1) ?? "";
    asked.push(name);
    const location = { "moved.png": "pot.png", "loop.png": "loop.png", "away.png": `${elsewhere}/pot.png` }[
      name
    ];
    if (location) response.writeHead(302, { location }).end();
    else if (name === "pot.png") response.end("picture");
    else if (name === "endless.png") response.write("0123456789");
    else if (name === "parked.png") response.writeHead(200, { "content-type": "text/html" }).end("For sale");
    else response.writeHead(404).end();
  });
  return { ...(await listenOnLoopback(t, server)), asked };
}

test("--download fetches from the old site only, and each file once", async (t) => {
  const other = await startHost(t);
  const old = await startHost(t, other.origin);
  const content = [`${old.origin}/wp-content/uploads/moved.png`, `${other.origin}/wp-content/uploads/pot.png`]
    .concat(["away", "gone"].map((name) => `/wp-content/uploads/${name}.png`))
    .map((src) => `<img src="${src}">`)
    .join("\n\n");
  const source = join(makeBlog(t, { "export.xml": wxr([item({ content })], old.origin) }).root, "export.xml");
  const blog = makeBlog(t);
  const run = (...flags) => blog.run(["import", "wordpress", source, "--download", ...flags]);

  await run("--dry-run");
  assert.deepEqual(old.asked, []);
  const { stdout, stderr } = await run();
  assert.deepEqual(blog.tree("public"), { "wp-content/uploads/moved.png": "picture" });
  assert.match(stdout + stderr, /away\.png.*not one of the old site's hosts/);
  assert.match(stdout + stderr, /gone\.png answered 404/);
  await run();
  assert.equal(old.asked.filter((name) => name === "moved.png").length, 1);
  assert.deepEqual(other.asked, []);
});

test("a download has limits", async (t) => {
  const { origin } = await startHost(t);
  const get = (name, limits = {}) => download(new URL(name, origin), { access: () => "private", ...limits });
  await assert.rejects(get("endless.png", { maxBytes: 5 }), /larger than/);
  await assert.rejects(get("endless.png", { maxSeconds: 0.05 }), /took more than/);
  await assert.rejects(get("loop.png"), /redirects more than 5 times/);
  await assert.rejects(get("parked.png"), /a web page/);
});

test("a public blog's files never come from a private address", async (t) => {
  const { port, asked } = await startHost(t);
  for (const host of ["127.0.0.1", "localhost"]) {
    await assert.rejects(
      download(new URL(`http://${host}:${port}/pot.png`), { access: () => "public" }),
      /private address/,
    );
  }
  assert.deepEqual(asked, []);
});
