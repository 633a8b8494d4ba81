import assert from "node:assert/strict";
import { test } from "node:test";
import { openStore } from "../../src/federation/store/store.ts";
import { rawRequest } from "../support/http.ts";
import { startBlog } from "../support/live-blog.ts";
import { databaseOf } from "../support/postgres.ts";
import { serve } from "../support/serve.ts";
import { TOKEN } from "./support.ts";

const cookiesOf = ({ headers }) => headers["set-cookie"].map((line) => line.split(";")[0]);

test("/admin lets in only the author", async (t) => {
  delete process.env.POSTRIDER_ADMIN_TOKEN;
  const blog = await startBlog(t, { config: { url: "https://blog.example" } });
  const start = (token) => serve(t, blog.root, ["--port", "0"], { POSTRIDER_ADMIN_TOKEN: token });
  const [one, two, weak] = await Promise.all([TOKEN, TOKEN, "password"].map(start));

  const get = ({ port }, path, cookie = "") => rawRequest(port, path, { headers: { cookie } });
  const submit = ({ port }, path, fields, headers = {}) =>
    rawRequest(port, path, {
      method: "POST",
      body: new URLSearchParams(fields).toString(),
      headers: { origin: blog.origin, "content-type": "application/x-www-form-urlencoded", ...headers },
    });
  const logIn = (server, token, headers) => submit(server, "/admin/login", { token }, headers);
  const isIn = async (server, cookie) => (await get(server, "/admin", cookie)).body.includes("Log out");
  const keyOf = async (cookie) =>
    /name="key" value="([^"]+)"/.exec((await get(one, "/admin", cookie)).body)[1];

  const login = await logIn(one, TOKEN);
  const [cookie, browser] = cookiesOf(login);

  await t.test("it is off without a token, and a weak one gets a warning", async () => {
    assert.equal((await blog.request("/admin")).status, 404);
    await weak.logged(/easy to guess/);
    assert.doesNotMatch(one.log, /easy to guess/);
  });

  await t.test("a session holds in every process with the same token, behind a TLS proxy", async () => {
    for (const mark of [/HttpOnly/, /Secure/, /SameSite=Strict/, /Max-Age=\d/]) {
      assert.match(login.headers["set-cookie"][0], mark);
    }
    assert.ok(await isIn(two, cookie));
    assert.ok(!(await isIn(weak, cookie)));
    assert.ok(!(await isIn(one, cookie.replace(/=./, "=x"))));
    assert.ok(!(await isIn(one, browser.replace("browser", "session"))));
  });

  await t.test("no page is open to strangers, cached or indexed", async () => {
    for (const path of ["", "/replies", "/followers", "/delivery", "/blocks/blocked_domains.csv"]) {
      assert.match((await get(one, `/admin${path}`)).body, /<h1>Log in/);
      const { status, headers } = await get(one, `/admin${path}`, cookie);
      assert.deepEqual([status, headers["cache-control"]], [200, "no-store"]);
      assert.match(headers["x-robots-tag"], /noindex/);
      assert.match(headers["content-security-policy"], /default-src 'none'.*frame-ancestors 'none'/);
    }
  });

  await t.test("a form counts only from our page, with the key of its session", async () => {
    const key = await keyOf(cookie);
    const otherKey = await keyOf(cookiesOf(await logIn(one, TOKEN))[0]);
    const block = (fields, headers) =>
      submit(one, "/admin/blocks/add", { names: "a.example", ...fields }, headers);
    const elsewhere = { origin: "https://other.example", "sec-fetch-site": "cross-site" };
    assert.equal((await block({ key }, { cookie, ...elsewhere })).status, 403);
    assert.equal((await block({}, { cookie })).status, 403);
    assert.equal((await block({ key: otherKey }, { cookie })).status, 403);
    assert.equal((await block({ key }, {})).status, 403);
    assert.equal((await logIn(one, TOKEN, elsewhere)).status, 403);
    assert.deepEqual(await blog.report("block"), []);

    const taken = await block({ key, back: "//other.example" }, { cookie });
    assert.deepEqual([taken.status, taken.headers.location], [303, "/admin"]);
    assert.equal((await blog.report("block")).length, 1);
  });

  await t.test("a session ends with a logout or with its time", async () => {
    await submit(one, "/admin/logout", { key: await keyOf(cookie) }, { cookie });
    assert.ok(!(await isIn(two, cookie)));

    const [fresh] = cookiesOf(await logIn(one, TOKEN));
    const name = /=([\w-]+)/.exec(fresh)[1];
    const store = await openStore(`${blog.root}/data`, databaseOf(blog.root));
    await store.logins.remove("session", name);
    await store.logins.add({ kind: "session", name, expiresAt: Date.now() - 1 }, 0);
    await store.close();
    assert.ok(!(await isIn(one, fresh)));
  });

  await t.test("ten wrong tokens close the door, but not to the author's browser", async () => {
    const tries = await Promise.all(Array.from({ length: 14 }, (_, n) => logIn(n % 2 ? one : two, "wrong")));
    assert.equal(tries.filter(({ status }) => status === 403).length, 10);
    const refused = await logIn(one, TOKEN);
    assert.equal(refused.status, 429);
    assert.ok(Number(refused.headers["retry-after"]) > 0);
    assert.equal((await logIn(one, TOKEN, { cookie: browser })).status, 303);
  });

  await Promise.all([one, two, weak].map((server) => server.stop()));
});
