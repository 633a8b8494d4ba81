// A parser that hangs fails by the runner's time limit. SEED and RUNS widen the search.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import * as fc from "fast-check";
import { UNRECORDED } from "../../src/build/cache/sources.ts";
import { parseDate } from "../../src/build/content/dates.ts";
import { readSnapshot } from "../../src/build/content/identity.ts";
import { readDocument } from "../../src/build/content/read-document.ts";
import { readRedirectList } from "../../src/build/content/redirect-lists.ts";
import { parseFence } from "../../src/build/markdown/code/fence.ts";
import { DiagnosticsError, UserError } from "../../src/common/errors.ts";
import { fileOfPath } from "../../src/common/paths.ts";
import { readBlockList } from "../../src/federation/moderation/csv.ts";
import { parseManifest } from "../../src/federation/publishing/source.ts";
import { makeBlog } from "../support/blog.ts";
import { built, post } from "../support/build.ts";

const options = { seed: Number(process.env.SEED ?? 7), numRuns: Number(process.env.RUNS ?? 400) };

const ODD = [
  "\0",
  "\ufeff",
  "\ud800",
  "\u202e",
  "é",
  "🦀",
  "\r",
  "\n",
  "\t",
  " ",
  "\\",
  "%",
  "__proto__",
  "1e999",
  "-1",
];

/** Text from the pieces that a parser looks for, one of them sometimes repeated at length. */
function soup(pieces: string[]) {
  const piece = fc.oneof(
    { weight: 5, arbitrary: fc.constantFrom(...pieces) },
    fc.constantFrom(...ODD),
    fc.string({ maxLength: 3 }),
  );
  const run = fc.tuple(piece, fc.integer({ min: 100, max: 3000 })).map(([text, times]) => text.repeat(times));
  return fc
    .array(fc.oneof({ weight: 60, arbitrary: piece }, run), { maxLength: 16, size: "max" })
    .map((parts) => parts.join(""));
}

function assertPlaced(diagnostics) {
  for (const { line, column, cause, fix } of diagnostics) assert.ok(line >= 1 && column >= 1 && cause && fix);
}

const assertInside = (path) =>
  assert.doesNotMatch(fileOfPath(path.split("?")[0]), /^\/|(^|\/)\.\.(\/|$)|\0/, path);

/** The JSON of `sample` with one value, at any depth, replaced. */
function mutations(sample) {
  const paths = (value) => [
    [],
    ...Object.entries(typeof value === "object" && value ? value : {}).flatMap(([key, inner]) =>
      paths(inner).map((path) => [key, ...path]),
    ),
  ];
  const replaced = (value, [key, ...rest], other) =>
    key === undefined
      ? other
      : Object.assign(structuredClone(value), { [key]: replaced(value[key], rest, other) });
  const other = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    soup(["/", "..", "posts/", ".json", "2024-13-45T00:00:00Z", "https://"]),
    fc.constant(undefined),
  );
  return fc
    .tuple(fc.constantFrom(...paths(sample)), other)
    .map(([path, value]) => JSON.stringify(replaced(sample, path, value)) ?? "null");
}

test("front matter gives a document that stays inside the site, or an error with its place", async () => {
  const key = fc.constantFrom(
    ..."title date tags path slug aliases permalink lang author taxonomies published part series x".split(
      " ",
    ),
  );
  const value = soup([
    ...`: - [ ] { } , " ' # &a *a ! | > ? / .. = true 2024-01-01 a %2e%2e %00 ---`.split(" "),
    "\n  ",
  ]);
  const file = fc.tuple(
    fc.constantFrom(["---", ": "], ["+++", " = "]),
    fc.array(fc.tuple(key, value), { maxLength: 3 }),
  );
  const settings = { timezone: "Europe/Berlin", permalink: "/:year/:slug/", language: "en" };
  const holds = ([[fence, joint], fields]) => {
    const text = [fence, ...fields.map((field) => field.join(joint)), fence, "Text"].join("\n");
    const { document, diagnostics } = readDocument(
      { source: "posts/a.md", stem: "posts/a" },
      Buffer.from(text),
      settings,
    );
    assertPlaced(diagnostics);
    if (document) [document.path, ...document.aliases].forEach(assertInside);
    else assert.ok(diagnostics.some(({ severity }) => severity === "error"));
  };
  await fc.assert(fc.property(file, holds), options);
});

test("a title of nothing but quotes, as long as front matter may be, is read", () => {
  const bytes = Buffer.from(`---\ntitle: ${'"'.repeat(90_000)}x\n---\n`);
  const settings = { timezone: "UTC", permalink: "/:slug/", language: "en" };
  assert.equal(
    readDocument({ source: "a.md", stem: "a" }, bytes, settings).document.meta.title.length,
    90_001,
  );
});

test("a date is an instant, or a cause and a fix", async () => {
  const pieces =
    "2024 0000 9999 1 02 31 99 - / . : T Z + UTC Sep September th , pm at 12:30 +05:30 2024-02-29".split(" ");
  const holds = (text) => {
    const result = parseDate(text, "Pacific/Apia");
    assert.ok("instant" in result ? new Date(result.instant).toISOString() : result.cause && result.fix);
  };
  await fc.assert(fc.property(soup(pieces), holds), { ...options, numRuns: options.numRuns * 5 });
});

test("fence options name no negative line and no empty word", async () => {
  const pieces =
    `js { } [ ] , = " ' / : - 1 99999999999 title hl_lines ins del collapse file diff- . ( *`.split(" ");
  const holds = (info) => {
    const { lines, words } = parseFence(info);
    assert.ok(
      Object.values(lines)
        .flat(2)
        .every((number) => number >= 0),
    );
    assert.ok(words.every(({ pattern }) => pattern));
  };
  await fc.assert(fc.property(soup(pieces), holds), options);
});

test("a manifest is refused with a reason, or names only files of its own folder", async (t) => {
  const blog = await built(t, { "content/posts/a.md": post({ aliases: ["/b/"], pinned: true }) });
  const holds = (text) => {
    const result = parseManifest(text);
    if (typeof result === "string") return assert.match(result, /^the manifest /);
    assert.ok(!Number.isNaN(Date.parse(result.builtAt)));
    for (const { file } of result.posts) assert.match(file, /^posts\/\w+\.json$/);
  };
  await fc.assert(fc.property(mutations(blog.manifest()), holds), options);
});

test("a snapshot is read, or is one error", async (t) => {
  const address = "https://social.example/1";
  const picture = { file: `${"a".repeat(20)}.webp`, width: 1, height: 1 };
  const author = {
    name: "A",
    handle: "@a@social.example",
    url: address,
    avatar: picture,
    emoji: [{ code: "a", picture }],
  };
  const reply = {
    id: address,
    url: address,
    parent: null,
    author,
    own: false,
    published: "2024-01-01T00:00:00Z",
    sensitive: false,
    html: "a",
    emoji: [],
    attachments: [],
  };
  const conversation = { likes: 1, boosts: 0, quotes: 0, replies: [reply] };
  const sample = {
    version: 1,
    posts: [{ key: "a", firstKey: "a", objectPath: "/ap/posts/a", paths: ["/a/"], conversation }],
  };
  const blog = makeBlog(t);
  const read = (text) => {
    const diagnostics = [];
    blog.write("snapshot.json", text);
    const snapshot = readSnapshot(join(blog.root, "snapshot.json"), UNRECORDED, diagnostics);
    assertPlaced(diagnostics);
    assert.equal(diagnostics.length, snapshot ? 0 : 1);
    return snapshot;
  };
  assert.deepEqual(read(JSON.stringify(sample)), sample);
  const cut = fc.tuple(mutations(sample), fc.nat(3000)).map(([text, length]) => text.slice(0, length));
  await fc.assert(
    fc.property(cut, (text) => void read(text)),
    options,
  );
});

test("a block list gives names with no space or control, or a clear refusal", async () => {
  const pieces = `#domain #severity suspend silence , ; " @ a.example b * . https:// / : xn-- =`.split(" ");
  const holds = (text, encoding) => {
    try {
      const { targets, skipped } = readBlockList("list.csv", Buffer.from(text, encoding));
      assertPlaced(skipped);
      for (const value of targets.flatMap(Object.values)) assert.match(value, /^[^\s\p{Cc}]+$/u);
    } catch (error) {
      if (!(error instanceof UserError || error instanceof DiagnosticsError)) throw error;
    }
  };
  await fc.assert(
    fc.property(soup([...pieces, "\na.example"]), fc.constantFrom("utf8", "utf16le", "latin1"), holds),
    options,
  );
});

test("a list of redirects stays inside the site", async (t) => {
  const blog = makeBlog(t);
  const path = soup("/ a .. %2e %2f ? # .xml .html".split(" "));
  const holds = (from, to) => {
    const diagnostics = [];
    blog.write("a.redirects", `${from} ${to}`);
    for (const redirect of readRedirectList("a", join(blog.root, "a.redirects"), diagnostics))
      [redirect.from, redirect.to].forEach(assertInside);
    assertPlaced(diagnostics);
  };
  await fc.assert(fc.property(path, path, holds), options);
});
