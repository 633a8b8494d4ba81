import * as v from "valibot";
import { createRenderer } from "../../src/build/markdown/render.ts";
import { configSchema } from "../../src/config/schema.ts";

/** Renders markdown as the post at /posts/a/ of a blog that has nothing else, unless `given` says otherwise. */
export async function render(body, settings = {}, given = {}) {
  const renderer = await createRenderer(
    v.parse(configSchema, { url: "https://blog.example", ...settings }),
    import.meta.dirname,
  );
  const input = { source: "posts/a.md", path: "/posts/a/", body, linesAbove: 0, title: "A post", lang: "en" };
  return renderer(
    { ...input, ...given.input },
    {
      pathOfSource: () => undefined,
      hasPath: () => false,
      pathOfName: () => undefined,
      readFile: async () => ({ problem: "does not exist" }),
      image: async () => undefined,
      ...given.lookups,
    },
  );
}
