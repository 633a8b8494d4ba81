import { promisify } from "node:util";
import { brotliCompress, constants, gzip } from "node:zlib";
import { parseAccept } from "hono/utils/accept";
import { LRUCache } from "lru-cache";

export type Encoding = "br" | "gzip";

const MAX_KEPT_BYTES = 16 * 1024 * 1024;
const ENTRY_OVERHEAD = 512;

/** The first reader waits for it, and the highest quality takes fifty times as long. */
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } };

const COMPRESSORS: Record<Encoding, (bytes: Uint8Array) => Promise<Uint8Array>> = {
  br: (bytes) => promisify(brotliCompress)(bytes, BROTLI),
  gzip: promisify(gzip),
};

export function isCompressible(contentType: string | null | undefined): boolean {
  return /^text\/|[/+](json|xml|wasm)(;|$)|^font\/[ot]tf/.test(contentType ?? "");
}

/** Clients send few different headers, each of them over and over. */
const choices = new LRUCache<string, Encoding | "identity">({
  max: 100,
  memoMethod(header) {
    const offers = parseAccept(header.toLowerCase());
    const quality = (name: string): number =>
      (offers.find(({ type }) => type === name) ?? offers.find(({ type }) => type === "*"))?.q ?? 0;
    const best = quality("br") >= quality("gzip") ? "br" : "gzip";
    return quality(best) > 0 && quality(best) >= quality("identity") ? best : "identity";
  },
});

export function chooseEncoding(acceptEncoding: string | null): Encoding | "identity" {
  return acceptEncoding ? choices.memo(acceptEncoding) : "identity";
}

export type Content = { hash: string; bytes: Uint8Array<ArrayBuffer> };
export type Compress = (content: Content, encoding: Encoding) => Content["bytes"] | Promise<Content["bytes"]>;

/** Works in the thread pool, and once for the same bytes, whichever address or build they come from. */
export function createCompressor(): Compress {
  const kept = new LRUCache<string, Content["bytes"], { bytes: Uint8Array; encoding: Encoding }>({
    maxSize: MAX_KEPT_BYTES,
    sizeCalculation: (bytes) => bytes.length + ENTRY_OVERHEAD,
    ignoreFetchAbort: true,
    // Copied, since a short result is a view of zlib's far larger buffer.
    fetchMethod: async (_, __, { context }) =>
      new Uint8Array(await COMPRESSORS[context.encoding](context.bytes)),
  });
  return ({ hash, bytes }, encoding) => {
    const key = encoding + hash;
    return kept.get(key) ?? kept.forceFetch(key, { context: { bytes, encoding } });
  };
}
