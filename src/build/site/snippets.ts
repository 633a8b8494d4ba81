import { raw } from "hono/html";
import type { Diagnostic } from "../../common/diagnostic.ts";
import { FILE_START } from "../../common/diagnostic.ts";
import { memoize } from "../../common/memoize.ts";
import { configFileIn } from "../../config/load.ts";
import type { Config } from "../../config/schema.ts";
import type { Html } from "../../theme.ts";
import type { Lookups } from "../markdown/context.ts";
import type { Renderer } from "../markdown/render.ts";
import { withoutLoneParagraph } from "../markdown/snippets.ts";
import type { BuildRun } from "../run.ts";

export type Snippets = {
  markdown(text: string, path: string, language: string): Html;
  /** The site paths of the images whose variants the snippets name. */
  shown: Set<string>;
};

/** Markdown that a template or the config's `pages` asks for. Its problems are the config's. */
export function createSnippets(
  config: Config,
  lookups: Lookups,
  { folders, sources }: BuildRun,
  diagnostics: Diagnostic[],
): Snippets {
  let renderer: Promise<Renderer> | undefined;
  const shown = new Set<string>();
  const named = new Set<string>();
  const render = memoize(async (key: string) => {
    const [body, path, lang] = JSON.parse(key);
    renderer ??= import("../markdown/render.ts").then(({ createRenderer }) =>
      createRenderer(config, folders.root, sources.readCode),
    );
    const result = await (await renderer)(
      { source: "index.md", path, body, lang, linesAbove: 0, title: "", toc: false },
      lookups,
      "",
    );
    for (const problem of result.diagnostics.filter(({ cause }) => !named.has(cause))) {
      named.add(problem.cause);
      diagnostics.push({
        ...problem,
        ...FILE_START,
        file: configFileIn(folders.root) ?? "",
        cause: `in markdown for ${path}, ${problem.cause}`,
      });
    }
    for (const image of result.rendered?.images ?? []) shown.add(image);
    return raw(withoutLoneParagraph(result.rendered?.html ?? ""));
  });
  return { shown, markdown: (...asked) => render(JSON.stringify(asked)) };
}
