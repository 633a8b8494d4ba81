import { rendererWith } from "../support/render.ts";

export const fence = (info, ...lines) => [`\`\`\`${info}`, ...lines, "```", ""].join("\n");

/** Renders posts at content/posts/a.md. `files` are those that a post may include. */
export async function rendererFor(code = {}, root = import.meta.dirname) {
  const render = await rendererWith({ code }, root);
  return async (body, files = {}) => {
    const readFile = async (file) => (file in files ? { text: files[file] } : { problem: "does not exist" });
    const { rendered, diagnostics } = await render(body, { lookups: { readFile } });
    return {
      ...rendered,
      /** The markup without colours. */
      bare: rendered?.html.replace(/<span style="[^"]*">([^<]*)<\/span>/g, "$1"),
      problems: diagnostics.map((d) => `${d.line}:${d.column} ${d.severity}: ${d.cause}; ${d.fix}`),
    };
  };
}
