import { readFileSync, statSync } from "node:fs";
import { decodeText } from "../../common/decode.ts";
import { type Diagnostic, FILE_START, reporterFor } from "../../common/diagnostic.ts";
import { shortHash } from "../../common/hash.ts";
import type { DocumentCache } from "../cache/documents.ts";
import { Stale } from "../cache/stale.ts";
import { stampOf, UNSURE } from "../cache/stamp.ts";
import {
  type Document,
  type DocumentSettings,
  type FileName,
  fileOf,
  MAX_DOCUMENT_BYTES,
} from "./document.ts";
import { readDocument } from "./read-document.ts";
import type { SourceFile } from "./scan.ts";
import type { Exclusion } from "./visibility/exclusion.ts";

/** The document's `body` is empty: most builds need that of few documents, so `readBody` gives it. */
export type ReadFile = {
  document?: Document;
  mark?: Exclusion;
  diagnostics: Diagnostic[];
  readBody?(): string;
};

type Stored = Omit<ReadFile, "readBody"> & { stamp: string; hash: string; bodyLength: number };

function tooLarge(name: string): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  reporterFor(fileOf(name), diagnostics).error(
    FILE_START,
    "the file is larger than 5 MB",
    "split it, or move embedded data to files beside it",
  );
  return diagnostics;
}

/** A file that has not been touched is not opened, and one with the same bytes is not parsed. */
export function readMarkdownFile(
  { name, absolute }: SourceFile,
  fileName: FileName,
  settings: DocumentSettings,
  documentCache: DocumentCache,
): ReadFile {
  const stats = statSync(absolute);
  if (stats.size > MAX_DOCUMENT_BYTES) return { diagnostics: tooLarge(name) };

  const [key, stamp] = [fileName.language ?? "", stampOf(stats)];
  const known = documentCache.find<Stored>("read", name);
  let stored = known?.key === key ? known.data : undefined;
  let body: string | undefined;
  if (stamp === UNSURE || stored?.stamp !== stamp) {
    const bytes = readFileSync(absolute);
    const hash = shortHash(bytes);
    if (stored?.hash !== hash) {
      const { document, mark, diagnostics } = readDocument(fileName, bytes, settings);
      body = document?.body;
      stored = {
        document: document && { ...document, hash, body: "" },
        mark,
        diagnostics,
        stamp,
        hash,
        bodyLength: body?.length ?? 0,
      };
    }
    stored = documentCache.keep("read", name, key, { ...stored, stamp }).data;
  }
  const { document, mark, diagnostics, hash, bodyLength } = stored;

  function readAgain(): string {
    const bytes = readFileSync(absolute);
    if (shortHash(bytes) !== hash) throw new Stale(fileOf(name));
    const { text } = decodeText(bytes);
    return text.slice(text.length - bodyLength);
  }
  return { document, mark, diagnostics, readBody: () => (body ??= readAgain()) };
}
