import "../support/loopback-only.ts";
import assert from "node:assert/strict";
import { createServer } from "node:http";
import { test } from "node:test";
import ActivitypubExpress from "activitypub-express";
import express from "express";
import { memoryStore } from "../support/apex-store.ts";
import { listenOnLoopback } from "../support/http.ts";
import { post, startBlog } from "../support/live-blog.ts";
import { waitFor } from "../support/wait.ts";

// In production it refuses loopback addresses, and in development it accepts unsigned requests.
process.env.NODE_ENV = "test";

const COLLECTIONS = [
  "inbox",
  "outbox",
  "followers",
  "following",
  "liked",
  "blocked",
  "rejections",
  "rejected",
];
const routes = {
  actor: "/u/:actor",
  object: "/o/:id",
  activity: "/s/:id",
  shares: "/s/:id/shares",
  likes: "/s/:id/likes",
  collections: "/u/:actor/c/:id",
  ...Object.fromEntries(COLLECTIONS.map((name) => [name, `/u/:actor/${name}`])),
};

async function startApex(t) {
  const app = express();
  const { origin } = await listenOnLoopback(t, createServer(app));
  const apex = ActivitypubExpress({
    name: "apex",
    version: "4.4.2",
    baseUrl: origin,
    actorParam: "actor",
    objectParam: "id",
    routes,
    store: memoryStore(),
    logger: { info() {}, warn: console.warn, error: console.error },
  });
  app.use(express.json({ type: apex.consts.jsonldTypes }), apex);
  app.get(routes.actor, apex.net.actor.get);
  app.post(routes.inbox, apex.net.inbox.post);
  const received = [];
  app.on("apex-inbox", (message) => received.push(message));

  const user = await apex.createActor("carol", "Carol", "Follows blogs.");
  await apex.store.saveObject(user);
  const arrival = (type) => waitFor(type, () => received.find(({ activity }) => activity.type === type));
  return { apex, user, arrival };
}

test("activitypub-express follows the blog, and gets a post, its edit and its removal", async (t) => {
  const blog = await startBlog(t, { files: { "content/posts/old.md": post("Old", { date: "2017-03-01" }) } });
  const { apex, user, arrival } = await startApex(t);

  const follow = await apex.buildActivity("Follow", user.id, blog.actorId, { object: blog.actorId });
  await apex.addToOutbox(user, follow);
  await arrival("Accept");
  assert.deepEqual((await apex.getFollowing(user, Infinity, true)).orderedItems, [blog.actorId]);

  blog.write("content/posts/tea.md", post("Tea", { tags: ["drinks"] }, "Warm the pot."));
  await blog.build();
  const { id } = (await arrival("Create")).object;
  const stored = () => apex.store.getObject(id);
  const article = await stored();
  assert.deepEqual([article.type, article.name, article.attributedTo], ["Article", ["Tea"], [blog.actorId]]);
  assert.match(article.content[0], /Warm the pot\./);

  blog.write("content/posts/tea.md", post("Tea", { tags: ["drinks"] }, "Warm the cups."));
  await blog.build();
  await arrival("Update");
  assert.match((await stored()).content[0], /Warm the cups\./);

  blog.remove("content/posts/tea.md");
  await blog.build();
  await arrival("Delete");
  assert.equal((await stored()).type, "Tombstone");
});
