// Each folder in fixtures/markdown is a test. UPDATE=1 rewrites what is expected: read the diff before committing.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { render } from "../support/render.ts";

const fixtures = new URL("../fixtures/markdown/", import.meta.url);

for (const name of readdirSync(fixtures)) {
  test(`renders ${name}`, async () => {
    const { rendered, diagnostics } = await render(
      readFileSync(new URL(`${name}/input.md`, fixtures), "utf8"),
    );
    assert.deepEqual(diagnostics, []);
    const outputs = { "page.html": rendered.html, "fediverse.html": rendered.plainBlocks.join("\n") };
    for (const [file, html] of Object.entries(outputs)) {
      const expected = new URL(`${name}/${file}`, fixtures);
      if (process.env.UPDATE) writeFileSync(expected, `${html}\n`);
      assert.equal(`${html}\n`, readFileSync(expected, "utf8"));
    }
    // The list that Mastodon's sanitizer lets through.
    const kept = /^(p|br|span|a|del|s|pre|blockquote|code|b|strong|u|i|em|ul|ol|li|ruby|rt|rp)$/;
    for (const [, tag] of outputs["fediverse.html"].matchAll(/<(\w+)/g)) assert.match(tag, kept);
    assert.doesNotMatch(outputs["fediverse.html"], /href="(?!https?:)/);
  });
}

test("a rendering does not depend on what was rendered before it", async () => {
  const nested = "````markdown\n```zig\nconst a = 1;\n```\n````";
  const first = await render(nested);
  assert.match((await render("```zig\nconst a = 1;\n```")).rendered.html, /light-dark\(/);
  assert.deepEqual(await render(nested), first);
});

test("a heading can choose its id, and a generated one steps aside", async () => {
  const { rendered } = await render("## Tea\n\n## A *pot* {#tea}\n\n## `{#code}`\n\n## End");
  assert.deepEqual(
    rendered.headings.map(({ id, text }) => [id, text]),
    [
      ["tea-1", "Tea"],
      ["tea", "A pot"],
      ["code", "{#code}"],
      ["end", "End"],
    ],
  );
});
