import type { Context, MiddlewareHandler, Next } from "hono";
import { LRUCache } from "lru-cache";
import { type Answer, readAnswer, sendAnswer } from "./answer.ts";
import { createCompressor, isCompressible } from "./compression.ts";
import type { ReadVersion, Versions } from "./versions.ts";

const MAX_KEPT_BYTES = 32 * 1024 * 1024;
const ENTRY_OVERHEAD = 2048;

/** The answer is kept while it is still being made, so that a crowd waits for one. */
type Entry = { readVersion: ReadVersion; made?: { version: string; answer: Promise<Answer> } };

/** What the later handlers make of a request that has nothing but this one's URL and Accept. */
async function answerForAnyone(c: Context, next: Next, url: string, accept: string): Promise<Answer> {
  const { raw } = c.req;
  c.req.raw = new Request(url, { headers: { accept } });
  try {
    await next();
    return await readAnswer(c.res);
  } finally {
    c.req.raw = raw;
  }
}

function withOnly(parameters: readonly string[], address: string): string {
  if (!address.includes("?")) return address;
  const url = new URL(address);
  url.search = String(
    new URLSearchParams([...url.searchParams].filter(([name]) => parameters.includes(name))),
  );
  return url.href;
}

/** Not kept, but a proxy must know that the whole comes in several encodings. */
async function answerRange(c: Context, next: Next): Promise<void> {
  await next();
  if (isCompressible(c.res.headers.get("content-type"))) c.res.headers.append("vary", "Accept-Encoding");
}

/**
 * Gives a function that makes middleware for GET routes, which keeps and compresses their answers. Nothing is
 * kept by time: each request has the version read again. A kept answer is made from the URL and Accept alone,
 * so it can hold nothing meant for one visitor. With `parameters`, no others in the query count.
 */
export function createCache(
  maxSize = MAX_KEPT_BYTES,
): (versions: Versions, parameters?: readonly string[]) => MiddlewareHandler {
  const entries = new LRUCache<string, Entry>({ maxSize });
  const compress = createCompressor();

  function keep(key: string, entry: Entry, bodyBytes: number): Entry {
    // lru-cache ignores a new size for a value that it already holds.
    entries.delete(key);
    entries.set(key, entry, { size: ENTRY_OVERHEAD + key.length + bodyBytes });
    return entry;
  }

  function answerAt(
    version: string,
    entry: Entry,
    key: string,
    make: () => Promise<Answer>,
  ): Promise<Answer> {
    if (entry.made?.version === version) return entry.made.answer;
    const made = { version, answer: make() };
    entry.made = made;
    const settle = (answer?: Answer): void => {
      if (entry.made !== made) return;
      if (answer?.status === 200) keep(key, entry, answer.bytes.length);
      else entries.delete(key);
    };
    made.answer.then(settle, () => settle());
    return made.answer;
  }

  return (versions, parameters) => async (c, next) => {
    const request = c.req.raw;
    const { method, headers } = request;
    const url = parameters ? withOnly(parameters, request.url) : request.url;
    if (method === "GET" && headers.has("range")) return answerRange(c, next);
    const accept = headers.get("accept") ?? "*/*";
    const key = `${url}\n${accept}`;
    let entry = entries.get(key);
    if (!entry) {
      const readVersion = versions(request);
      if (!readVersion) return next();
      entry = keep(key, { readVersion }, 0);
    }
    // Read first: a change that lands while the answer is made then shows as a new version.
    const version = await entry.readVersion().catch(() => undefined);
    if (version === undefined) {
      entries.delete(key);
      return next();
    }
    const answer = await answerAt(version, entry, key, () => answerForAnyone(c, next, url, accept));
    const response = await sendAnswer(request, answer, compress);
    if (!c.finalized) return response;
    // Hono would copy the headers of the response that this one replaces.
    c.res = undefined;
    c.res = response;
  };
}
