import assert from "node:assert/strict";
import { test } from "node:test";
import { escapeText } from "../../src/common/escape.ts";
import { isDue } from "../../src/federation/notifying/notifier.ts";
import { DAY, HOUR, MINUTE, SECOND } from "../../src/federation/time.ts";
import { handleHost } from "../federation/support/handles.ts";
import { scriptedServer } from "../federation/support/stored.ts";
import { lookUp, startFollowedBlog } from "../support/followed-blog.ts";
import { post } from "../support/live-blog.ts";
import { AS_SERVER } from "../support/peer/client.ts";
import { startPeer } from "../support/peer/peer.ts";
import { reply } from "../support/peer/talk.ts";
import { waitFor } from "../support/wait.ts";
import { storeOf } from "./support.ts";

test("the author is told when the blog needs them", async (t) => {
  const hook = await scriptedServer(t, () => [204]);
  process.env.POSTRIDER_NOTIFY_URL = `${hook.origin}/hook?key=hunter2hunter2`;
  const { blog, peer, alice } = await startFollowedBlog(t);
  const store = await storeOf(t, blog);
  const { id: postId } = await lookUp(blog, "/posts/sentinel/");
  const home = await startPeer(t, blog);
  const author = home.addActor("author");
  blog.configure({
    federation: { approveReplies: true, notify: (await handleHost(t)).name("author", author) },
  });
  await waitFor("notices to be on", async () => (await store.settings.get("notified"))?.message);

  /** The one notice that comes each way. */
  async function notice() {
    const { to, cc, object } = await home.next("Create");
    assert.deepEqual(
      [to, cc, (await blog.request(object.id, { headers: AS_SERVER })).status],
      [[author.id], [], 404],
    );
    await waitFor("the webhook", () => hook.requests.length > 0);
    const [{ body, headers }, ...more] = hook.requests.splice(0);
    const { events, url } = JSON.parse(body);
    assert.deepEqual([more, headers["content-type"], url], [[], "application/json", `${blog.origin}/admin`]);
    for (const { text } of events) assert.ok(object.content.includes(escapeText(text)), text);
    assert.doesNotMatch(body + object.content, /Hushword/);
    return events;
  }
  const counts = (events) => Object.fromEntries(events.map(({ kind, count }) => [kind, count]));

  await t.test("a flood sends one notice, with numbers and no words", async () => {
    for (let n = 0; n < 20; n++)
      await reply(alice, postId, "<p>Hushword</p>", { sample: n < 15 ? "public" : "direct" });
    assert.deepEqual(counts(await notice()), { waiting: 15, message: 5 });
    await reply(author, null, "<p>My own answer to a notice is no news</p>", { sample: "direct" });
  });

  await t.test("a failed build, and then what is held; neither is told again after a restart", async () => {
    blog.write("content/posts/bad.md", post("Bad", { date: "never" }));
    assert.equal((await blog.run(["build"])).code, 1);
    assert.match(
      (await notice()).map(({ text }) => text).join(),
      /^The last build failed: content\/posts\/bad\.md(?!.*arrived)/,
    );
    blog.remove("content/posts/bad.md");
    for (const n of [1, 2, 3, 4, 5, 6]) blog.write(`content/posts/p${n}.md`, post(`Post ${n}`));
    await blog.build();
    assert.deepEqual(counts(await notice()), { held: 6 });
    await blog.restart();
  });

  await t.test(
    "deliveries that fail; a webhook that is down gets it later, and its address is in no log",
    async () => {
      hook.answer = () => [500];
      peer.inboxStatus = 403;
      await blog.command("publish", "p1", "--confirm");
      await blog.server.logged(/notice by webhook failed/);
      hook.requests.length = 0;
      hook.answer = () => [204];
      assert.deepEqual(counts(await notice()), { delivery: 1 });
      assert.doesNotMatch(blog.server.log, /hunter2/);
    },
  );
});

test("a flood that never pauses is told once while it lasts, and once when it has ended", () => {
  const sent = [];
  let gathering = null;
  for (let now = DAY; now < DAY + 4 * HOUR; now += SECOND) {
    if (now < DAY + 3 * HOUR) gathering = { since: gathering?.since ?? now, grewAt: now };
    if (!gathering || !isDue(gathering, sent.at(-1) ?? 0, 60, now)) continue;
    sent.push(now);
    gathering = null;
  }
  assert.deepEqual(
    sent.map((time) => Math.round((time - DAY) / MINUTE)),
    [10, 181],
  );
});
