import { type Diagnostic, FILE_START, reporterFor } from "../../common/diagnostic.ts";
import { compareText } from "../../common/text.ts";
import type { Folders } from "../../config/folders.ts";
import { type DocumentCache, NO_CACHE } from "../cache/documents.ts";
import type { Sources } from "../cache/sources.ts";
import { COMMENTS_ENDING, readArchivedComments } from "./archived-comments.ts";
import { type Document, type DocumentSettings, fileOf, isMarkdown, withoutEnding } from "./document.ts";
import { readMarkdownFile } from "./read-file.ts";
import { type ListedRedirect, REDIRECTS_ENDING, readRedirectList } from "./redirect-lists.ts";
import { type SourceFile, scanFolder } from "./scan.ts";
import { fileNamer, linkTranslations } from "./translations.ts";
import { foldUndated } from "./undated.ts";
import { isSurprising, isUnfinished } from "./visibility/exclusion.ts";
import { isNamedAsCopy } from "./visibility/names.ts";
import {
  decideVisibility,
  type Excluded,
  type Files,
  isListedIn,
  type VisibilitySettings,
  type Visible,
} from "./visibility/visibility.ts";

/** `documents` are newest first; those with no date come last. */
export type Content = Visible & { redirects: ListedRedirect[] };

export type ContentOptions = {
  drafts: boolean;
  now: number;
  documentCache?: DocumentCache;
  sources?: Sources;
};

const timeOf = (document: Document): number =>
  document.date ? Date.parse(document.date) : Number.MIN_SAFE_INTEGER;

/** Read by the build, and not copied. */
const isRecord = ({ name }: SourceFile): boolean =>
  (name.endsWith(REDIRECTS_ENDING) || name.endsWith(COMMENTS_ENDING)) && !isNamedAsCopy(name);

/** A file in another format is no post where markdown of its name was made from it, or where it is offered as a download. */
function textFinder(
  files: readonly SourceFile[],
  publishFiles: readonly string[],
): (file: SourceFile) => boolean {
  const isPlain = (name: string): boolean => /\.(md|markdown)$/i.test(name);
  const stems = new Set(files.flatMap(({ name }) => (isPlain(name) ? withoutEnding(name) : [])));
  return ({ name }) =>
    isPlain(name) ||
    (isMarkdown(name) && !stems.has(withoutEnding(name)) && !isListedIn(publishFiles, fileOf(name)));
}

type ReadMarkdown = Files["markdown"][number] & { diagnostics: Diagnostic[] };

function readMarkdown(
  files: readonly SourceFile[],
  settings: DocumentSettings,
  documentCache: DocumentCache,
): ReadMarkdown[] {
  // A copy must not make a translation of its original.
  const nameOf = fileNamer(files.map(({ name }) => name).filter((name) => !isNamedAsCopy(name)));
  const read = files.map((file) => {
    const fileName = nameOf(file.name);
    return {
      fileName,
      absolute: file.absolute,
      ...readMarkdownFile(file, fileName, settings, documentCache),
    };
  });
  const linkable = read.flatMap(({ document }) =>
    document && !isNamedAsCopy(document.source) ? document : [],
  );
  const problems: Diagnostic[] = [];
  const linked = new Map(
    linkTranslations(linkable, settings.language, problems).map((one) => [one.source, one]),
  );
  return read.map(({ readBody, diagnostics, ...one }) => {
    const document = linked.get(one.fileName.source) ?? (one.document && { ...one.document });
    return {
      ...one,
      document: document && Object.defineProperty(document, "body", { get: readBody }),
      diagnostics: [...diagnostics, ...problems.filter(({ file }) => file === fileOf(one.fileName.source))],
    };
  });
}

function reportProblems(
  markdown: readonly ReadMarkdown[],
  excluded: readonly Excluded[],
  drafts: boolean,
  diagnostics: Diagnostic[],
): void {
  const byFile = new Map(excluded.map(({ file, exclusion }) => [file, exclusion]));
  for (const { fileName, diagnostics: problems } of markdown) {
    const exclusion = byFile.get(fileOf(fileName.source));
    // An unfinished draft must not stop the rest from being published.
    const counts =
      !exclusion || exclusion.isUnread || (drafts ? isUnfinished(exclusion) : exclusion.kind === "scheduled");
    if (counts) diagnostics.push(...problems);
  }
  for (const [file, exclusion] of byFile) {
    if (!isSurprising(exclusion)) continue;
    const { at = FILE_START, reason, fix } = exclusion;
    reporterFor(file, diagnostics).warning(at, `the file is left out of the site, because ${reason}`, fix);
  }
}

function readRecords(
  records: readonly SourceFile[],
  markdown: readonly SourceFile[],
  documents: readonly Document[],
  diagnostics: Diagnostic[],
): ListedRedirect[] {
  const byStem = new Map(documents.map((document) => [withoutEnding(document.source), document]));
  const stems = new Set(markdown.map(({ name }) => withoutEnding(name)));
  return records.flatMap(({ name, absolute }) => {
    if (name.endsWith(REDIRECTS_ENDING)) return readRedirectList(fileOf(name), absolute, diagnostics);
    const [stem, report] = [name.slice(0, -COMMENTS_ENDING.length), reporterFor(fileOf(name), diagnostics)];
    const document = byStem.get(stem);
    if (document) document.archivedComments = readArchivedComments(absolute, report);
    else if (!stems.has(stem)) {
      report.warning(FILE_START, "these comments belong to no post", "give the file the name of its post");
    }
    return [];
  });
}

export function readContent(
  folders: Folders,
  settings: DocumentSettings & VisibilitySettings,
  options: ContentOptions,
  diagnostics: Diagnostic[],
): Content {
  const skipped: Files["skipped"][number][] = [];
  const scan = (folder: "content" | "public"): SourceFile[] =>
    scanFolder(folders[folder], {
      hidden: folder === "public",
      sources: options.sources,
      onSkip: ({ name, absolute }) => skipped.push({ file: `${folder}/${name}`, absolute }),
    });
  const files = scan("content");
  const isText = textFinder(files, settings.publishFiles);
  const {
    texts = [],
    records = [],
    others = [],
  } = Object.groupBy(files, (file) => (isText(file) ? "texts" : isRecord(file) ? "records" : "others"));
  const markdown = readMarkdown(texts, settings, options.documentCache ?? NO_CACHE);
  const { documents, assets, excluded } = decideVisibility(
    { markdown, others, publicFiles: scan("public"), skipped },
    settings,
    options,
  );
  reportProblems(markdown, excluded, options.drafts, diagnostics);
  foldUndated(documents, diagnostics);
  return {
    documents: documents
      .map((document) => ({ document, time: timeOf(document) }))
      .sort((a, b) => b.time - a.time || compareText(b.document.source, a.document.source))
      .map(({ document }) => document),
    assets,
    excluded,
    redirects: readRecords(records, texts, documents, diagnostics),
  };
}
