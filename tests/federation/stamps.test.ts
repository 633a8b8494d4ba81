import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { publicConversations, publicPlaces } from "../../src/federation/conversation/public.ts";
import { ledgerPost, person, RENDERING, storedReply } from "./support/rows.ts";
import { storedBlog } from "./support/stored.ts";

const POSTS = ["/ap/posts/a", "/ap/posts/b", "/ap/posts/note", "/ap/posts/back"];
const ACTORS = ["https://one.example/ann", "https://two.example/bob"];
const IDS = [1, 2, 3].map((number) => `https://one.example/notes/${number}`);
const AVATAR = { url: "https://one.example/ann.png", kind: "avatar" };

// Mostly one post, so that threads grow.
const [post, actor, id] = [[POSTS[0], POSTS[0], POSTS[0], ...POSTS], ACTORS, IDS].map((values) =>
  fc.constantFrom(...values),
);
const audience = fc.constantFrom("public", "public", "unlisted", "direct");
const maybeTime = fc.constantFrom(...Array(9).fill(null), 1);
const word = fc.constantFrom("tea", "coffee");
const often = (weight, arbitrary) => ({ weight, arbitrary });
const call = (name, ...args) => fc.tuple(fc.constant(name), ...args);

/** Every writer of the store whose rows can reach a reader, called directly. */
const write = fc.oneof(
  {
    weight: 6,
    arbitrary: call(
      "replies.save",
      fc
        .record({ id, actor, post, audience, hiddenAt: maybeTime, parent: fc.option(id, { freq: 2 }), word })
        .map(storedReply),
    ),
  },
  call("replies.remove", id),
  call(
    "replies.hide",
    id.map((one) => [one]),
    fc.constant(1),
  ),
  often(5, call("replies.placeAnswers", id, fc.option(post))),
  often(
    2,
    call("reactions.add", fc.record({ actor, post, activity: id, kind: fc.constantFrom("like", "boost") })),
  ),
  call("reactions.remove", actor, fc.option(id, { nil: undefined })),
  often(
    3,
    call(
      "quotes.save",
      fc
        .record({ id, actor, post, audience, revokedAt: maybeTime })
        .map((one) => ({ ...one, url: one.id, token: null, receivedAt: 1 })),
    ),
  ),
  often(2, call("quotes.remove", actor)),
  often(
    5,
    call(
      "people.save",
      fc
        .tuple(actor, word, maybeTime)
        .map(([one, name, suspendedAt]) =>
          person(one, { name, suspendedAt, avatar: one === ACTORS[0] ? AVATAR.url : null }),
        ),
    ),
  ),
  call("people.remove", actor),
  often(3, call("media.want", fc.constant(ACTORS[0]), fc.constantFrom([], [AVATAR]))),
  often(
    3,
    call(
      "media.keep",
      fc.constant(AVATAR),
      word.map((name) => ({ file: `${name}.webp`, width: 1, height: 1, bytes: new Uint8Array(1) })),
    ),
  ),
  call("blocks.add", fc.constant([{ kind: "domain", name: "two.example", actor: null, createdAt: 1 }])),
  often(2, call("blocks.remove", fc.constant("two.example"))),
  call(
    "ledger.save",
    fc.constantFrom(ledgerPost(POSTS[1]), ledgerPost(POSTS[1], { deletedAt: 1, successor: POSTS[3] })),
    fc.boolean().map((comments) => ({ ...RENDERING, comments })),
  ),
  call("moveConversation", post, post),
);

async function blogWithPosts(t) {
  const { store, config } = await storedBlog(t);
  for (const path of POSTS.slice(0, 2)) await store.ledger.save(ledgerPost(path), RENDERING);
  await store.ledger.save(ledgerPost(POSTS[2]), RENDERING, { inReplyTo: POSTS[0], mentions: [] });
  for (const one of ACTORS) await store.people.save(person(one));
  const blog = { config, origin: "https://blog.example" };
  /** For the whole blog, and then for each post. */
  const look = () =>
    Promise.all(
      [undefined, ...POSTS].map(async (path) => ({
        shown: JSON.stringify([...(await publicConversations(store, blog, path))]),
        stamp: await store.settings.stamp(path),
      })),
    );
  return { store, look, blog };
}

test("any write that changes what readers see raises the stamp under which they are served", async (t) => {
  const { store, look, blog } = await blogWithPosts(t);
  const noticed = new Set();
  const writes = await fc.sample(write, {
    seed: Number(process.env.SEED ?? 13),
    numRuns: Number(process.env.RUNS ?? 600),
  });
  let before = await look();
  for (const [name, ...args] of writes) {
    const [part, method] = name.split(".");
    await store.transaction((records) => (method ? records[part][method] : records[part])(...args));
    const after = await look();
    for (const [index, { shown, stamp }] of after.entries()) {
      if (shown === before[index].shown) continue;
      assert.notEqual(
        stamp,
        before[index].stamp,
        `${name}(${JSON.stringify(args)}) at ${POSTS[index - 1] ?? "the blog"}`,
      );
      noticed.add(name);
    }
    for (const path of POSTS.slice(0, 1)) {
      const whole = (await publicConversations(store, blog, path)).get(path)?.replies ?? [];
      const kept = await publicPlaces(store, blog, path);
      assert.deepEqual(
        kept.map(({ id }) => id),
        whole.map(({ id }) => id),
        `a layout is kept past ${name}`,
      );
    }
    before = after;
  }
  const unnoticed = [...new Set(writes.map(([name]) => name))].filter((name) => !noticed.has(name));
  assert.deepEqual(unnoticed, [], "these never changed anything, so nothing was shown about them");
});

test("a like leaves other posts' stamps alone, and a private message all of them", async (t) => {
  const { store, look } = await blogWithPosts(t);
  async function raisedBy(work) {
    const before = await look();
    await store.transaction(work);
    return (await look()).map(({ stamp }, index) => stamp !== before[index].stamp);
  }
  const stranger = "https://three.example/cy";
  assert.deepEqual(
    await raisedBy(async ({ people, reactions }) => {
      await people.save(person(stranger));
      await reactions.add({ actor: stranger, activity: IDS[0], post: POSTS[1], kind: "like" });
    }),
    [true, false, true, false, false],
  );
  const secret = storedReply({ id: IDS[1], actor: stranger, post: POSTS[0], audience: "direct" });
  assert.ok(!(await raisedBy(({ replies }) => replies.save(secret))).includes(true));
});
