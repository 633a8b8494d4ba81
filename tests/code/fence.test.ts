import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { parseFence } from "../../src/build/markdown/code/fence.ts";
import { within } from "../../src/build/markdown/code/ranges.ts";

/** Only what was set, with ranges as text. */
function summary(info) {
  const { lines, words, unreadable, isDiff, ...rest } = parseFence(info);
  const ranges = Object.entries(lines).map(([name, list]) => [name, list.map((r) => r.join("-")).join()]);
  const marked = words.map((w) => `${w.mark}:${w.isRegex ? `/${w.pattern}/` : w.pattern}`).join();
  const all = { ...rest, ...Object.fromEntries(ranges), words: marked, unreadable: unreadable.join() };
  const set = Object.entries({ ...all, isDiff: isDiff || undefined });
  return Object.fromEntries(set.filter(([, value]) => value !== undefined && value !== ""));
}

const js = { language: "js" };
const numbered = { ...js, lineNumbers: true, firstNumber: 5 };
const DIALECTS = {
  "": {},
  "js {1,3-5}": { ...js, mark: "1-1,3-5" },
  "js{1}": { ...js, mark: "1-1" },
  "js { 1, 3 - 5 }": { ...js, mark: "1-1,3-5" },
  'JS TITLE="My App.js"': { ...js, title: "My App.js" },
  "js title='a \\'b\\', {c}'": { ...js, title: "a 'b', {c}" },
  "js title=/etc/app.js": { ...js, title: "/etc/app.js" },
  'title="x"': { title: "x" },
  "rust,ignore": { language: "rust" },
  "ignore,c": { language: "c" },
  no_run: { language: "rust" },
  "compile_fail,E0277": { language: "rust" },
  "C++": { language: "c++" },
  "c# wrap": { language: "c#", wrap: true },
  'js {linenos=table,hl_lines=[8,"15-17"],linenostart=5}': { ...numbered, mark: "8-8,15-17" },
  "js {lineNos=false style=emacs}": { ...js, lineNumbers: false },
  "js,linenos,linenostart=5,hl_lines=1 3-4,hide_lines=2,name=a.js": {
    ...numbered,
    mark: "1-1,3-4",
    hide: "2-2",
    title: "a.js",
  },
  'js linenums="5" hl_lines="2 3"': { ...numbered, mark: "2-2,3-3" },
  "js showLineNumbers=5": numbered,
  "js showLineNumbers{5}": numbered,
  "js:line-numbers=5 {2}": { ...numbered, mark: "2-2" },
  "js:no-line-numbers [app.js]": { ...js, lineNumbers: false, title: "app.js" },
  "js{2}:line-numbers": { ...js, lineNumbers: true, mark: "2-2" },
  "js:src/App.js": { ...js, title: "src/App.js" },
  '{#id .js .numberLines startFrom="5"}': numbered,
  "{r setup, echo=FALSE}": { language: "r" },
  'js ins={2} del={"Old":3-4} collapse={5-} copy=false': {
    ...js,
    ins: "2-2",
    del: "3-4",
    fold: "5-Infinity",
    copy: false,
  },
  'js "a b" /c\\/d+/ ins="e" del=/f/': { ...js, words: "mark:a b,mark:/c/d+/,ins:e,del:/f/" },
  'diff lang="js"': { ...js, isDiff: true },
  "diff-js": { ...js, isDiff: true },
  "js file=../a.js#L2-L3": { ...js, file: "../a.js#L2-L3" },
  "js file=a.js lines=1-2,5": { ...js, file: "a.js", part: "1-2,5" },
  "js hl_lines=two": { ...js, unreadable: "hllines=two" },
};

test("reads the fence options of other generators", () => {
  for (const [info, expected] of Object.entries(DIALECTS)) assert.deepEqual(summary(info), expected, info);
});

test("any text gives a well-formed result", async () => {
  const pieces = [
    ..."{}[]\"'/\\=,:.- 1#\t",
    "js",
    "ins",
    "title",
    "hl_lines",
    "lines",
    "__proto__",
    "99999999999",
  ];
  const info = fc.array(fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: "binary", maxLength: 2 })), {
    size: "medium",
  });
  const holds = (parts) => {
    const { language = "", lines, words } = parseFence(parts.join(""));
    assert.doesNotMatch(language, /[\sA-Z]/);
    assert.ok(
      Object.values(lines)
        .flat(2)
        .every((number) => number >= 0),
    );
    assert.ok(words.every(({ pattern }) => pattern));
  };
  await fc.assert(fc.property(info, holds), { seed: 3, numRuns: 3000 });
});

test("ranges pick what a plain filter would, however large", async () => {
  const items = [1, 2, 3, 4, 5, 6];
  const end = fc.oneof(fc.nat(8), fc.constant(1e15));
  const holds = (ranges) =>
    assert.deepEqual(
      within(items, ranges),
      items.filter((n) => ranges.some(([a, b]) => a <= n && n <= b)),
    );
  await fc.assert(fc.property(fc.array(fc.tuple(end, end)), holds), { seed: 3, numRuns: 500 });
});

test("openers that never close do not hide what follows", () => {
  for (const opener of ["[", "{1 ", "a=[ ", " "]) {
    assert.equal(parseFence(`js ${opener.repeat(100_000)} title=x`).title, "x");
  }
});
