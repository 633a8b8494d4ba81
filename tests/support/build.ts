import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { makeBlog } from "./blog.ts";

export const QUICK = { search: false, socialCards: false, optimizeImages: false };

/** A config's text. The slow extras are off unless a test asks for them. */
export const config = (settings) => `export default ${JSON.stringify({ ...QUICK, ...settings })};`;

/** A post's text. Each front matter key is on its own line: title on 2, date on 3, the rest from 4. */
export function post(front, body = "Some text.") {
  const lines = Object.entries({ title: "A post", date: "2024-01-01", ...front }).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}: ${JSON.stringify(value)}`,
  );
  return `---\n${lines.join("\n")}\n---\n${body}\n`;
}

/** A temporary blog, built once by the real command. `sample` starts from the project's own blog. */
export async function built(t, files, { sample = false, fails = false } = {}) {
  const folder = makeBlog(t);
  for (const name of sample ? ["content", "public", "postrider.config.ts"] : []) {
    cpSync(new URL(`../../${name}`, import.meta.url), join(folder.root, name), { recursive: true });
  }
  if (!sample && !Object.keys(files).some((path) => path.startsWith("postrider.config."))) {
    folder.write("postrider.config.mjs", config({}));
  }
  for (const [path, data] of Object.entries(files)) folder.write(path, data);
  const blog = {
    ...folder,
    report: undefined,
    async build({ fails = false } = {}) {
      const { code, stdout, stderr } = await folder.run(["build", "--json"]);
      assert.equal(code, fails ? 1 : 0, stderr);
      blog.report = JSON.parse(stdout);
    },
    problems: () =>
      blog.report.diagnostics.map((d) => `${d.file}:${d.line}:${d.column}: ${d.severity}: ${d.cause}`),
    manifest: () => JSON.parse(folder.read("dist/federation/manifest.json")),
    /** What the fediverse is shown of the post in a file under `content/`. */
    rendering: (source) =>
      JSON.parse(
        folder.read(`dist/federation/${blog.manifest().posts.find((p) => p.source === source).file}`),
      ),
  };
  await blog.build({ fails });
  return blog;
}
