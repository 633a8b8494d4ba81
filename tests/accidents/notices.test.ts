// Commands, the preview and /admin say what is so.
import assert from "node:assert/strict";
import { test } from "node:test";
import { LIMITS } from "../../src/federation/conversation/limits.ts";
import { withStore } from "../backup/support.ts";
import { startModeratedBlog, TOKEN } from "../moderation/support.ts";
import { makeBlog } from "../support/blog.ts";
import { assertAccessible, openPage } from "../support/browser.ts";
import { config } from "../support/build.ts";
import { lookUp, startFollowedBlog } from "../support/followed-blog.ts";
import { post } from "../support/live-blog.ts";
import { reply, replyOf } from "../support/peer/talk.ts";
import { waitFor } from "../support/wait.ts";
import { dev } from "../tools/dev-server.ts";
import { daysAgo, file, threadAt } from "./support.ts";

/** The author at /admin on a phone, who asks for `path` and has to log in first. */
async function authorAt(t, blog, path = "") {
  const { page } = await openPage(t, { viewport: { width: 390, height: 640 } });
  const author = {
    page,
    open: (to) => page.goto(`${blog.origin}/admin${to}`),
    press: (name, within = page) => within.getByRole("button", { name, exact: true }).click(),
    item: (hasText) => page.locator(".list > li", { hasText }),
    says: (text) => page.locator("main", { hasText: text }).waitFor(),
    async logIn(token = TOKEN) {
      await page.getByLabel("Admin token").fill(token);
      await author.press("Log in");
    },
    /** The first of two taps arrives, and the browser shows the answer to the second. */
    async tapTwice(name, within = page) {
      const [url, fields] = await within
        .getByRole("button", { name, exact: true })
        .evaluate(({ form }) => [form.action, [...new FormData(form)]]);
      const headers = { origin: blog.origin, "content-type": "application/x-www-form-urlencoded" };
      await page.request.post(url, { headers, data: new URLSearchParams(fields).toString() });
      await author.press(name, within);
    },
  };
  await author.open(path);
  await author.logIn();
  return author;
}

test("under serve --watch", async (t) => {
  process.env.POSTRIDER_ADMIN_TOKEN = TOKEN;
  const { blog, peer, alice, buildSendsNothing } = await startFollowedBlog(t, { watch: true });
  const { id } = await lookUp(blog, "/posts/sentinel/");
  const author = await authorAt(t, blog);
  async function bothSay(pattern) {
    await waitFor(`${pattern} in the status`, async () => pattern.test(await blog.command("status")));
    await author.open("");
    await author.says(pattern);
  }

  await t.test("a changed setting takes effect, or the log and /admin ask for a restart", async () => {
    blog.configure({ federation: { approveReplies: true, trustedProxies: [] } });
    await blog.server.logged(/Restart the server for the new federation\.trustedProxies/);
    await bothSay(/earlier value of federation\.trustedProxies/);
    await reply(alice, id, "<p>Unread</p>");
    assert.doesNotMatch(await threadAt(blog, "/posts/sentinel/"), /Unread/);
    await blog.restart();
    assert.doesNotMatch(await blog.command("status"), /earlier value/);
  });

  await t.test("a failed build shows in status, doctor and /admin, with its file", async () => {
    blog.write(file("tea"), post("Tea", { date: "soon" }));
    const failure = /The last build failed: content\/posts\/tea\.md:3: "soon" is not a date/;
    await bothSay(failure);
    const { code, stdout } = await blog.run(["doctor"]);
    assert.deepEqual([code, failure.test(stdout)], [1, true], stdout);
    await assertAccessible(author.page);
  });

  await t.test("so does a post that was passed over", async () => {
    blog.write(file("tea"), post("Tea", { date: daysAgo(21) }));
    await buildSendsNothing();
    await bothSay(/posts\/tea\.md: it was more than 14 days old/);
    assert.doesNotMatch(await blog.command("status"), /build failed/);
  });

  await t.test("a refused signature", async () => {
    const signer = { ...alice.key, privateKeyPem: peer.addActor("eve").key.privateKeyPem };
    assert.equal(await alice.send(replyOf(alice, id), { signer }), 401);
    await bothSay(/Refused the signature of 1 activity in the name of 127\.0\.0\.1/);
  });

  await t.test("and a limit that turns replies away", async () => {
    const first = await reply(alice, id);
    await withStore(blog, (store) =>
      store.transaction(async ({ replies }) => {
        const stored = await replies.find(first.id);
        for (let n = 0; n < LIMITS.perActorAndPost; n++)
          await replies.save({ ...stored, id: `${first.id}/${n}` });
      }),
    );
    await reply(alice, id);
    await bothSay(/Turned away 1 at the limit on replies to posts\/sentinel\.md from /);
  });
});

test("the Mastodon preview says that an old post will not be sent, and how to send it", async (t) => {
  const blog = makeBlog(t, {
    "postrider.config.mjs": config({}),
    [file("old")]: post("Old", { date: daysAgo(21) }),
    [file("_new")]: post("New", { slug: "new" }),
  });
  const { origin } = await dev(t, blog);
  const preview = async (name) =>
    (await fetch(`${origin}/_postrider/mastodon?post=posts/${name}/index.html`)).text();
  assert.match(await preview("old"), /will not be sent.*14 days old.*postrider publish posts\/old\.md/);
  assert.match(await preview("new"), /Nothing is sent for now, because the name _new\.md marks a draft/);
  assert.doesNotMatch(await preview("new"), /will not be sent/);
});

test("a refused Create stays in view after an edit, and a retry sends it with the new text", async (t) => {
  const { blog, peer, buildSends } = await startFollowedBlog(t);
  peer.inboxStatus = 403;
  blog.write(file("tea"), post("Tea", {}, "A tpyo."));
  await blog.build();
  await blog.server.logged(/failed: HTTP 403/);
  peer.inboxStatus = 202;
  blog.write(file("tea"), post("Tea", {}, "Mended."));
  await buildSends("Update");
  assert.match(await blog.command("status"), /tea\.md: Update, 0 reached, 0 waiting, 1 failed\n.*HTTP 403/);
  assert.match(await blog.command("status", "tea"), /^failed/);
  await blog.command("status", "retry");
  assert.match((await peer.next("Create")).object.content, /Mended/);
  await waitFor("no failure", async () =>
    /tea\.md: Update, 1 reached, 0 waiting, 0 failed/.test(await blog.command("status")),
  );
});

test("`plan` names what a real run would find in the way", async (t) => {
  const { blog } = await startFollowedBlog(t);
  await blog.stop();
  blog.write(file("tea"), post("Tea"));
  await blog.build();
  blog.remove("dist/federation/posts");
  assert.match(await blog.command("plan"), /tea\.md: it is new \(blocked: its rendering .* is missing/);
});

test("the forms of /admin", async (t) => {
  const { blog, peer, alice, postId } = await startModeratedBlog(t, { approveReplies: true });
  const eve = peer.addActor("eve");
  const parent = await reply(eve, postId, "<p>Parent</p>");
  await reply(alice, parent.id, "<p>Child</p>");
  const author = await authorAt(t, blog, "/replies?state=waiting");
  const { page, open, press, item, says, tapTwice } = author;

  await t.test(
    "come back to the page that was asked for, after a wrong token and a lost session too",
    async () => {
      await says("Parent");
      await page.context().clearCookies();
      await press("Approve", item("Child"));
      await author.logIn("wrong");
      await author.logIn();
      await says("Parent");
      assert.match(page.url(), /\/admin\/replies\?state=waiting$/);
    },
  );

  await t.test("say why readers do not see an approved answer", async () => {
    await press("Approve", item("Child"));
    await says(/Approved the reply\. Readers do not see it: it is below a reply by @eve\S+ that waits/);
    await open("/replies");
    await press("Hide", item("Parent").last());
    await item(/that is hidden.*Child/s).waitFor();
    assert.match(page.url(), /\/admin\/replies#item-2$/);
    assert.match(await blog.command("replies"), /readers do not see it: .* that is hidden/);
  });

  await t.test(
    "block the author of a post whose link is pasted, or refuse it and keep the text",
    async () => {
      await open("/blocks");
      await page.getByLabel("Account or domain").fill("https://social.example/notes/9zt5h8n1p4");
      await press("Block…");
      await says("give its author's handle");
      assert.match(await page.getByLabel("Account or domain").inputValue(), /9zt5h8n1p4/);
      await page.getByLabel("Account or domain").fill(`${parent.url} https://social.example/@bob/1130`);
      await press("Block…");
      await tapTwice("Block");
      await says(/Already blocked: @eve\S+, @bob@social\.example\./);
      await open("/replies");
      await says(/below a reply by @eve\S+, who is blocked/);
    },
  );

  await t.test("say that an account under a blocked domain is still blocked", async () => {
    await blog.command("block", "social.example");
    await open("/blocks");
    await press("Unblock", item("@bob"));
    await says("Lifted the block of @bob@social.example, who is still blocked, since social.example is.");
    await tapTwice("Unblock", item("@eve"));
    await says(/Unblocked @eve\S+ already/);
  });

  await t.test("keep held posts unticked, however many there are, and send nothing twice", async () => {
    const ticked = () => page.locator("input[name=change]:checked").count();
    for (let n = 10; n < 40; n++) blog.write(file(`p${n}`), post(`Post ${n}`));
    await blog.build();
    await open("");
    for (let n = 13; n < 40; n++) await page.getByLabel(`Post ${n}`).uncheck();
    await tapTwice("Send what is ticked");
    await says("Confirmed 3 publications already");
    await peer.take(3);
    assert.equal(await ticked(), 0);

    await page.getByLabel("Post 39").check();
    await press("Record it without sending");
    await says("Recorded 1 publication without sending.");
    await says("26 publications held");
    assert.equal(await ticked(), 0);
    await peer.follow(peer.addActor("amir"));
  });
});
