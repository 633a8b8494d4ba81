// Each folder in fixtures/markdown is a test. UPDATE=1 rewrites what is expected: read the diff before committing.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { render } from "../support/render.ts";

const fixtures = new URL("../fixtures/markdown/", import.meta.url);

/** A blog with one other post, one picture and one file of code. */
const PATHS = { "posts/pot.md": "/posts/pot/", "posts/pot.png": "/posts/pot.png" };
const lookups = {
  pathOfSource: (source) => PATHS[source],
  pathOfName: (name) => PATHS[`posts/${name}.md`],
  readFile: async () => ({ text: "fn main() {\n    brew();\n}\n" }),
  image: async (path) =>
    path.endsWith("pot.png")
      ? { width: 800, height: 600, variants: [{ path: "/pot.400.webp", width: 400 }] }
      : undefined,
};

for (const name of readdirSync(fixtures)) {
  test(`renders ${name}`, async () => {
    const read = (file) => readFileSync(new URL(`${name}/${file}`, fixtures), "utf8");
    // What front matter would have said. A null takes a default away.
    const given = existsSync(new URL(`${name}/input.json`, fixtures)) ? JSON.parse(read("input.json")) : {};
    const input = Object.fromEntries(Object.entries(given).map(([key, value]) => [key, value ?? undefined]));
    const { rendered, diagnostics } = await render(read("input.md"), {}, { input, lookups });
    const { html = "", feedHtml = "", plainBlocks = [], ...facts } = rendered ?? {};
    const outputs = {
      "page.html": html,
      "feed.html": feedHtml,
      "fediverse.html": plainBlocks.join("\n"),
      "facts.json": JSON.stringify(
        { ...Object.fromEntries(Object.entries(facts).sort()), diagnostics },
        null,
        2,
      ),
    };
    for (const [file, text] of Object.entries(outputs)) {
      const expected = new URL(`${name}/${file}`, fixtures);
      if (process.env.UPDATE) writeFileSync(expected, `${text}\n`);
      assert.equal(`${text}\n`, read(file));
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
