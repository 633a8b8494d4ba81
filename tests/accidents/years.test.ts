// Random years of a blog, played against the real planner and a real database on a clock of their own.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import * as fc from "fast-check";
import { foldersOf } from "../../src/config/folders.ts";
import { backUpBlog } from "../../src/federation/backup/back-up.ts";
import { saveRecovery } from "../../src/federation/backup/recovery.ts";
import { restoreBlog } from "../../src/federation/backup/restore.ts";
import { receiveReply } from "../../src/federation/conversation/receive-reply.ts";
import { noteOccupant } from "../../src/federation/guards/address.ts";
import { publish } from "../../src/federation/publishing/publish.ts";
import { snapshotOf, withConversations } from "../../src/federation/publishing/snapshot.ts";
import { survey } from "../../src/federation/publishing/survey.ts";
import { openStore } from "../../src/federation/store/store.ts";
import { DAY, HOUR, MINUTE } from "../../src/federation/time.ts";
import { digestsOf } from "../../src/manifest/withheld.ts";
import { manifestOf } from "../federation/support/builds.ts";
import { configWith, follower } from "../federation/support/stored.ts";

delete process.env.POSTRIDER_DATABASE_URL;

const RUNS = {
  seed: Number(process.env.PROPERTY_SEED ?? 20261224),
  numRuns: Number(process.env.PROPERTY_RUNS ?? 25),
};
const config = configWith({ settleSeconds: 60 });
const identity = { config, origin: "http://localhost:3000" };
const ANN = {
  ...follower("https://a.example", "ann"),
  url: "https://a.example/ann",
  avatar: null,
  emoji: [],
};

const ACTIONS = [
  ...[
    "write",
    "write",
    "write",
    "write",
    "edit",
    "edit",
    "rename",
    "retitle",
    "rename and retitle",
    "move folders",
  ],
  ...["remove", "draft", "undraft", "reply", "reply", "confirm", "back up", "restore", "lose the disk"],
  ...[
    "visit a branch",
    "visit a branch",
    "mistype forwards",
    "mistype backwards",
    "fast build",
    "slow build",
    "server clock",
  ],
];
const turn = fc.record({
  action: fc.constantFrom(...ACTIONS),
  pick: fc.nat(1000),
  pause: fc.constantFrom(MINUTE, 2 * HOUR, 3 * DAY, 90 * DAY),
});

/** A post as a build sees it. `n` is which post it truly is, and the server is never told. */
function built({ n, name, title, edits, date }, { byYear }) {
  const year = new Date(date).getUTCFullYear();
  const source = byYear ? `posts/${year}/${name}.md` : `posts/${name}.md`;
  const path = byYear ? `/${year}/${name}/` : `/posts/${name}/`;
  return { n, source, key: source, path, title, text: `${n} ${edits}`, passages: [`${n}`], date };
}

async function play(turns, inGit, timers) {
  const root = mkdtempSync(join(tmpdir(), "postrider-"));
  const folders = foldersOf(root);
  const pass = (time) => timers.setTime(Date.now() + time);
  let store = await openStore(folders.data);
  let manifest = "none";
  const source = {
    manifest: async () => manifest,
    rendering: async () => ({ type: "Note", content: "", language: "en", hashtags: [] }),
  };

  let main = { posts: [], byYear: false, at: Date.now() };
  const commits = [];
  let backup = null;
  let serial = 0;
  /** By post: whether the author withdrew it, and its replies. */
  const truth = new Map();
  const idsSent = new Map();

  async function run(confirm) {
    const { taken, ledger, listings } = await publish({ identity, store, source }, { confirm });
    for (const { activity, entry, hold } of taken.keys()) {
      const isConfirmed = confirm && hold !== null;
      const n = Number(entry.passages[0]);
      const post = truth.get(n);
      if (activity === "Delete") assert.ok(post.isWithdrawn || isConfirmed, `post ${n} was deleted`);
      // To confirm both halves of a doubtful rename is to say that they are two posts.
      post.isSplit ||= isConfirmed && /may be (the same post|a rename)/.test(hold);
      if (activity !== "Create" || idsSent.get(n)?.includes(entry.objectPath)) continue;
      assert.ok(!idsSent.has(n) || post.wasWithdrawn || isConfirmed, `post ${n} was announced twice`);
      assert.ok(
        !idsSent.has(n) || ledger.some((one) => one.passages[0] === `${n}`) || post.wasWithdrawn,
        `post ${n} got a second id`,
      );
      idsSent.set(n, [...(idsSent.get(n) ?? []), entry.objectPath]);
    }
    return listings;
  }

  async function build(commit, { branch = "main", clock = 0 } = {}) {
    pass(1000);
    const builtAt = Date.now() + clock;
    const kinds = Object.groupBy(commit.posts, ({ draft, date }) =>
      draft ? "draft" : date > builtAt ? "scheduled" : "out",
    );
    const [out, draft, scheduled] = [kinds.out, kinds.draft, kinds.scheduled].map((some = []) =>
      some.map((one) => built(one, commit)),
    );
    manifest = manifestOf(out.toReversed(), {
      builtAt,
      withheld: {
        draft: draft.flatMap(({ key, source }) => digestsOf({ key, source })),
        scheduled: scheduled.flatMap(digestsOf),
      },
      checkout: inGit ? { branch, committedAt: new Date(commit.at).toISOString() } : undefined,
    });
    await run();
    pass(2 * MINUTE);
    await run();
  }

  function commit(change) {
    main = structuredClone({ ...main, at: Date.now() });
    change(main);
    commits.push(main);
    for (const [n, post] of truth) {
      post.isWithdrawn = !main.posts.some((one) => one.n === n && !one.draft);
      post.wasWithdrawn ||= post.isWithdrawn;
    }
  }

  async function restore(keepsRecord) {
    if (!backup) return;
    await saveRecovery(folders, store, async () => snapshotOf(await survey(store, config, source)));
    await store.close();
    for (const name of keepsRecord ? ["postrider.sqlite"] : ["."])
      rmSync(join(folders.data, name), { recursive: true });
    await restoreBlog(root, backup.file);
    store = await openStore(folders.data);
    await noteOccupant(store, "ours");
    for (const [n, post] of truth) post.replies = backup.replies.get(n) ?? 0;
  }

  async function act(action, pick) {
    const at = (list) => list[pick % list.length];
    const chosen = at(main.posts);
    const change = (values) => chosen && commit(({ posts }) => Object.assign(at(posts), values));
    const withDate = (shift) => ({
      ...main,
      posts: main.posts.map((one) => (one === chosen ? { ...one, date: one.date + shift } : one)),
    });
    const word = `w${++serial}`;
    switch (action) {
      case "write":
        truth.set(serial, { replies: 0 });
        // Some are from an archive, and some share a title.
        return commit(({ posts }) =>
          posts.push({
            n: serial,
            name: word,
            title: pick % 4 ? word : "Links",
            edits: 0,
            date: Date.now() - (pick % 5 ? HOUR : 400 * DAY),
          }),
        );
      case "edit":
        return change({ edits: serial });
      case "rename":
        return change({ name: word });
      case "retitle":
        return change({ title: word });
      case "rename and retitle":
        return change({ name: word, title: word, edits: serial });
      case "move folders":
        return commit((next) => Object.assign(next, { byYear: !next.byYear }));
      case "remove":
        return commit(({ posts }) => posts.splice(pick % posts.length, 1));
      case "draft":
      case "undraft":
        return change({ draft: action === "draft" });
      case "mistype forwards":
      case "mistype backwards":
        return build(withDate((action.endsWith("forwards") ? 36_500 : -3650) * DAY));
      case "fast build":
      case "slow build":
        return build(main, { clock: (action.startsWith("fast") ? 1 : -1) * at([9 * HOUR, 400 * DAY]) });
      case "server clock":
        pass(-9 * HOUR);
        await build(main);
        return pass(9 * HOUR);
      case "visit a branch": {
        const old = at(commits);
        // With no git, a branch that lacks a post can look just like the removal of that post.
        for (const [n, post] of old && !inGit ? truth : []) {
          if (!old.posts.some((one) => one.n === n && !one.draft))
            Object.assign(post, { isWithdrawn: true, wasWithdrawn: true });
        }
        return old && build(old, { branch: "old" });
      }
      case "confirm":
        return run(true);
      case "back up":
        backup = {
          file: join(root, word),
          replies: new Map([...truth].map(([n, { replies }]) => [n, replies])),
        };
        return backUpBlog(root, backup.file);
      case "restore":
      case "lose the disk":
        return restore(action === "restore");
      case "reply": {
        const live = (await store.ledger.all()).filter(({ deletedAt }) => deletedAt === null);
        if (live.length === 0) return;
        const { objectPath: post, passages } = at(live);
        const content = {
          url: ANN.url,
          published: Date.now(),
          updated: null,
          html: word,
          emoji: [],
          attachments: [],
        };
        const reply = {
          id: `${ANN.actor}/${word}`,
          actor: ANN.actor,
          inReplyTo: post,
          post,
          audience: "public",
          version: "1",
          content,
        };
        await store.transaction((records) => receiveReply(records, config, reply));
        truth.get(Number(passages[0])).replies++;
      }
    }
  }

  /** A post whose rename is in doubt has its replies under its old name, until the author decides. */
  async function assertRepliesStay() {
    const found = await survey(store, config, source);
    const { posts } = await withConversations(snapshotOf(found), store, config);
    for (const { n } of found.problem
      ? []
      : main.posts.filter(({ n, draft }) => !draft && !truth.get(n).isSplit)) {
      const keys = [...found.ledger, ...found.listings.map(({ entry }) => entry)]
        .filter(({ passages }) => passages[0] === `${n}`)
        .map(({ key }) => key);
      const shown = posts
        .filter(({ key }) => keys.includes(key))
        .flatMap(({ conversation }) => conversation?.replies ?? []);
      assert.equal(shown.length, truth.get(n).replies, `post ${n} was parted from its replies`);
    }
  }

  try {
    await store.settings.set("keys", { createdAt: 1 });
    await store.followers.save(follower("https://a.example", "ann"));
    await store.people.save({ ...ANN, fetchedAt: Date.now() });
    for (const { action, pick, pause } of turns) {
      pass(pause);
      await act(action, pick);
      await build(main);
      commit(() => {});
      await assertRepliesStay();
    }
  } finally {
    await store.close();
    rmSync(root, { recursive: true });
  }
}

test("no post is deleted, announced twice or parted from its replies, unless the author removed it or confirmed", async (t) => {
  t.mock.timers.enable({ apis: ["Date"] });
  await fc.assert(
    fc.asyncProperty(
      fc.array(turn, { minLength: 1, maxLength: 60, size: "max" }),
      fc.boolean(),
      (turns, inGit) => {
        t.mock.timers.setTime(Date.UTC(2026, 0, 1));
        return play(turns, inGit, t.mock.timers);
      },
    ),
    RUNS,
  );
});
