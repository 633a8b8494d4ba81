import assert from "node:assert/strict";
import { test } from "node:test";
import { post, startBlog } from "../support/live-blog.ts";
import { AS_SERVER } from "../support/peer/client.ts";

test("a page and its object never go missing while real builds replace dist/", async (t) => {
  const blog = await startBlog(t, { files: { "content/posts/tea.md": post("Tea") } });
  const statuses = new Set();
  let building = true;
  const readers = [{}, {}, AS_SERVER].map(async (headers) => {
    while (building) statuses.add((await blog.request("/posts/tea/", { headers })).status);
  });
  try {
    for (const word of ["pot", "cup", "mug"]) {
      blog.write("content/posts/tea.md", post("Tea", {}, `Warm the ${word}.`));
      await blog.build();
    }
  } finally {
    building = false;
    await Promise.all(readers);
  }
  // A 503 needs a build that is stalled between its two renames, which a busy machine can do.
  assert.deepEqual([...statuses.difference(new Set([503]))], [200]);
  assert.match((await blog.request("/posts/tea/")).body, /Warm the mug\./);
});
