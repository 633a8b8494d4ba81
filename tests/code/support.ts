import * as v from "valibot";
import { createRenderer } from "../../src/build/markdown/render.ts";
import { configSchema } from "../../src/config/schema.ts";

export const fence = (info, ...lines) => [`\`\`\`${info}`, ...lines, "```", ""].join("\n");

/** Renders posts at content/posts/a.md. `files` are those that a post may include. */
export async function rendererFor(code = {}, root = import.meta.dirname) {
  const render = await createRenderer(v.parse(configSchema, { url: "https://blog.example", code }), root);
  return async (body, files = {}) => {
    const { rendered, diagnostics } = await render(
      { source: "posts/a.md", path: "/posts/a/", body, linesAbove: 0, title: "A post", lang: "en" },
      {
        pathOfSource: () => undefined,
        hasPath: () => false,
        pathOfName: () => undefined,
        readFile: async (file) => (file in files ? { text: files[file] } : { problem: "does not exist" }),
        image: async () => undefined,
      },
    );
    return {
      ...rendered,
      /** The markup without colours. */
      bare: rendered?.html.replace(/<span style="[^"]*">([^<]*)<\/span>/g, "$1"),
      problems: diagnostics.map((d) => `${d.line}:${d.column} ${d.severity}: ${d.cause}; ${d.fix}`),
    };
  };
}
