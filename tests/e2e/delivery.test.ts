import assert from "node:assert/strict";
import { test } from "node:test";
import { startFollowedBlog } from "../support/followed-blog.ts";
import { post } from "../support/live-blog.ts";
import { startPeer } from "../support/peer/peer.ts";
import { idOf } from "../support/peer/rules.ts";
import { waitFor } from "../support/wait.ts";

test("delivery", async (t) => {
  const { blog, peer, buildSends, buildSendsNothing } = await startFollowedBlog(t, {
    files: { "content/posts/old.md": post("Old", { date: "2017-03-01" }) },
  });
  const write = (body) => blog.write("content/posts/tea.md", post("Tea", {}, body));
  const statusOfTea = (isReady) =>
    waitFor("the status to change", async () =>
      (await blog.report("status")).posts.find((entry) => entry.title === "Tea" && isReady(entry)),
    );

  await t.test(
    "what is built while the server is down shows in `plan`, and goes out at the start",
    async () => {
      await blog.stop();
      write("Warm the pot.");
      await blog.build();
      const [step, ...others] = (await blog.report("plan")).steps;
      assert.deepEqual([step.type, step.state, step.source, others], ["Create", "ready", "posts/tea.md", []]);
      assert.ok((await blog.command("plan")).includes(step.reason));
      await blog.start();
      assert.equal((await peer.next("Create")).object.id, step.id);
    },
  );

  const shaky = await startPeer(t, blog, "gotosocial");
  const bruno = await shaky.follow(shaky.addActor("bruno"));

  await t.test("a server that hangs holds up no other, and gets its activities in order", async () => {
    const recovery = Promise.withResolvers();
    shaky.inboxStatus = recovery.promise;
    const sent = [];
    for (const body of ["Warm the jug.", "Warm the bowl."]) {
      write(body);
      sent.push(await buildSends("Update"));
    }
    recovery.resolve(202);
    assert.deepEqual(await shaky.take(2), sent);
  });

  await t.test("when a server answers 503, the author sees the wait", async () => {
    shaky.inboxStatus = 503;
    write("Warm the cup.");
    await buildSends("Update");
    const tea = await statusOfTea(({ reached, unreached }) => reached > 0 && unreached[0]?.attempts > 0);
    assert.deepEqual([tea.reached, tea.waiting, tea.failed, tea.unreached[0].inbox], [1, 1, 0, bruno.inbox]);
    assert.match(tea.unreached[0].reason, /503/);
    assert.match(await blog.command("status"), /503/);
  });

  await t.test("after a crash, the same activity reaches it, and nobody gets it twice", async () => {
    const refused = shaky.requests.find(({ status }) => status === 503).activity;
    await blog.server.stop("SIGKILL");
    shaky.inboxStatus = 202;
    await blog.start();
    assert.deepEqual(await shaky.next("Update"), refused);
    assert.equal((await statusOfTea(({ waiting }) => waiting === 0)).reached, 2);
    await buildSendsNothing();
    assert.equal((await shaky.next("Update")).object.name, "Sentinel");
  });

  await t.test("a clean stop during a delivery that hangs loses nothing", async () => {
    shaky.inboxStatus = new Promise(() => {});
    write("Warm the flask.");
    const update = await buildSends("Update");
    await blog.stop();
    shaky.inboxStatus = 202;
    await blog.start();
    assert.deepEqual(await shaky.next("Update"), update);
  });

  await t.test("a refusal is final, and `status` gives the reason", async () => {
    shaky.inboxStatus = 403;
    write("Warm the mug.");
    await buildSends("Update");
    const tea = await statusOfTea(({ failed }) => failed === 1);
    assert.deepEqual([tea.waiting, tea.unreached[0].nextAttemptAt], [0, null]);
    assert.match(tea.unreached[0].reason, /403/);
    shaky.inboxStatus = 202;
  });

  await t.test("a removal after a restart deletes the id that was announced", async () => {
    const { id } = await statusOfTea(({ announced }) => announced);
    await blog.restart();
    blog.remove("content/posts/tea.md");
    assert.equal(idOf((await buildSends("Delete")).object), id);
    assert.equal(idOf((await shaky.next("Delete")).object), id);
  });
});
