// Adds a stored blog in the present formats: node tests/backup/make-stored.ts NUMBER

import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import sharp from "sharp";
import { listenOnLoopback } from "../support/http.ts";
import { post, startBlog } from "../support/live-blog.ts";
import { startPeer } from "../support/peer/peer.ts";
import { boost, deliver, like, reply } from "../support/peer/talk.ts";
import { waitFor } from "../support/wait.ts";
import { STORED, withStore } from "./support.ts";

const KEPT = ["content", "postrider.config.mjs", "dist/federation", "data", "blog.backup"];
const date = "2024-03-01T09:30:00Z";

test("make a stored blog", async (t) => {
  const target = join(STORED, process.argv[2] ?? "");
  assert.ok(!existsSync(target), "give a number that is not taken");
  const files = {
    "content/posts/tea.md": post("Tea", { date }),
    "content/posts/gone.md": post("Gone", { date }),
    "content/posts/archive.md": post("Archive", { date }),
  };
  const blog = await startBlog(t, { files, config: { url: "https://blog.example/" } });
  const peer = await startPeer(t, blog);
  const [alice, bob] = ["alice", "bob"].map(peer.addActor);
  const create = { width: 8, height: 8, channels: 3, background: "teal" } as const;
  const avatar = await sharp({ create }).png().toBuffer();
  const pictures = await listenOnLoopback(
    t,
    createServer((_, response) => response.writeHead(200, { "content-type": "image/png" }).end(avatar)),
  );
  alice.documents.get(alice.id).icon.url = `${pictures.origin}/alice.png`;
  await peer.follow(alice);

  await blog.command("publish", "posts/tea.md");
  const tea = (await peer.next("Create")).object.id;
  await blog.command("publish", "posts/gone.md");
  await peer.next("Create");
  blog.remove("content/posts/gone.md");
  blog.rename("content/posts/tea.md", "content/posts/green-tea.md");
  await blog.build();
  await peer.next("Delete");

  for (const sample of ["public", "unlisted", "followers", "direct"]) {
    await reply(alice, tea, `<p>Reply: ${sample}, 緑茶 🍵</p>`, { sample });
  }
  await blog.command("replies", "hide", (await reply(bob, tea, "<p>Reply: hidden</p>")).id);
  await like(alice, tea);
  await boost(bob, tea);
  await blog.command("block", "spam.example");
  for (const { id, audience } of (await blog.report("replies")).filter(({ text }) =>
    /public|direct/.test(text),
  )) {
    await blog.command("replies", "answer", id, `Answer: ${audience}`);
    await peer.next("Create");
  }
  await deliver(bob, await bob.recorded("feature-request"));
  await peer.next("Accept");

  peer.inboxStatus = 503;
  blog.write("content/posts/green-tea.md", post("Tea", { date }, "Steep it for two minutes."));
  await blog.build();
  await waitFor("a failed attempt", () => peer.requests.some(({ status }) => status === 503));
  await waitFor("the avatar", async () => (await blog.report("pull")).pictures > 0);
  await blog.stop();
  await withStore(blog, async ({ settings }) => {
    const keys = await settings.get("keys");
    await settings.set("keys", {
      ...keys,
      privatePem: `A TEST KEY, and public. Never use it.\n${keys.privatePem}`,
    });
    // A follower on loopback does not fix the name, as a real one would have.
    await settings.set("knownAs", { origin: blog.origin, username: "blog" });
  });
  await blog.command("backup", join(blog.root, "blog.backup"));
  for (const path of KEPT) cpSync(join(blog.root, path), join(target, path), { recursive: true });
});
