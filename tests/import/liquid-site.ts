import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { makeBlog } from "../support/blog.ts";
import { QUICK } from "../support/build.ts";

/** Imports and builds a fixture with the real commands. */
export async function movedIn(t, kind: string) {
  const blog = makeBlog(t);
  const command = ["import", kind, fileURLToPath(new URL(`../fixtures/import/${kind}`, import.meta.url))];
  const imported = await blog.run(command);
  assert.equal(imported.code, 0, imported.stderr);
  const first = blog.tree(".");
  await blog.run(command);
  assert.deepEqual(blog.tree("."), first, "a second run changes nothing");
  blog.write(
    "postrider.config.ts",
    blog.read("postrider.config.ts").replace("defineConfig({", `defineConfig({ ...${JSON.stringify(QUICK)},`),
  );
  const built = await blog.run(["build"]);
  assert.equal(built.code, 0, built.stderr);
  return { blog, report: imported.stdout + imported.stderr };
}

/** What a reader makes of a site of these files. Problems are `file:line: cause`. */
export async function readSite(t, read, files, options = {}) {
  const source = makeBlog(t, files).root;
  const problems: string[] = [];
  const report = ({ file, line }, cause) =>
    problems.push(`${file.slice(source.length + 1)}:${line}: ${cause}`);
  return { ...(await read({ source, report, download: false, ...options })), problems: problems.join("\n") };
}
