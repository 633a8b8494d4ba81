import { closeSync, createReadStream, readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { shortHash } from "../../common/hash.ts";
import { type ByteRange, isFresh, rangeAskedFor, type Validators } from "./conditions.ts";
import { headersForName } from "./file-headers.ts";
import type { OpenFile } from "./find.ts";

/** Files up to this size are read whole and tagged by content, so that their ETag outlives a rebuild. */
const MAX_BUFFERED_BYTES = 1024 * 1024;

type Answer = { status: number; headers: Headers; range?: ByteRange };

/** Answers a GET or HEAD with the file, and sees to it that the file is closed. */
export function sendFile(request: Request, file: OpenFile): Response {
  const { descriptor, stats } = file;
  if (stats.size <= MAX_BUFFERED_BYTES) {
    const bytes = readAndClose(file);
    const { range, ...init } = answerFor(request, file, bytes.length, shortHash(bytes));
    return new Response(range ? bytes.subarray(range.start, range.end + 1) : null, init);
  }
  const { range, ...init } = answerFor(request, file, stats.size, `${stats.size}-${stats.mtimeMs}`);
  if (range) return new Response(Readable.toWeb(createReadStream("", { fd: descriptor, ...range })), init);
  closeSync(descriptor);
  return new Response(null, init);
}

/** An error page is never conditional or partial. */
export function sendNotFoundPage(file: OpenFile): Response {
  return new Response(readAndClose(file), { status: 404, headers: headersForName(file.name) });
}

function readAndClose({ descriptor }: OpenFile): Buffer<ArrayBuffer> {
  try {
    return readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function answerFor(request: Request, file: OpenFile, size: number, version: string): Answer {
  const validators: Required<Validators> = {
    etag: `"${version}"`,
    lastModified: file.stats.mtime.toUTCString(),
  };
  const headers = headersForName(file.name);
  headers.set("ETag", validators.etag);
  headers.set("Last-Modified", validators.lastModified);
  headers.set("Accept-Ranges", "bytes");
  if (isFresh(request.headers, validators)) return { status: 304, headers };

  const isHead = request.method === "HEAD";
  const range = isHead ? undefined : rangeAskedFor(request.headers, size, validators);
  if (range === "unsatisfiable") {
    return { status: 416, headers: new Headers({ "Content-Range": `bytes */${size}` }) };
  }
  if (range) {
    headers.set("Content-Range", `bytes ${range.start}-${range.end}/${size}`);
    headers.set("Content-Length", String(range.end - range.start + 1));
    return { status: 206, headers, range };
  }
  headers.set("Content-Length", String(size));
  return { status: 200, headers, range: isHead ? undefined : { start: 0, end: size - 1 } };
}
