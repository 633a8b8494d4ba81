import assert from "node:assert/strict";
import { test } from "node:test";
import { reportLeaks } from "../../src/build/markdown/leaks.ts";
import { plainParser } from "../../src/build/markdown/parser.ts";
import { readSource } from "../../src/build/markdown/written.ts";
import { checkAltText } from "../../src/check/alt-text.ts";
import { checkBlog } from "../../src/check/check.ts";
import { reporterFor } from "../../src/common/diagnostic.ts";
import { SILENT } from "../../src/common/progress.ts";
import { foldersOf } from "../../src/config/folders.ts";
import { makeBlog } from "../support/blog.ts";
import { config, post } from "../support/build.ts";

const parse = await plainParser();

function causesIn(body) {
  const found = [];
  const [source, report] = [readSource({ body, linesAbove: 0 }, parse(body)), reporterFor("a.md", found)];
  reportLeaks(source, report);
  checkAltText(source, report);
  return found.map(({ cause }) => cause);
}

test("markup that leaks into the text is reported once", () => {
  for (const [body, cause] of [
    ["See [the docs][docs].", /"\[the docs\]\[docs\]" refers to a link that is not defined/],
    ["See [the `x`\ndocs][].", /not defined/],
    ["See [`Vec::new`].", /not defined/],
    ["See [the docs] (https://a.example/).", /shown as text/],
    ["See (the docs)[https://a.example/].", /wrong way round/],
    ["See the docs](https://a.example/).", /shown as text/],
    ["See [the docs](my file.md).", /shown as text/],
    ["True.[^1]\n\n[^2]: Other.", /"\[\^1\]" is a footnote with no definition/],
    ["![](kite.jpg)", /no alt text/],
    ['<p><img src="kite.jpg"></p>', /no alt text/],
  ]) {
    assert.equal(causesIn(body).length, 1, body);
    assert.match(causesIn(body)[0], cause);
  }
});

test("honest brackets are left alone", () => {
  for (const body of [
    "`[a][b]` and <code>[a](b c)</code>\n\n```\n[^1] [a] (/b)\n```",
    "The cell m[i][j], as cited [1][2], he said [sic] (twice).",
    "\\[not\\]\\[a link\\] and \\[^x] and $[a][b]$",
    "[a][B] and [`c`] and one[^n][^m]\n\n[b]: /b\n[`c`]: /c\n[^n]: Note.\n[^m]: More.",
    "- [x] (done)\n\n> [!NOTE]\n> [[wiki]]",
    '<img src="rule.png" alt=""> <!-- <img src="old.png"> --> ![](clip.mp4)',
  ]) {
    assert.deepEqual(causesIn(body), [], body);
  }
});

test("check reports each fault at its line, fails, and writes no site", async (t) => {
  const blog = makeBlog(t, {
    "postrider.config.mjs": config({ url: "https://blog.example/notes/" }),
    "public/plain.html": "<a name=old></a>",
    "content/posts/b.md": post({ aliases: ["/was-b/"] }, "## Café time"),
    "content/posts/a.md": post(
      { tgas: ["x"], layout: "wide", data: 1, team: "core" },
      [
        "[ok](b.md#café-time) [ok](/was-b/#caf%C3%A9-time) [ok](#top) [ok](#here) [ok](/plain.html#old)",
        "[no](b.md#cafe-time)",
        "[no](/was-b/#gone)",
        "[no](#H-e-r-e-)",
        "[no](/lost/)",
        "![a map](map.png)",
        "[[No such page]]",
        "a[^x]",
        "## Here",
        "```pyhton\n```",
      ].join("\n"),
    ),
  });
  const { code, stdout } = await blog.run(["check", "--json"]);
  const { ok, diagnostics } = JSON.parse(stdout);
  assert.deepEqual([code, ok, blog.exists("dist"), blog.exists("data")], [1, false, false, false]);
  const expected = [
    /^4 warning .*did you mean "tags"/,
    /^10 error .*did you mean "#café-time"/,
    /^11 error .*no anchor "#gone"/,
    /^12 error this page has no anchor .*did you mean "#here"/,
    /^13 error .*"\/lost\/"/,
    /^14 error .*"map\.png"/,
    /^15 error .*No such page/,
    /^16 error .*footnote/,
    /^18 warning .*did you mean "?python/,
  ];
  const found = diagnostics.map(({ line, severity, cause, fix }) => `${line} ${severity} ${cause} ${fix}`);
  assert.equal(found.length, expected.length, found.join("\n"));
  for (const [index, pattern] of expected.entries()) assert.match(found[index], pattern);
});

test("warnings fail only a strict check", async (t) => {
  const blog = makeBlog(t, { "content/posts/a.md": post({ darft: true }) });
  const job = { folders: foldersOf(blog.root), useCache: true, progress: SILENT };
  assert.equal((await checkBlog(job, {})).ok, true);
  assert.equal((await checkBlog(job, { strict: true })).ok, false);
});
