import { posix } from "node:path";
import { type Diagnostic, FILE_START, reporterFor } from "../../common/diagnostic.ts";
import { compareText } from "../../common/text.ts";
import type { Folders } from "../../config/folders.ts";
import { type Memory, NO_MEMORY } from "../cache/memory.ts";
import { folderOfPath, pathOfFile } from "../paths.ts";
import { COMMENTS_ENDING, readArchivedComments } from "./archived-comments.ts";
import {
  bundleOf,
  type Document,
  type DocumentSettings,
  fileOf,
  isMarkdown,
  withoutEnding,
} from "./document.ts";
import { readMarkdownFile } from "./read-file.ts";
import { type ListedRedirect, REDIRECTS_ENDING, readRedirectList } from "./redirect-lists.ts";
import { scanFolder } from "./scan.ts";
import { fileNamer, linkTranslations } from "./translations.ts";

/** A file that is published as it is. */
export type Asset = {
  /** Relative to the blog's folder. */
  file: string;
  absolute: string;
  path: string;
};

export type Content = {
  /** What is published, newest first; those with no date come last. */
  documents: Document[];
  assets: Asset[];
  redirects: ListedRedirect[];
  drafts: number;
  /** When each post that is left out for its date falls due. */
  scheduled: number[];
};

export type ContentOptions = { drafts: boolean; now: number; memory?: Memory };

const timeOf = (document: Document): number =>
  document.date ? Date.parse(document.date) : Number.MIN_SAFE_INTEGER;

/** A file in a post's folder follows that post, or stays out with it. Any other keeps its place. */
function pathOfAsset(name: string, bundles: ReadonlyMap<string, Document | undefined>): string | undefined {
  for (let folder = posix.dirname(name); folder !== "."; folder = posix.dirname(folder)) {
    if (!bundles.has(folder)) continue;
    const owner = bundles.get(folder);
    return owner && folderOfPath(owner.path) + pathOfFile(name.slice(folder.length + 1)).slice(1);
  }
  return pathOfFile(name);
}

export function readContent(
  folders: Folders,
  settings: DocumentSettings,
  options: ContentOptions,
  diagnostics: Diagnostic[],
): Content {
  const content: Content = { documents: [], assets: [], redirects: [], drafts: 0, scheduled: [] };
  const files = scanFolder(folders.content, { hidden: false });
  const bundles = new Map<string, Document | undefined>();

  const markdown = files.filter(({ name }) => isMarkdown(name));
  const nameOf = fileNamer(markdown.map(({ name }) => name));

  const read: Document[] = [];
  const bodies = new Map<string, (() => string) | undefined>();
  for (const file of markdown) {
    const fileName = nameOf(file.name);
    const {
      document,
      diagnostics: problems,
      readBody,
    } = readMarkdownFile(file, fileName, settings, options.memory ?? NO_MEMORY);
    const bundle = bundleOf(fileName);
    if (bundle) bundles.set(bundle, undefined);
    // An unfinished draft must not stop the rest from being published.
    if (!document?.meta.draft || options.drafts) diagnostics.push(...problems);
    if (document) read.push(document);
    bodies.set(file.name, readBody);
  }

  for (const document of linkTranslations(read, settings.language, diagnostics)) {
    if (document.meta.draft && !options.drafts) content.drafts++;
    else if (timeOf(document) > options.now && !options.drafts) content.scheduled.push(timeOf(document));
    else {
      content.documents.push(Object.defineProperty(document, "body", { get: bodies.get(document.source) }));
      const bundle = bundleOf(nameOf(document.source));
      // The original owns the files that its translations share.
      if (bundle && (!bundles.get(bundle) || document.lang === settings.language))
        bundles.set(bundle, document);
    }
  }
  content.documents = content.documents
    .map((document) => ({ document, time: timeOf(document) }))
    .sort((a, b) => b.time - a.time || compareText(b.document.source, a.document.source))
    .map(({ document }) => document);

  const byStem = new Map(content.documents.map((document) => [withoutEnding(document.source), document]));
  const stems = new Set(markdown.map(({ name }) => withoutEnding(name)));
  for (const { name, absolute } of files.filter((file) => !isMarkdown(file.name))) {
    const file = fileOf(name);
    if (name.endsWith(REDIRECTS_ENDING)) {
      content.redirects = content.redirects.concat(readRedirectList(file, absolute, diagnostics));
    } else if (name.endsWith(COMMENTS_ENDING)) {
      const [stem, report] = [name.slice(0, -COMMENTS_ENDING.length), reporterFor(file, diagnostics)];
      const document = byStem.get(stem);
      if (document) document.archivedComments = readArchivedComments(absolute, report);
      else if (!stems.has(stem)) {
        report.warning(FILE_START, "these comments belong to no post", "give the file the name of its post");
      }
    } else {
      const path = pathOfAsset(name, bundles);
      if (path) content.assets.push({ file, absolute, path });
    }
  }
  for (const { name, absolute } of scanFolder(folders.public, { hidden: true })) {
    content.assets.push({ file: `public/${name}`, absolute, path: pathOfFile(name) });
  }
  return content;
}
