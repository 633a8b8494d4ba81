import assert from "node:assert/strict";

export const SECRET = "zebrafish";

/** The files of dist/ that hold the secret word, in their name or their bytes. */
export const leaksOf = (blog) =>
  Object.entries(blog.tree())
    .filter(([name, bytes]) => `${name} ${bytes}`.toLowerCase().includes(SECRET))
    .map(([name]) => name);

export const reasonFor = (blog, file) => blog.report.leftOut.find((one) => one.file === file)?.reason;

export function assertNamed(blog, file, line = undefined) {
  const warning = blog.report.diagnostics.find((one) => one.file === file && /left out/.test(one.cause));
  assert.ok(warning?.fix, `${file} is not named in: ${blog.problems().join("\n")}`);
  if (line) assert.equal(warning.line, line, file);
}
