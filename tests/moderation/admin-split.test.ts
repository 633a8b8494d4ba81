import assert from "node:assert/strict";
import { test } from "node:test";
import { openPage } from "../support/browser.ts";
import { post } from "../support/live-blog.ts";
import { startPeer } from "../support/peer/peer.ts";
import { startSplitBlog } from "../support/split-blog.ts";
import { TOKEN } from "./support.ts";

test("with the pages on a static host, /admin confirms what is held", async (t) => {
  process.env.POSTRIDER_ADMIN_TOKEN = TOKEN;
  const blog = await startSplitBlog(t, { files: { "content/about.md": "# About\n" } });
  await blog.deploy();
  await blog.site.polled();
  const peer = await startPeer(t, blog);
  await peer.follow(peer.addActor("alice"));
  for (const n of [1, 2, 3, 4, 5, 6]) blog.author.write(`content/posts/p${n}.md`, post(`Post ${n}`));
  await blog.deploy();
  await blog.server.logged(/Held until/);

  const { page } = await openPage(t);
  await page.goto(`${blog.origin}/admin`);
  await page.getByLabel("Admin token").fill(TOKEN);
  await page.getByRole("button", { name: "Log in" }).click();
  await page.getByRole("button", { name: "Send what is ticked" }).click();
  assert.equal(await page.getByRole("status").innerText(), "Confirmed 6 publications.");
  assert.deepEqual(new Set((await peer.take(6)).map(({ type }) => type)), new Set(["Create"]));
});
