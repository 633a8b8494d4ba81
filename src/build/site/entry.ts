import { type Diagnostic, FILE_START } from "../../common/diagnostic.ts";
import type { Config } from "../../config/schema.ts";
import type { Document } from "../content/document.ts";
import type { Identity } from "../content/identity.ts";
import type { Progress } from "../job.ts";
import type { InternalLink, Lookups } from "../markdown/context.ts";
import { resolveLink } from "../markdown/links.ts";
import type { Rendered, Renderer } from "../markdown/render.ts";
import { baseOf } from "../paths.ts";

/** A published document with all that is known of it. */
export type Entry = {
  document: Document;
  rendered: Rendered;
  identity: Identity;
  title: string;
  description: string;
  /** The front matter's `image`, with the link to check if it is on this site. */
  image?: { href: string; link?: InternalLink };
};

type Tools = {
  config: Config;
  render: Renderer;
  lookups: Lookups;
  identify(document: Document): Identity;
  progress: Progress;
};

function imageOf(document: Document, { config, lookups }: Tools): Entry["image"] {
  const written = document.meta.image;
  if (!written) return undefined;
  const { href, path } = resolveLink(written, document, baseOf(config.url), lookups);
  return {
    href,
    link: path ? { ...(document.positions.image ?? FILE_START), kind: "image", written, path } : undefined,
  };
}

export async function renderEntries(
  documents: readonly Document[],
  tools: Tools,
  diagnostics: Diagnostic[],
): Promise<Entry[]> {
  const entries: Entry[] = [];
  const progress = tools.progress("Rendering", documents.length);
  for (const document of documents) {
    const { source, path, body, linesAbove, meta, kind, lang } = document;
    const title = meta.title ?? (kind === "home" ? tools.config.title : undefined);
    const { rendered, diagnostics: problems } = await tools.render(
      { source, path, body, linesAbove, title, lang, toc: meta.toc },
      tools.lookups,
    );
    progress.advance();
    for (const problem of problems) diagnostics.push(problem);
    if (!rendered) continue;
    entries.push({
      document,
      rendered,
      identity: tools.identify(document),
      title: rendered.title ?? document.name.replace(/[-_]+/g, " "),
      description: meta.description ?? rendered.summary,
      image: imageOf(document, tools),
    });
  }
  progress.finish();
  return entries;
}
