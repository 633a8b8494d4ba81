import assert from "node:assert/strict";
import { THREAD_SUFFIX } from "../../src/manifest/ids.ts";
import { waitFor } from "../support/wait.ts";

export const file = (name) => `content/posts/${name}.md`;

export const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();

/** What is held, such as `{ "Delete posts/tea.md": "why" }`. */
export async function held(blog) {
  const { steps } = await blog.report("plan");
  return Object.fromEntries(
    steps
      .filter(({ state }) => state === "held")
      .map(({ type, source, hold }) => [`${type} ${source}`, hold]),
  );
}

export async function assertHeld(blog, expected) {
  const found = await held(blog);
  assert.deepEqual(Object.keys(found).sort(), Object.keys(expected).sort());
  for (const [step, why] of Object.entries(expected)) assert.match(found[step], why, step);
}

/** The conversation that readers get under a page, whatever id the post has now. */
export async function threadAt(blog, path) {
  // From the Link header, since a post that is held cannot be fetched.
  await blog.request("/ap/snapshot.json");
  const [, id] = /<(.*?)>/.exec((await blog.request(path)).headers.link);
  return (await blog.request(id + THREAD_SUFFIX)).body;
}

export const pageShows = (blog, path, pattern) =>
  waitFor(`${pattern} at ${path}`, async () => pattern.test((await blog.request(path)).body));

/** The environment of a process whose clock is so many hours fast. */
export function clockOff(hours) {
  const code = `const now = Date.now; Date.now = () => now() + ${hours * 3_600_000};`;
  return { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(code)}` };
}
