import { type Diagnostic, FILE_START } from "../../common/diagnostic.ts";
import { baseOf, tagPath } from "../../common/paths.ts";
import { shorten } from "../../common/text.ts";
import type { Config } from "../../config/schema.ts";
import type { Snapshot } from "../../manifest/snapshot.ts";
import type { DocumentCache } from "../cache/documents.ts";
import type { Document } from "../content/document.ts";
import { laterReadings } from "../content/foreign-keys.ts";
import { type Identity, identify } from "../content/identity.ts";
import type { InternalLink, Lookups, Rendered } from "../markdown/context.ts";
import { resolveLink } from "../markdown/resolve-link.ts";
import type { BuildRun } from "../run.ts";
import { renderOrReuse, type Wanted } from "./renderings.ts";

/** A published document with all that is known of it. */
export type Entry = {
  document: Document;
  rendered: Rendered;
  /** Changes whenever the document, its rendering or the set-up may have. It differs from machine to machine. */
  hash: string;
  identity: Identity;
  title: string;
  description: string;
  /** From front matter, and then the hashtags in a note's text. */
  tags: string[];
  image?: Reference;
  inReplyTo?: Reference;
};

/** An address in front matter, with the link to check if it is on this site. */
type Reference = { href: string; link?: InternalLink };

const MAX_NOTE_TITLE = 70;

type Tools = {
  config: Config;
  documentCache: DocumentCache;
  lookups: Lookups;
  snapshot: Snapshot | undefined;
  run: BuildRun;
};

function referenceAt(
  key: "image" | "inReplyTo",
  document: Document,
  { config, lookups }: Tools,
): Reference | undefined {
  const written = document.meta[key];
  if (!written) return undefined;
  const { href, path } = resolveLink(written, document, baseOf(config.url), lookups);
  return {
    href,
    link: path
      ? { ...(document.positions[key] ?? FILE_START), kind: key === "image" ? key : "link", written, path }
      : undefined,
  };
}

function titleOfNote({ meta }: Document, { summary }: Rendered): string {
  return shorten(meta.contentWarning ?? summary, MAX_NOTE_TITLE);
}

function withFurther(tags: readonly string[], further: readonly string[]): string[] {
  return [...tags, ...further.filter((name) => !tags.some((tag) => tagPath(tag) === tagPath(name)))];
}

function toRender(document: Document, config: Config): Wanted {
  const { source, path, linesAbove, meta, kind, lang, isNote } = document;
  const title = meta.title ?? (kind === "home" ? config.title : isNote ? "" : undefined);
  return { input: { source, path, linesAbove, title, lang, toc: meta.toc, isNote }, document };
}

export async function renderEntries(
  documents: readonly Document[],
  tools: Tools,
  diagnostics: Diagnostic[],
): Promise<Entry[]> {
  const entries: Omit<Entry, "identity">[] = [];
  const results = await renderOrReuse(
    documents.map((document) => toRender(document, tools.config)),
    tools,
  );
  for (const [index, document] of documents.entries()) {
    const { meta, isNote } = document;
    const { rendered, hash = "", diagnostics: problems = [] } = results[index] ?? {};
    for (const problem of problems) diagnostics.push(problem);
    if (!rendered) continue;
    const later = laterReadings(document.extra);
    entries.push({
      document,
      rendered,
      hash,
      title:
        rendered.title || (isNote && titleOfNote(document, rendered)) || document.name.replace(/[-_]+/g, " "),
      description: meta.description ?? later.description ?? rendered.summary,
      tags: withFurther(meta.tags ?? [], [...later.tags, ...(rendered.hashtags ?? [])]),
      image: referenceAt("image", document, tools),
      inReplyTo: document.isNote ? referenceAt("inReplyTo", document, tools) : undefined,
    });
  }
  return identify(entries, tools.snapshot, tools.run.folders.recovery, tools.run.sources);
}
