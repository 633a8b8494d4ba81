import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { test } from "node:test";
import { renderAll } from "../../src/build/markdown/render-all.ts";
import { configWith, render, taskOf } from "../support/render.ts";
import { fence } from "./support.ts";

const CODE = `${fence("rust {2}", "fn main() {", '  let é = "😀";', "}")}\n\`let a{:js}\`\n\n${fence("ansi", "\\e[31mred")}`;

test("after an edit to the prose, the colours are those of a clean rendering and no engine is loaded", async () => {
  const settings = { code: { themes: { light: "nord", dark: "nord" } } };
  const { colours } = await render(`Before\n\n${CODE}`, settings);
  const script = `
    import { registerHooks } from "node:module";
    const loaded = [];
    registerHooks({ load: (url, context, next) => (loaded.push(url), next(url, context)) });
    const { render } = await import("../support/render.ts");
    console.log(JSON.stringify([await render(...JSON.parse(process.argv[1])), loaded]));`;
  const inNewProcess = (given) => {
    const args = ["--input-type=module", "-e", script, JSON.stringify([`After\n\n${CODE}`, settings, given])];
    const [result, loaded] = JSON.parse(execFileSync(process.execPath, args, { cwd: import.meta.dirname }));
    return { result, hasEngine: loaded.some((url) => /@shikijs\/(primitive|engine|langs|core)/.test(url)) };
  };
  const clean = inNewProcess({});
  assert.equal(clean.hasEngine, true);
  assert.deepEqual(inNewProcess({ colours }), { result: clean.result, hasEngine: false });
});

test("saved colours are not used for other code, another language or another theme", async () => {
  const { colours } = await render(CODE);
  for (const [body, settings] of [
    [CODE.replace("fn main", "// main"), {}],
    [CODE.replace("rust", "python"), {}],
    [CODE, { code: { themes: { dark: "nord" } } }],
  ]) {
    assert.deepEqual(await render(body, settings, { colours }), await render(body, settings));
  }
});

test("a thread colours as the main one does, in any order", async () => {
  const grammar = { name: "tea", scopeName: "source.tea", patterns: [{ match: "pot", name: "keyword" }] };
  const settings = { code: { grammars: [grammar] } };
  const bodies = Array.from(
    { length: 24 },
    (_, n) => `${CODE}\n${fence(["tea", "js", "toml"][n % 3], `pot = ${n}`)}`,
  );
  const expected = [];
  for (const body of bodies) expected.push(await render(body, settings));

  let answers = 0;
  process.on("worker", (worker) => worker.on("message", ({ colouring }) => colouring && answers++));
  const actual = [];
  const tasks = bodies.map((body, index) => ({
    ...taskOf(body),
    async done(result, colours) {
      actual[index] = { ...result, colours };
    },
  }));
  await renderAll(tasks.reverse(), configWith(settings), import.meta.dirname);
  assert.deepEqual(actual, expected);
  // The two pieces that all share are coloured once.
  assert.equal(answers, availableParallelism() > 1 ? bodies.length + 2 : 0);
});
