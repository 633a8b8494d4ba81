import type { Diagnostic } from "../../common/diagnostic.ts";
import type { Config } from "../../config/schema.ts";
import { type Document, fileOf } from "../content/document.ts";
import type { Identity } from "../content/identity.ts";
import type { Content } from "../content/read-content.ts";
import type { Lookups } from "../markdown/context.ts";
import { createRenderer, type Rendered } from "../markdown/render.ts";
import { fileOfPath, filesAnswering } from "../paths.ts";

/** A published document with all that is known of it. */
export type Entry = {
  document: Document;
  rendered: Rendered;
  identity: Identity;
  title: string;
  description: string;
};

export function createLookups({ documents, assets }: Content): Lookups {
  const pathsByFile = new Map([
    ...documents.map(({ source, path }) => [fileOf(source), path] as const),
    ...assets.map(({ file, path }) => [file, path] as const),
  ]);
  const files = new Set(
    [...pathsByFile.values(), ...documents.flatMap(({ aliases }) => aliases)].map(fileOfPath),
  );
  return {
    // An editor's preview wants ../../public/map.png, and so people write it.
    pathOfSource: (source) =>
      pathsByFile.get(source.startsWith("../public/") ? source.slice(3) : fileOf(source)),
    hasPath: (path) => filesAnswering(path).some((file) => files.has(file)),
  };
}

export async function renderEntries(
  content: Content,
  identify: (document: Document) => Identity,
  config: Config,
  diagnostics: Diagnostic[],
): Promise<Entry[]> {
  const render = await createRenderer(config);
  const lookups = createLookups(content);
  const entries: Entry[] = [];
  for (const document of content.documents) {
    const { source, path, body, linesAbove, meta, kind } = document;
    const title = meta.title ?? (kind === "home" ? config.title : undefined);
    const { rendered, diagnostics: problems } = await render(
      { source, path, body, linesAbove, title },
      lookups,
    );
    for (const problem of problems) diagnostics.push(problem);
    if (!rendered) continue;
    entries.push({
      document,
      rendered,
      identity: identify(document),
      title: rendered.title ?? document.name.replace(/[-_]+/g, " "),
      description: meta.description ?? rendered.summary,
    });
  }
  return entries;
}
