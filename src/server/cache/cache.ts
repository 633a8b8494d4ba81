import { LRUCache } from "lru-cache";
import type { Fetch } from "../listen.ts";
import { type Answer, readAnswer, sendAnswer } from "./answer.ts";
import { createCompressor, isCompressible } from "./compression.ts";
import type { ReadVersion, Versions } from "./versions.ts";

const MAX_KEPT_BYTES = 32 * 1024 * 1024;
const ENTRY_OVERHEAD = 2048;

/** The answer is kept while it is still being made, so that a crowd waits for one. */
type Entry = { readVersion: ReadVersion; made?: { version: string; answer: Promise<Answer> } };

/**
 * Keeps and compresses the answers of `fetch`. Nothing is kept by time: each request has the version read
 * again. A kept answer is made from the URL and Accept alone, so it can hold nothing meant for one visitor.
 */
export function withCache(fetch: Fetch, versions: Versions, maxSize = MAX_KEPT_BYTES): Fetch {
  const entries = new LRUCache<string, Entry>({ maxSize });
  const compress = createCompressor();

  function keep(key: string, entry: Entry, bodyBytes: number): Entry {
    // A size is taken only along with a new value.
    entries.delete(key);
    entries.set(key, entry, { size: ENTRY_OVERHEAD + key.length + bodyBytes });
    return entry;
  }

  async function make(url: string, accept: string): Promise<Answer> {
    return readAnswer(await fetch(new Request(url, { headers: { accept } })));
  }

  function answerAt(
    version: string,
    entry: Entry,
    key: string,
    url: string,
    accept: string,
  ): Promise<Answer> {
    if (entry.made?.version === version) return entry.made.answer;
    const made = { version, answer: make(url, accept) };
    entry.made = made;
    const settle = (answer?: Answer): void => {
      if (entry.made !== made) return;
      if (answer?.status === 200) keep(key, entry, answer.bytes.length);
      else entries.delete(key);
    };
    made.answer.then(settle, () => settle());
    return made.answer;
  }

  async function part(request: Request): Promise<Response> {
    const response = await fetch(request);
    if (isCompressible(response.headers.get("content-type")))
      response.headers.append("vary", "Accept-Encoding");
    return response;
  }

  return async (request) => {
    const { method, url, headers } = request;
    if (method !== "GET" && method !== "HEAD") return fetch(request);
    if (method === "GET" && headers.has("range")) return part(request);
    const accept = headers.get("accept") ?? "*/*";
    const key = `${url}\n${accept}`;
    let entry = entries.get(key);
    if (!entry) {
      const readVersion = versions(request);
      if (!readVersion) return fetch(request);
      entry = keep(key, { readVersion }, 0);
    }
    // Read first: a change that lands while the answer is made then shows as a new version.
    const version = await entry.readVersion().catch(() => undefined);
    if (version === undefined) {
      entries.delete(key);
      return fetch(request);
    }
    return sendAnswer(request, await answerAt(version, entry, key, url, accept), compress);
  };
}
