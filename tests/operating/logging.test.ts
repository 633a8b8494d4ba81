import "../support/loopback-only.ts";
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { test } from "node:test";
import { configureLogging, log } from "../../src/federation/logging.ts";
import { BIN } from "../support/blog.ts";
import { post, startBlog } from "../support/live-blog.ts";
import { startPeer } from "../support/peer/peer.ts";
import { deliver, flagOf, reply, replyOf } from "../support/peer/talk.ts";
import { databaseEnv } from "../support/postgres.ts";
import { waitFor } from "../support/wait.ts";

const TOKEN = "SECRET-0123456789-abcdefghij-token";

function lineFor(t, env, value) {
  t.mock.property(process, "env", { ...process.env, ...env });
  configureLogging();
  const write = t.mock.method(process.stderr, "write", () => true);
  log.error("Failed {count} times: {value}", { count: 2, value });
  t.mock.restoreAll();
  return write.mock.calls[0].arguments[0];
}

function errorOf(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
}

test("a line is plain by default, and one bounded JSON object on request", (t) => {
  assert.match(lineFor(t, { POSTRIDER_LOG: "" }, "a\nb"), /^\S+Z error: Failed 2 times: a b\n$/);
  const { time, ...rest } = JSON.parse(lineFor(t, { POSTRIDER_LOG: "json" }, "x".repeat(1e6)));
  const value = "x".repeat(500);
  assert.equal(new Date(time).toISOString(), time);
  assert.deepEqual(rest, {
    level: "error",
    category: "postrider.federation",
    message: `Failed 2 times: ${value}`,
    fields: { count: 2, value },
  });
  assert.throws(() => lineFor(t, { POSTRIDER_LOG: "xml" }, ""), /POSTRIDER_LOG is "xml"/);
});

test("secrets and quoted input are hidden, also inside errors", (t) => {
  const pem = generateKeyPairSync("ed25519").privateKey.export({ type: "pkcs8", format: "pem" });
  const env = {
    POSTRIDER_ADMIN_TOKEN: TOKEN,
    POSTRIDER_DATABASE_URL: "postgres://me:SECRET%40word@127.0.0.1/blog",
  };
  const values = [
    new Error(`wrong: ${TOKEN}`),
    `${"x".repeat(490)}${TOKEN}`,
    new Error("no login with SECRET@word"),
    new Error("cannot reach postgres://other:SECRET@pass@db/blog"),
    "postgres://db/blog?password=SECRET",
    "Cookie: session=SECRET",
    "authorization: Bearer SECRET",
    new Error(`bad key ${pem}`),
    errorOf(() => JSON.parse("SECRET")),
    new Error('invalid input syntax for type bigint: "SECRET"'),
    new Error('Expected a URL but received "a SECRET between us"'),
  ];
  for (const POSTRIDER_LOG of ["plain", "json"]) {
    for (const value of values) {
      const line = lineFor(t, { ...env, POSTRIDER_LOG }, value);
      assert.match(line, /\[hidden\]/);
      assert.ok(!line.includes("SECRET") && !line.includes(pem.split("\n")[1]), line);
    }
  }
  assert.match(lineFor(t, {}, new Error('relation "settings" does not exist')), /settings.* does not exist/);
});

test("a server's whole output is JSON, with no token, cookie, key or private text", async (t) => {
  const blog = await startBlog(t, { files: { "content/posts/tea.md": post("Tea") } });
  const { port } = blog.server;
  await blog.stop();
  const env = {
    ...process.env,
    ...databaseEnv(blog.root),
    HOST: "",
    POSTRIDER_LOG: "json",
    POSTRIDER_ADMIN_TOKEN: TOKEN,
  };
  const child = spawn(
    process.execPath,
    [
      "--import",
      import.meta.resolve("../support/loopback-only.ts"),
      BIN,
      "serve",
      "--root",
      blog.root,
      "--port",
      String(port),
    ],
    { env },
  );
  t.after(() => child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  await waitFor(
    () => `the start in ${output}`,
    () => output.includes("Serving"),
  );

  const peer = await startPeer(t, blog);
  const alice = await peer.follow(peer.addActor("alice"));
  const { id } = JSON.parse(
    (await blog.request("/posts/tea/", { headers: { accept: "application/activity+json" } })).body,
  );
  for (const sample of ["direct", "followers"]) await reply(alice, id, "<p>SECRET</p>", { sample });
  await deliver(alice, flagOf(alice, id, "SECRET"));
  await alice.send(replyOf(alice, id, "SECRET", { sample: "direct", published: "SECRET", to: "SECRET" }));
  const damaged = { tamper: (request) => Object.assign(request, { body: "SECRET" }) };
  assert.ok((await alice.send(replyOf(alice, id, "SECRET"), damaged)) >= 400);
  const headers = {
    "content-type": "application/x-www-form-urlencoded",
    origin: blog.origin,
    cookie: "a=SECRET",
  };
  const logIn = (token) => blog.request("/admin/login", { method: "POST", headers, body: `token=${token}` });
  assert.equal((await logIn("SECRET")).status, 403);
  const cookie = (await logIn(TOKEN)).headers["set-cookie"][0].split(";")[0];
  assert.equal((await blog.request("/admin", { headers: { cookie } })).status < 400, true);
  child.kill();
  await once(child, "close");

  const lines = output
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  assert.ok(
    lines.some(({ fields }) => fields.handle?.includes(alice.handle)),
    output,
  );
  assert.ok(
    lines.some(({ message }) => message.includes("wrong token")),
    output,
  );
  assert.doesNotMatch(output, /SECRET|PRIVATE KEY/);
  assert.ok(!output.includes(cookie.split("=")[1]));
});
