import assert from "node:assert/strict";
import { test } from "node:test";
import { post } from "../support/live-blog.ts";
import { startSplitBlog } from "../support/split-blog.ts";
import { waitFor } from "../support/wait.ts";
import { assertFinding, assertOnlyFailure, findingsOf, namesIn } from "./support.ts";

test("doctor, with the pages on a static host", async (t) => {
  const blog = await startSplitBlog(t, { files: { "content/posts/tea.md": post("Tea") } });
  const { site, author } = blog;
  t.afterEach(() => site.overrides.clear());

  await t.test("fails until the site is uploaded, while the server is healthy", async () => {
    assert.equal((await blog.request("/ap/health")).status, 200);
    assert.deepEqual(namesIn(await findingsOf(blog), "failure"), ["handle", "manifest"]);
  });

  await blog.deploy();
  await waitFor("the post", async () => JSON.parse((await blog.request("/ap/actor/outbox")).body).totalItems);

  await t.test("passes on the server and for the author, and warns of WebFinger's type", async () => {
    for (const place of [blog, author]) {
      const findings = await findingsOf(place);
      assert.deepEqual(namesIn(findings, "failure"), []);
      assert.deepEqual([findings.page.state, findings.manifest.state], ["ok", "ok"]);
      assertFinding(findings.handle, "warning", /GoToSocial.*handleHost/);
    }
  });

  await t.test("fails a WebFinger file that leads elsewhere", async () => {
    const stale = author.read("dist/.well-known/webfinger").replaceAll("/ap/actor", "/old");
    site.overrides.set("/.well-known/webfinger", () => [200, stale]);
    assertOnlyFailure(await findingsOf(author), "handle", /leads to \S+\/old.*upload/);
  });

  await t.test("fails a post whose page is missing", async () => {
    site.overrides.set("/posts/tea/", () => [404, "Not found"]);
    assertOnlyFailure(await findingsOf(author), "page", /404.*deploy/);
  });
});
