import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { test } from "node:test";
import { chooseAddress } from "../../src/server/address.ts";
import { listen } from "../../src/server/listen.ts";
import { makeBlog } from "../support/blog.ts";
import { listenOnLoopback, rawRequest } from "../support/http.ts";
import { serve } from "../support/serve.ts";

test("flags win over the environment, which wins over the defaults", () => {
  const env = { PORT: "8080", HOST: "::1" };
  assert.deepEqual(chooseAddress({}, {}), { host: "127.0.0.1", port: 3000 });
  assert.deepEqual(chooseAddress({}, env), { host: "::1", port: 8080 });
  assert.deepEqual(chooseAddress({ host: "localhost", port: 0 }, env), { host: "localhost", port: 0 });
});

test("a PORT that is no port is refused with the fix", () => {
  for (const PORT of ["http", "-1", "65536", "80.5"]) {
    assert.throws(() => chooseAddress({}, { PORT }), {
      message: /PORT is ".*", which is not/,
      fix: /--port/,
    });
  }
});

test("a port in use is an error with its fix, and nothing is started", async (t) => {
  const { port } = await listenOnLoopback(t, createServer());
  const blog = makeBlog(t);
  const { code, stderr } = await blog.run(["serve", "--host", "127.0.0.1", "--port", String(port)]);
  assert.deepEqual([code, blog.exists("data")], [1, false]);
  assert.match(stderr, new RegExp(`^error: port ${port} on 127.0.0.1 is in use\n  fix: .*--port`, "m"));
});

test("says where it is, hints at what is amiss, and stops cleanly on Ctrl-C", async (t) => {
  const blog = makeBlog(t);
  const server = await serve(t, blog.root, [], { PORT: "0" });
  assert.ok(server.stdout.includes(`Serving http://127.0.0.1:${server.port}/ as @blog@localhost:3000\n`));
  await server.logged(/no dist\/ yet.*\n {2}fix: run `postrider build`/);
  await server.logged(new RegExp(`fix: set url to "http://localhost:${server.port}/"`));

  assert.equal((await rawRequest(server.port, "/")).status, 503);
  blog.write("dist/index.html", "home");
  assert.equal((await rawRequest(server.port, "/")).body, "home");
  assert.equal(await server.stop("SIGINT"), 0);
});

test("a request under way is answered before the server stops", async () => {
  const arrived = Promise.withResolvers();
  const echo = async (incoming) => {
    arrived.resolve();
    return new Response(null, { status: 202, headers: { echo: await incoming.text() } });
  };
  const { address, close } = await listen(echo, { host: "127.0.0.1", port: 0 });
  const outgoing = request({ ...address, method: "POST" });
  outgoing.write("half");
  await arrived.promise;
  const closed = close();
  const [response] = await once(outgoing.end("way"), "response");
  assert.equal(response.resume().headers.echo, "halfway");
  await closed;
  await assert.rejects(rawRequest(address.port, "/"), { code: "ECONNREFUSED" });
});
