import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:https";
import { createServer } from "node:net";
import { userInfo } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";
import { listenOnLoopback, rawRequest } from "../support/http.ts";
import { startBlog } from "../support/live-blog.ts";
import { startPeer } from "../support/peer/peer.ts";
import { waitFor } from "../support/wait.ts";
import { CHECKOUT, succeed } from "./support.ts";

/** A CA, and from it a certificate for localhost under the names that certbot gives. */
async function makeCertificates(folder) {
  const newCertificate = "openssl req -x509 -newkey rsa:2048 -nodes -days 2";
  await succeed(folder, `${newCertificate} -subj /CN=CA -keyout ca.key -out ca.pem`.split(" "));
  const leaf = "-subj /CN=localhost -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:false";
  const files = "-CA ca.pem -CAkey ca.key -keyout privkey.pem -out fullchain.pem";
  await succeed(folder, `${newCertificate} ${leaf} ${files}`.split(" "));
}

/** The shipped file, with nothing changed but its addresses and paths. */
function configFor(folder, ports) {
  const site = readFileSync(join(CHECKOUT, "deploy/nginx.conf"), "utf8")
    .replaceAll("/etc/letsencrypt/live/blog.example", folder)
    .replaceAll("blog.example", "localhost")
    .replace(/listen \[::\].*/g, "")
    .replace("listen 80", `listen 127.0.0.1:${ports.http}`)
    .replace("listen 443", `listen 127.0.0.1:${ports.https}`)
    .replace("127.0.0.1:3000;", `127.0.0.1:${ports.blog};`);
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (use) => `${use}_temp_path ${use};`,
  );
  return `daemon off; user ${userInfo().username}; pid nginx.pid; error_log stderr; events {}
    http { access_log off; ${temporary.join(" ")}\n${site} }`;
}

test("the shipped nginx config, with TLS from a local CA", async (t) => {
  // Held until nginx starts, so that nothing else is given these ports.
  const holders = [createServer(), createServer()];
  const [http, https] = await Promise.all(holders.map(async (one) => (await listenOnLoopback(t, one)).port));
  const origin = `https://localhost:${https}`;
  let nginx = null;
  // Registered first, so that it stops before its folder is removed.
  t.after(() => nginx?.kill() && once(nginx, "exit"));
  const folder = makeBlog(t);
  const [blog] = await Promise.all([
    startBlog(t, { config: { url: origin } }),
    makeCertificates(folder.root),
  ]);
  folder.write("nginx.conf", configFor(folder.root, { http, https, blog: blog.port }));

  await Promise.all(holders.map((one) => once(one.close(), "close")));
  nginx = spawn("nginx", ["-e", "stderr", "-p", folder.root, "-c", "nginx.conf"], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
    stdio: ["ignore", "ignore", "inherit"],
  });

  // From here on, all that the peer asks of the blog goes through nginx.
  blog.request = async (address, { method = "GET", headers = {}, body = undefined } = {}) => {
    const options = { method, headers, ca: folder.read("ca.pem"), family: 4, agent: false };
    const [answer] = await once(request(new URL(address, origin), options).end(body), "response");
    assert.match(answer.headers.server, /^nginx/);
    return { status: answer.statusCode, headers: answer.headers, body: await text(answer) };
  };
  await waitFor("nginx", () => rawRequest(http, "/").catch(() => undefined));

  await t.test("a signed Follow passes through and is accepted", async (t) => {
    const peer = await startPeer(t, blog);
    const alice = await peer.follow(peer.addActor("alice"));
    assert.ok((await blog.command("followers", "--json")).includes(alice.id));
  });

  await t.test("pages are served, and plain HTTP is sent to HTTPS", async () => {
    assert.match((await blog.request("/about/")).body, /<h1[^>]*>About/);
    const { status, headers } = await rawRequest(http, "/about/?a=1", { headers: { host: "localhost" } });
    assert.deepEqual([status, headers.location], [301, "https://localhost/about/?a=1"]);
  });
});
