import assert from "node:assert/strict";
import { test } from "node:test";
import { CODE_BLOCK, multiplied, readCorpus, withoutImages } from "../../bench/corpus.ts";
import { generateCorpus } from "../../bench/generate.ts";
import { tableOf } from "../../bench/report.ts";
import { verdictOf } from "../../bench/result.ts";
import { median } from "../../bench/statistics.ts";
import { makeBlog } from "../support/blog.ts";

test("a seed gives the same posts and images each time, and another seed others", async () => {
  const [first, again, other] = [1, 1, 2].map((seed) => generateCorpus(seed, 4));
  assert.deepEqual(again.posts, first.posts);
  assert.notDeepEqual(other.posts, first.posts);
  const images = await first.images();
  assert.ok(images.size > 0);
  assert.deepEqual(await again.images(), images);
});

test("750 generated posts have about the text and code of a real blog", () => {
  const bodies = generateCorpus(1, 750).posts.map(({ body }) => body);
  const size = bodies.join("").length;
  const blocks = bodies.flatMap((body) => body.match(CODE_BLOCK) ?? []).length;
  assert.ok(size > 5.5e6 && size < 7e6, `${size} bytes`);
  assert.ok(blocks > 750 && blocks < 1100, `${blocks} blocks`);
});

test("a corpus is read with either kind of front matter, and its copies differ", async (t) => {
  const { root } = makeBlog(t, {
    "a/index.md": '+++\r\npath = "2019/10/15/A"\r\naliases = ["a.html"]\r\n+++\r\n![x](x.png)\r\n',
    "a/x.png": "a picture",
    "b.md": "---\ntitle: B\ndate: 2024-01-02\n---\n```js\nb();\n```\n",
  });
  const { posts, images } = readCorpus(root);
  assert.deepEqual(
    posts.map(({ meta }) => [meta.url, meta.date, meta.aliases]),
    [
      ["/2019/10/15/A/", "2019-10-15", ["/a.html"]],
      ["/posts/b/", "2024-01-02", []],
    ],
  );
  assert.deepEqual([...(await images()).keys()], ["a/x.png"]);
  assert.equal(withoutImages(posts[0]).body, "![x](/images/x.png)\n");
  const copies = multiplied([posts[1]], 10);
  assert.equal(new Set(copies.map(({ meta }) => meta.url)).size, 10);
  assert.equal(new Set(copies.map(({ body }) => body.match(CODE_BLOCK)[0])).size, 10);
});

test("the median", () => {
  assert.deepEqual([[7], [100, 9, 20], [4, 1, 30, 2]].map(median), [7, 20, 3]);
  assert.throws(() => median([]));
});

test("a row is judged by its ratio and its memory", () => {
  const time = (value) => ({ ratio: { value, mustReach: 1.5, goal: 1 } });
  const rate = (value) => ({ ratio: { value, mustReach: 0.5, goal: 1, higherIsBetter: true } });
  const memory = (peakMegabytes) => ({ ...time(1.2), peakMegabytes, megabyteLimit: 400 });
  assert.deepEqual([1, 1.5, 1.51].map(time).map(verdictOf), ["goal", "held", "missed"]);
  assert.deepEqual([1, 0.5, 0.49].map(rate).map(verdictOf), ["goal", "held", "missed"]);
  assert.deepEqual([399, 400, undefined].map(memory).map(verdictOf), ["held", "missed", "unknown"]);
  assert.equal(verdictOf({ ratio: { value: 9 } }), undefined);
  const row = { work: "Cold", tool: "ours", samples: [300, 100, 200], unit: "ms", ...time(2) };
  assert.match(tableOf([row]), /200 ms +\| 100–300 .*≤ 1\.5 .*missed/);
});
