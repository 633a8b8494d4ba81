import assert from "node:assert/strict";
import { makeBlog } from "../support/blog.ts";

export const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"></svg>';
export const SECRET_SVG = SVG.replace("</svg>", "<title>SECRET</title></svg>");

export function siteOf(t, files, save = (text) => text) {
  const site = makeBlog(t);
  for (const [file, text] of Object.entries(files))
    site.write(file, file.endsWith(".svg") ? text : save(text));
  return site;
}

const textsIn = (blog, folder) =>
  Object.fromEntries(
    Object.entries(blog.tree(folder)).map(([file, bytes]) => [file, Buffer.from(bytes, "latin1").toString()]),
  );

/** Imports and builds. Nothing that says SECRET may be in the result, and a second run must add nothing. */
export async function moveIn(t, kind, files, flags = []) {
  const [site, blog] = [siteOf(t, files), makeBlog(t)];
  const imported = await blog.run(["import", kind, site.root, ...flags]);
  assert.equal(imported.code, 0, imported.stderr);
  const built = await blog.run(["build"]);
  assert.equal(built.code, 0, built.stdout + built.stderr);
  const [dist, content] = [textsIn(blog, "dist"), textsIn(blog, "content")];
  assert.deepEqual(
    Object.keys(dist).filter((file) => dist[file].includes("SECRET")),
    [],
  );
  await blog.run(["import", kind, site.root, ...flags]);
  assert.deepEqual(textsIn(blog, "content"), content);
  return { blog, dist, content, report: imported.stdout + imported.stderr, warnings: built.stderr };
}

/** With a byte-order mark and CRLF, as Notepad saves it. */
export async function assertSameFromWindows(t, kind, files, content, flags = []) {
  const site = siteOf(t, files, (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`);
  const blog = makeBlog(t);
  await blog.run(["import", kind, site.root, ...flags]);
  assert.deepEqual(textsIn(blog, "content"), content);
}

export function assertHolds(text, parts) {
  for (const part of parts) assert.ok(text?.includes(part), `${part}\n  is not in\n${text}`);
}
