import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as fc from "fast-check";
import {
  CONTENT_CHANGES,
  copyOf,
  MISHAPS,
  makeSubject,
  PLUGIN_CHANGES,
  SETTING_CHANGES,
  THEME_CHANGES,
} from "./incremental-changes.ts";

const SEED = Number(process.env.SEED ?? 1);
const NO_EXTRAS = { search: false, socialCards: false, optimizeImages: false };
/** A build with nothing to render does not load the renderer. */
const LOG_IMPORTS = { NODE_DEBUG: "esm" };
const PLUGINS = `markdown: {
  remarkPlugins: [plugin],
  rehypePlugins: [() => (tree) => void tree.children.push({ type: "text", value: word })],
}`;
const WITH_PLUGINS = `${PLUGINS}, cache: { inputs: ["data.txt", "examples", "fla*"], env: ["BLOG_FLAVOUR"] }`;

async function build(blog, env) {
  const { code, stdout, stderr } = await blog.run(["build", "--json"], env);
  assert.equal(code, 0, stderr);
  const { diagnostics, counts } = JSON.parse(stdout);
  const ran = {
    renderer: stderr.includes("/src/build/markdown/render.ts"),
    plugin: /^plugin ran$/m.test(stderr),
  };
  return { report: { diagnostics, counts }, files: blog.tree(), ran };
}

const differing = (a, b) => Object.keys({ ...a, ...b }).filter((name) => a[name] !== b[name]);

/** With the time, since a new file may get the inode of one just removed. */
function inodesIn(blog, folder) {
  const inodeOf = ({ ino, mtimeMs }) => `${ino} ${mtimeMs}`;
  const names = blog.exists(folder) ? Object.keys(blog.tree(folder)) : [];
  return Object.fromEntries(names.map((name) => [name, inodeOf(statSync(join(blog.root, folder, name)))]));
}

/** Makes one change, builds, and holds the result against a clean build. Gives that build. */
async function step(t, subject, last, [name, change], number) {
  await change(subject, number);
  const { blog, env } = subject;
  const [before, inodes] = [blog.exists("dist") ? blog.tree() : {}, inodesIn(blog, "dist")];
  const isMishap = name in MISHAPS;
  const cleanBuild = isMishap ? last : build(copyOf(t, blog, ["dist", ".cache"]), env);
  const [built, clean] = await Promise.all([build(blog, env), cleanBuild]);

  if (!isMishap) assert.notDeepEqual(differing(clean.files, last.files), [], `${name}: shows nowhere`);
  assert.deepEqual(differing(built.files, clean.files), [], `${name}: files differ from a clean build's`);
  assert.deepEqual(built.report, clean.report, `${name}: the report differs from a clean build's`);
  const rewritten = differing(inodes, inodesIn(blog, "dist")).filter(
    (file) => before[file] === built.files[file],
  );
  assert.deepEqual(rewritten, [], `${name}: unchanged files were written again`);
  return clean;
}

/** Moves on to a copy with the cache and no output, as a CI job has. */
async function checkOutAfresh(t, subject, last) {
  subject.blog = copyOf(t, subject.blog, ["dist"]);
  const built = await build(subject.blog, { ...subject.env, ...LOG_IMPORTS });
  assert.deepEqual(differing(built.files, last.files), [], "a fresh checkout gives other files");
  assert.deepEqual(built.report, last.report);
  assert.deepEqual(built.ran, { renderer: false, plugin: false }, "a fresh checkout rendered again");
}

/** Every change once, in a random order and on random posts. One at a time, or one could hide another. */
async function holdsThrough(t, changes, settings, code) {
  const all = Object.entries(changes);
  const order = fc.shuffledSubarray(all, { minLength: all.length });
  const numbers = fc.array(fc.nat(9999), { minLength: all.length, maxLength: all.length });
  const property = fc.asyncProperty(
    order,
    numbers,
    fc.nat(all.length - 1),
    async (steps, numbers, moveAt) => {
      const subject = await makeSubject(t, settings, code);
      let last = await build(subject.blog, { ...subject.env, ...LOG_IMPORTS });
      assert.deepEqual(last.ran, { renderer: true, plugin: code !== undefined });
      for (const [index, change] of steps.entries()) {
        if (index === moveAt) await checkOutAfresh(t, subject, last);
        last = await step(t, subject, last, change, numbers[index]);
      }
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: 1, endOnFailure: true, unbiased: true });
}

const { prose, image, removal, title, translation } = CONTENT_CHANGES;

test("an incremental build equals a clean one, with no code of the blog's", (t) =>
  holdsThrough(t, { ...CONTENT_CHANGES, ...SETTING_CHANGES, ...MISHAPS }, NO_EXTRAS));

test("…and with search, cards and optimised images", (t) =>
  holdsThrough(t, { title, image, translation, "damaged cache": MISHAPS["damaged cache"] }, {}));

test("…and with plugins", (t) =>
  holdsThrough(t, { ...PLUGIN_CHANGES, prose, nothing: MISHAPS.nothing }, NO_EXTRAS, WITH_PLUGINS));

test("…and with plugins whose inputs are not declared, for which each build renders all and says so", async (t) => {
  const subject = await makeSubject(t, NO_EXTRAS, PLUGINS);
  let last = await build(subject.blog, subject.env);
  for (const change of Object.entries(PLUGIN_CHANGES).slice(2))
    last = await step(t, subject, last, change, 1);
  const { stdout, stderr } = await subject.blog.run(["build"], subject.env);
  assert.equal(stderr.match(/^plugin ran$/gm).length, 6);
  assert.match(stdout + stderr, /add `cache: \{ inputs: \[\], env: \[\] \}` to the config/);
});

test("…and with a theme of the blog's own, for which no build is skipped", (t) =>
  holdsThrough(t, { ...THEME_CHANGES, removal, nothing: MISHAPS.nothing }, { ...NO_EXTRAS, theme: "mine" }));
