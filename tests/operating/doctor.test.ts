import assert from "node:assert/strict";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { openStore } from "../../src/federation/store/store.ts";
import { HOUR, MINUTE } from "../../src/federation/time.ts";
import { makeBlog } from "../support/blog.ts";
import { listenOnLoopback } from "../support/http.ts";
import { post, startBlog } from "../support/live-blog.ts";
import { startPeer } from "../support/peer/peer.ts";
import { waitFor } from "../support/wait.ts";
import { assertFinding, assertOnlyFailure, findingsOf, namesIn, startProxy } from "./support.ts";

const instead = (path, response) => ({ request: ({ url }) => (url.startsWith(path) ? response : undefined) });
const altering = (path, alter) => ({ response: (response, { url }) => path.test(url) && alter(response) });
const typed = (path, type) =>
  altering(path, ({ headers }) => Object.assign(headers, { "content-type": type }));
const rewriting = (path, from, to) =>
  altering(path, (response) => Object.assign(response, { body: response.body.replace(from, to) }));
const sending = (headers) => ({ request: (request) => void Object.assign(request.headers, headers) });
const ahead = (span) =>
  rewriting(/health/, /(?<="time":")[^"]+/, () => new Date(Date.now() + span).toISOString());
const ACTOR = /^\/ap\/actor$/;
const PAGE = /^\/posts\/tea/;
const dropLinks = (response) => {
  delete response.headers.link;
  response.body = response.body.replace(/<link[^>]*activity\+json[^>]*>/, "");
};

const FAULTS = [
  ["Host is altered", sending({ host: "localhost:1" }), "proxy", /Host header.*proxy_set_header/],
  [
    "Signature is dropped",
    { request: ({ headers }) => void delete headers.signature },
    "proxy",
    /: signature /,
  ],
  ["Date is altered", sending({ date: new Date(0).toUTCString() }), "proxy", /: date /],
  ["WebFinger is not passed on", instead("/.well-known", { status: 404 }), "webfinger", /404.*proxy/],
  ["WebFinger is gone", instead("/.well-known", { status: 410 }), "webfinger", /deletes the account/],
  [
    "WebFinger names another handle",
    rewriting(/webfinger/, "acct:", "acct:x"),
    "webfinger",
    /handle as acct:x/,
  ],
  [
    "WebFinger names another actor",
    rewriting(/webfinger/, /ap\/actor/g, "other"),
    "webfinger",
    /leads to \S+other/,
  ],
  ["the actor is plain JSON", typed(ACTOR, "application/json"), "actor", /with application\/json/],
  ["a post is plain JSON", typed(/^\/ap\/posts/, "application/json"), "post", /with application\/json/],
  [
    "the actor's id is elsewhere",
    rewriting(ACTOR, '"id":"http:', '"id":"https:'),
    "actor",
    /actor's id is https/,
  ],
  [
    "the inbox is elsewhere",
    rewriting(ACTOR, '"inbox":"http:', '"inbox":"https:'),
    "actor",
    /inbox is https/,
  ],
  ["the key id is another", rewriting(ACTOR, "#main-key", "#other"), "actor", /key's id/],
  ["the key is another", rewriting(ACTOR, "MII", "NII"), "key", /not the one in this database/],
  ["POST is forbidden", instead("/ap/inbox", { status: 403 }), "inbox", /403.*POST/],
  [
    "the inbox has a password",
    instead("/ap/inbox", { status: 401, headers: { "www-authenticate": "Basic" } }),
    "inbox",
    /password/,
  ],
  [
    "the inbox redirects",
    instead("/ap/inbox", { status: 308, headers: { location: "/ap/actor/inbox" } }),
    "inbox",
    /redirects/,
  ],
  ["the clock is two hours off", ahead(2 * HOUR), "clock", /120 min ahead.*set-ntp/],
  ["the database is away", instead("/ap/health", { status: 503 }), "server", /503.*database/],
  ["no worker runs", rewriting(/health/, '"worker":true', '"worker":false'), "worker", /--role worker/],
  ["the page has no link", altering(PAGE, dropLinks), "page", /no object/],
  ["a cache gives JSON for the page", typed(PAGE, "application/activity+json"), "page", /Vary/],
  ["the actor hangs", instead("/ap/actor", new Promise(() => {})), "actor", /timed out/],
];

test("doctor, behind a proxy", async (t) => {
  const proxy = await startProxy(t);
  const blog = await startBlog(t, {
    config: { url: proxy.origin },
    files: { "content/posts/tea.md": post("Tea") },
  });
  proxy.target = blog.port;
  await waitFor("the post", async () => JSON.parse((await blog.request("/ap/actor/outbox")).body).totalItems);
  const peer = await startPeer(t, blog);
  const alice = await peer.follow(peer.addActor("alice"));
  const store = await openStore(join(blog.root, "data"));
  t.after(() => store.close());
  t.afterEach(() => {
    proxy.fault = {};
  });
  const doctor = async (folder, ...flags) => {
    const { code, stdout } = await folder.run(["doctor", "--json", ...flags]);
    const { ok, checks } = JSON.parse(stdout);
    assert.equal(code, ok ? 0 : 1);
    return Object.fromEntries(checks.map((finding) => [finding.check, finding]));
  };

  await t.test("passes a sound blog, and neither sends nor changes anything", async () => {
    const state = async () => [
      await store.settings.get("revision"),
      await store.ledger.all(),
      peer.requests.filter(({ method }) => method === "POST").length,
      blog.tree(),
    ];
    const before = await state();
    const findings = await doctor(blog);
    assert.deepEqual(namesIn(findings, "failure"), [], JSON.stringify(findings));
    assert.deepEqual(namesIn(findings, "skipped"), []);
    assert.deepEqual(namesIn(findings, "warning"), ["addresses"]);
    assert.deepEqual(await state(), before);
  });

  await t.test("says what it skips where there is no database, and leaves none", async () => {
    const laptop = makeBlog(t, { "postrider.config.mjs": blog.read("postrider.config.mjs") });
    const findings = await doctor(laptop);
    assert.deepEqual(namesIn(findings, "failure"), []);
    assert.deepEqual(namesIn(findings, "skipped"), [
      "content",
      "database",
      "key",
      "followers",
      "queue",
      "publishing",
    ]);
    assert.equal(laptop.exists("data"), false);
    assert.equal((await doctor(blog, "--remote")).key.state, "skipped");
  });

  for (const [name, fault, check, pattern] of FAULTS) {
    await t.test(`fails when ${name}`, async () => {
      proxy.fault = fault;
      const findings = await findingsOf(blog);
      // The actor's inbox and outbox hang with it.
      if (name === "the actor hangs") assertFinding(findings[check], "failure", pattern);
      else assertOnlyFailure(findings, check, pattern);
    });
  }

  await t.test("only warns of a clock that peers still accept", async () => {
    proxy.fault = ahead(-10 * MINUTE);
    assertFinding((await findingsOf(blog)).clock, "warning", /10 min behind/);
  });

  await t.test("follows no redirect to another host", async () => {
    let requests = 0;
    const other = await listenOnLoopback(
      t,
      createServer((_, response) => response.end(String(++requests))),
    );
    proxy.fault = instead("/", { status: 301, headers: { location: other.origin } });
    assertFinding((await findingsOf(blog)).actor, "failure", /not an address in the config/);
    assert.equal(requests, 0);
  });

  await t.test("prints a server's text as text, with the fix and exit code 1", async () => {
    proxy.fault = rewriting(/webfinger/, "acct:", String.raw`\u001b[2J\nok ${"x".repeat(5000)}`);
    const { code, stdout } = await blog.run(["doctor"]);
    assert.equal(code, 1);
    assert.match(stdout, /^failure {2}webfinger: .{1,500}\n {9}fix: /m);
    assert.match(stdout, /\ufffd\[2J ok/);
    assert.match(stdout, /^1 failure, 1 warning, 0 skipped\.$/m);
  });

  await t.test("fails an address that peers cannot reach, unless it is a trial", async () => {
    assertOnlyFailure(await findingsOf(blog, { allowPrivateAddresses: false }), "addresses", /https/);
  });

  await t.test("warns of a server that fails, and of what is held", async () => {
    peer.inboxStatus = 500;
    await alice.send(alice.activity("mastodon-follow"));
    await waitFor("a failed attempt", async () => (await store.history.unreached())[0]?.reason);
    assertFinding((await findingsOf(blog)).queue, "warning", /1 server: 127\S+ \(HTTP 500\)/);
    blog.remove("content/posts/tea.md");
    await blog.build();
    assertFinding((await findingsOf(blog)).publishing, "warning", /tea\.md.*--confirm/);
  });

  await blog.stop();

  await t.test("fails a queue that nobody works on, and a server that is down", async () => {
    const activity = { type: "Accept", subject: "someone", body: "{}" };
    await store.transaction(({ queue }) => queue.enqueue(activity, [alice.inbox], Date.now() - HOUR));
    const findings = await findingsOf(blog);
    assertFinding(findings.queue, "failure", /1 delivery fell due/);
    assertFinding(findings.server, "failure", /502.*postrider serve/);
  });

  await t.test("fails an origin that followers do not know", async () => {
    await store.settings.set("knownAs", { origin: "https://old.example", username: "blog" });
    assertFinding((await findingsOf(blog)).followers, "failure", /old\.example.*postrider move/);
  });

  await t.test("judges the manifest's age", async () => {
    const file = "dist/federation/manifest.json";
    blog.write("content/about.md", "# About us\n");
    assertFinding((await doctor(blog)).content, "warning", /about\.md changed after/);

    const hoursAgo = (hours) => new Date(Date.now() - hours * HOUR).toISOString();
    blog.write(file, JSON.stringify({ ...JSON.parse(blog.read(file)), builtAt: hoursAgo(9) }));
    blog.write("content/posts/due.md", post("Due", { date: hoursAgo(3) }));
    const findings = await doctor(blog);
    assertFinding(findings.content, "failure", /due\.md fell due.*--watch/);
    assertFinding(findings.manifest, "failure", /older than one .* that the server has seen/);

    blog.remove(file);
    assertFinding((await findingsOf(blog)).manifest, "failure", /there is no dist.*postrider build/);
  });
});
