import assert from "node:assert/strict";
import { test } from "node:test";
import { post } from "../support/live-blog.ts";
import { AS_SERVER, fetchDocument } from "../support/peer/client.ts";
import { startPeer } from "../support/peer/peer.ts";
import { like, reply } from "../support/peer/talk.ts";
import { picture, startPictureHost } from "../support/pictures.ts";
import { startSplitBlog } from "../support/split-blog.ts";
import { waitFor } from "../support/wait.ts";

const MANIFEST = "/federation/manifest.json";

const fingerAt = async (host, handle) =>
  JSON.parse((await host.request(`/.well-known/webfinger?resource=acct:${handle}`)).body);
const selfOf = (finger) => finger.links.find(({ rel }) => rel === "self").href;

test("pages on a plain file server, and the server elsewhere", async (t) => {
  const blog = await startSplitBlog(t, {
    files: { "content/posts/old.md": post("Old", { date: "2017-03-01" }) },
  });
  const { site, author } = blog;
  const peer = await startPeer(t, blog);
  const page = async (path) => (await site.request(path)).body;
  const linkedId = async (path) =>
    /type="application\/activity\+json" href="([^"]+)"/.exec(await page(path))[1];
  async function pullAndDeploy() {
    const { code, stdout, stderr } = await author.run(["pull", "--json"]);
    assert.equal(code, 0, stderr);
    assert.equal(JSON.parse(stdout).from, blog.origin);
    await blog.deploy();
  }
  await blog.server.logged(/Publishing waits .*manifest\.json answers 404/);
  await blog.deploy();
  const firstManifest = author.read(`dist${MANIFEST}`);
  const alice = peer.addActor("alice");
  const pictures = await startPictureHost(t, { "/alice.png": await picture(400, 400).png().toBuffer() });
  alice.documents.get(alice.id).icon.url = `${pictures.origin}/alice.png`;
  let tea = null;

  await t.test("the handle is on the site's host, and both hosts confirm it", async () => {
    const handle = `blog@${site.host}`;
    for (const finger of [
      await fingerAt(site, handle),
      await fingerAt(blog, `blog@${blog.host}`),
      await fingerAt(blog, handle),
    ]) {
      assert.deepEqual([finger.subject, selfOf(finger)], [`acct:${handle}`, blog.actorId]);
    }
    assert.equal((await fetchDocument(blog, blog.actorId)).webfinger, handle);
    await peer.follow(alice);
  });

  await t.test("a Create waits until the post's page answers 200", async () => {
    site.overrides.set("/posts/tea/", () => [404, "Not here yet"]);
    author.write("content/posts/tea.md", post("Tea"));
    await blog.deploy();
    await blog.server.logged(/Cannot publish posts\/tea\.md: its page .*\/posts\/tea\/ answers 404/);
    const [step] = (await blog.report("plan")).steps;
    assert.deepEqual([step.type, step.source], ["Create", "posts/tea.md"]);
    assert.match(JSON.parse((await blog.run(["publish", "--json"])).stdout).steps[0].hold, /answers 404/);
    await peer.take(0);

    site.overrides.clear();
    tea = (await peer.next("Create")).object;
    assert.equal(tea.url, `${site.url}posts/tea/`);
    assert.equal(await linkedId("/posts/tea/"), tea.id);
    assert.deepEqual([blog.exists("dist"), blog.exists("content")], [false, false]);
  });

  await t.test("`publish POST` and `status` read the site", async () => {
    await blog.command("publish", "posts/old.md");
    assert.equal((await peer.next("Create")).object.name, "Old");
    const { problem, pending, posts } = await blog.report("status");
    assert.deepEqual([problem, pending, posts.length], [null, [], 2]);
  });

  await t.test("a browser at the server is sent to the site", async () => {
    const headers = { accept: "text/html" };
    for (const [path, to] of [
      ["/", ""],
      ["/posts/tea/?a=1", "posts/tea/?a=1"],
      [tea.id, "posts/tea/"],
    ]) {
      const response = await blog.request(path, { headers });
      assert.deepEqual([response.status, response.headers.location], [302, site.url + to]);
    }
    assert.equal((await blog.request("/ap/nothing", { headers })).status, 404);
  });

  await t.test("a missing, cut, foreign or older manifest changes nothing", async () => {
    for (const [answer, warning] of [
      [[503, ""], /manifest\.json answers 503/],
      [[200, firstManifest.slice(0, -20)], /manifest\.json cannot be read/],
      [[200, "<!DOCTYPE html><p>Parked"], /is a web page/],
      [[200, "{}", { "content-length": 40 * 2 ** 20 }], /larger than 32 MB/],
      [[200, firstManifest], /older than one that was seen/],
    ]) {
      site.overrides.set(MANIFEST, () => answer);
      await blog.server.logged(warning);
      assert.equal((await fetchDocument(blog, tea.id)).name, "Tea");
      assert.equal((await blog.request("/ap/posts/unknown", { headers: AS_SERVER })).status, 503);
    }
    await blog.restart();
    await blog.server.logged(/older than one that was seen/);
    assert.equal((await fetchDocument(blog, tea.id)).name, "Tea");
    assert.equal((await blog.run(["plan"])).code, 1);
    site.overrides.clear();
    await site.polled();
    await peer.take(0);
  });

  await t.test("an edit waits for a rendering that matches its name", async () => {
    author.write("content/posts/tea.md", post("Tea", {}, "Warm the pot."));
    await author.run(["build"]);
    const { file } = JSON.parse(author.read(`dist${MANIFEST}`)).posts.find(({ title }) => title === "Tea");
    const altered = author.read(`dist/federation/${file}`).replaceAll("Warm", "Drop");
    site.overrides.set(`/federation/${file}`, () => [200, altered]);
    site.upload(`${author.root}/dist`);
    await blog.server.logged(/Cannot publish posts\/tea\.md: its rendering/);
    site.overrides.clear();
    assert.match((await peer.next("Update")).object.content, /Warm the pot/);
  });

  await t.test("a renamed post's page keeps its id, and its old URL redirects after a pull", async () => {
    await pullAndDeploy();
    author.remove("content/posts/tea.md");
    author.write("content/posts/chai.md", post("Tea", { slug: "tea" }, "Warm the pot."));
    await blog.deploy();
    assert.equal(await linkedId("/posts/tea/"), tea.id);
    await site.polled();
    await pullAndDeploy();
    author.write("content/posts/chai.md", post("Tea", {}, "Warm the pot."));
    await blog.deploy();
    assert.equal(await linkedId("/posts/chai/"), tea.id);
    assert.match(await page("/posts/tea/"), /http-equiv="refresh"[^>]*\/posts\/chai\//);
    assert.match(await page("/_redirects"), /^\/posts\/tea\/ \/posts\/chai\/ 301/m);
    await site.polled();
    await peer.take(0);
  });

  await t.test("a post that comes back names its new id", async () => {
    author.write("content/posts/chai.md", post("Tea", { draft: true }));
    await blog.deploy();
    assert.equal((await peer.next("Delete")).object.id, tea.id);
    author.write("content/posts/chai.md", post("Tea"));
    await pullAndDeploy();
    const { object } = await peer.next("Create");
    assert.notEqual(object.id, tea.id);
    assert.equal(await linkedId("/posts/chai/"), object.id);
    tea = object;
  });

  await t.test("a reply is in the static page after the server has stopped", async () => {
    await reply(alice, tea.id, "<p>Lovely with ginger.</p>");
    await reply(alice, tea.id, "<p>Between us.</p>", { sample: "direct" });
    await like(alice, tea.id);
    const { headers } = await waitFor("the avatar in the snapshot", async () => {
      const response = await blog.request("/ap/snapshot.json");
      return response.body.includes(".webp") && response;
    });
    const again = await blog.request("/ap/snapshot.json", { headers: { "if-none-match": headers.etag } });
    assert.equal(again.status, 304);

    await pullAndDeploy();
    await blog.stop();
    const failed = await author.run(["pull"]);
    assert.deepEqual([failed.code, /old snapshot was kept/.test(failed.stderr)], [1, true]);
    await blog.deploy();

    const html = await page("/posts/chai/");
    assert.match(html, /Lovely with ginger\./);
    assert.match(html, /Likes: 1/);
    const avatar = await site.request(/src="(\/assets\/replies\/\w+\.webp)"/.exec(html)[1]);
    assert.match(avatar.body, /^RIFF.*WEBP/s);
    for (const [file, bytes] of Object.entries(author.tree(".")))
      assert.doesNotMatch(bytes, /Between us/, file);
  });
});

test("a site under a path has its handle on the server's host", async (t) => {
  const blog = await startSplitBlog(t, { basePath: "/notes/" });
  const peer = await startPeer(t, blog);
  await peer.follow(peer.addActor("alice"));
  assert.equal((await fingerAt(blog, `blog@${blog.host}`)).subject, `acct:blog@${blog.host}`);
  blog.author.write("content/posts/tea.md", post("Tea"));
  await blog.deploy();
  assert.equal((await peer.next("Create")).object.url, `${blog.site.url}posts/tea/`);
  for (const path of ["/posts/tea/", "/notes/posts/tea/"]) {
    assert.equal((await blog.request(path)).headers.location, `${blog.site.url}posts/tea/`);
  }
});
