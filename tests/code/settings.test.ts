import assert from "node:assert/strict";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";
import { fence, rendererFor } from "./support.ts";

const grammar = { name: "Tea", scopeName: "source.tea", patterns: [{ match: "brew", name: "keyword" }] };
const theme = (foreground) => ({ tokenColors: [{ scope: "keyword", settings: { foreground } }] });
const PLIST = `<?xml version="1.0"?><plist version="1.0"><dict><key>settings</key><array><dict>
<key>scope</key><string>keyword</string><key>settings</key><dict><key>foreground</key><string>#AA0000</string></dict>
</dict></array></dict></plist>`;

test("grammars and themes come from objects, or files as editors save them", async (t) => {
  const { root } = makeBlog(t, {
    "tea.json": Buffer.from(`\ufeff// Mine\r\n${JSON.stringify(grammar)}`, "utf16le"),
    "tea.yaml": "scopeName: source.tea\npatterns:\n  - { match: brew, name: keyword }",
    "light.tmTheme": PLIST,
    "themes/dark.json": '{ "include": "./base.json", }',
    "themes/base.json": JSON.stringify(theme("#ffaaaa")),
  });
  for (const settings of [
    { grammars: [grammar], themes: { light: theme("#aa0000"), dark: theme("#ffaaaa") } },
    { grammars: ["tea.json"], themes: { light: "light.tmTheme", dark: "themes/dark.json" } },
    { grammars: ["tea.yaml"], themes: { light: "light.tmTheme", dark: "themes/base.json" } },
  ]) {
    const render = await rendererFor({ ...settings, aliases: { Chai: "tea" } }, root);
    const { html, problems } = await render(fence("chai", "brew it"));
    assert.deepEqual(problems, []);
    assert.match(html, /<span style="color:light-dark\(#aa0000,#ffaaaa\)">brew<\/span> it/);
  }
});

test("a grammar can embed a bundled one", async () => {
  const render = await rendererFor({ grammars: [{ ...grammar, patterns: [{ include: "source.lua" }] }] });
  assert.match((await render(fence("tea", "local a"))).html, /<span style="[^"]+">local/);
});

test("a chosen theme brings its background, and line numbers can be the rule", async () => {
  const render = await rendererFor({ themes: { light: "nord", dark: "nord" }, lineNumbers: true });
  assert.match((await render(fence("lua", "a"))).html, /style="--code-background:#2e3440.*data-line="1"/);
  assert.doesNotMatch(
    (await render(fence("lua linenos=false", "a") + fence("console", "$ a"))).html,
    /data-line/,
  );
});

test("mistakes name their cause", async (t) => {
  const { root } = makeBlog(t, {
    "broken.json": '{\n  "a": }',
    "empty.json": "{}",
    "loop.json": '{"include":"loop.json"}',
  });
  for (const [settings, message] of [
    [{ themes: { dark: "dracual" } }, /"dracual" is unknown\n.*"dracula"/],
    [{ themes: { dark: "empty.json" } }, /"empty.json" is not a code theme/],
    [{ themes: { dark: "loop.json" } }, /is not a code theme/],
    [{ grammars: ["gone.json"] }, /"gone.json" does not exist/],
    [{ grammars: ["broken.json"] }, /broken.json:2:8: error/],
    [{ grammars: ["empty.json"] }, /is not a TextMate grammar/],
    [{ grammars: [{ ...grammar, patterns: [{ match: "(a" }] }] }, /"tea" has a broken pattern: \(a/],
    [{ aliases: { snake: "pyhton" } }, /did you mean "python"/],
  ]) {
    await assert.rejects(rendererFor(settings, root), message);
  }
});
