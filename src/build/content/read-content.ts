import { readFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import { decodeText } from "../../common/decode.ts";
import { type Diagnostic, FILE_START, reporterFor } from "../../common/diagnostic.ts";
import { shortHash } from "../../common/hash.ts";
import { compareText } from "../../common/text.ts";
import type { Folders } from "../../config/folders.ts";
import { type Memory, NO_MEMORY, recall } from "../cache/memory.ts";
import { folderOfPath, pathOfFile } from "../paths.ts";
import { COMMENTS_ENDING, readArchivedComments } from "./archived-comments.ts";
import {
  bundleOf,
  type Document,
  type DocumentSettings,
  type FileName,
  fileOf,
  isMarkdown,
  MAX_DOCUMENT_BYTES,
  readDocument,
  withoutEnding,
} from "./document.ts";
import { type ListedRedirect, REDIRECTS_ENDING, readRedirectList } from "./redirect-lists.ts";
import { type SourceFile, scanFolder } from "./scan.ts";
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

/** The body is the end of the file, so it need not be remembered. */
function readOrRecall(
  fileName: FileName,
  bytes: Buffer,
  settings: DocumentSettings,
  memory: Memory,
): ReturnType<typeof readDocument> {
  let body: string | undefined;
  const key = `${shortHash(bytes)} ${fileName.language}`;
  const { document, diagnostics, length } = recall(memory, "read", fileName.source, key, () => {
    const read = readDocument(fileName, bytes, settings);
    body = read.document?.body;
    return { ...read, document: read.document && { ...read.document, body: "" }, length: body?.length ?? 0 };
  });
  body ??= length > 0 ? decodeText(bytes).text.slice(-length) : "";
  return { document: document && { ...document, body }, diagnostics };
}

function readFile(
  { name, absolute }: SourceFile,
  fileName: FileName,
  settings: DocumentSettings,
  memory: Memory,
): ReturnType<typeof readDocument> {
  const diagnostics: Diagnostic[] = [];
  const report = reporterFor(fileOf(name), diagnostics);
  if (/(^|\/)_index\.[^/]+$/.test(name)) {
    report.warning(
      FILE_START,
      "another generator's section file is left out",
      "remove it, or rename it to index.md",
    );
  } else if (statSync(absolute).size > MAX_DOCUMENT_BYTES) {
    report.error(
      FILE_START,
      "the file is larger than 5 MB",
      "split it, or move embedded data to files beside it",
    );
  } else return readOrRecall(fileName, readFileSync(absolute), settings, memory);
  return { diagnostics };
}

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
  for (const file of markdown) {
    const fileName = nameOf(file.name);
    const { document, diagnostics: problems } = readFile(
      file,
      fileName,
      settings,
      options.memory ?? NO_MEMORY,
    );
    const bundle = bundleOf(fileName);
    if (bundle) bundles.set(bundle, undefined);
    // An unfinished draft must not stop the rest from being published.
    if (!document?.meta.draft || options.drafts) diagnostics.push(...problems);
    if (document) read.push(document);
  }

  for (const document of linkTranslations(read, settings.language, diagnostics)) {
    if (document.meta.draft && !options.drafts) content.drafts++;
    else if (timeOf(document) > options.now && !options.drafts) content.scheduled.push(timeOf(document));
    else {
      content.documents.push(document);
      const bundle = bundleOf(nameOf(document.source));
      // The original owns the files that its translations share.
      if (bundle && (!bundles.get(bundle) || document.lang === settings.language))
        bundles.set(bundle, document);
    }
  }
  content.documents.sort((a, b) => timeOf(b) - timeOf(a) || compareText(b.source, a.source));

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
