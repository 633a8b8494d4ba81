import { type KvStore, kvCache } from "@fedify/fedify";
import type { RemoteDocument } from "@fedify/vocab-runtime";
import { type DocumentLoader, FetchError } from "@fedify/vocab-runtime";
import { LRUCache } from "lru-cache";
import { RefusedError } from "../../common/http/guard.ts";
import { TooLargeError } from "../../common/http/limits.ts";
import { memoize } from "../../common/memoize.ts";
import { MINUTE } from "../time.ts";
import type { Client } from "./client.ts";
import { isShipped, shippedContext, USUAL_TERMS } from "./contexts.ts";
import { isJson } from "./json.ts";
import { readLeniently } from "./mend.ts";
import { ACTIVITY_TYPES, isPermanent } from "./status.ts";

const ANY_TYPE = /^/;

/** An activity names the documents that it needs, and anyone can send one. */
export const MAX_FETCHES = 16;

/** So that a host that hangs costs one wait, and not one for each reading of each activity. */
const failedContexts = new LRUCache<string, true>({ max: 500, ttl: 10 * MINUTE });

/** How Fedify fetches for one piece of work: through our client, so signed and guarded, and each document once. */
export type Loaders = {
  documentLoader: DocumentLoader;
  contextLoader: DocumentLoader;
  /** Whether a document was wanted from a server that failed in a way that may pass. */
  metOutage(): boolean;
};

export function createLoaders(client: Client, kv: KvStore): Loaders {
  let fetches = 0;
  let metOutage = false;

  async function load(address: string, allowedTypes: RegExp): Promise<RemoteDocument> {
    if (++fetches > MAX_FETCHES) throw new RefusedError("the activity needs too many documents");
    const { url, status, headers, body } = await client.get(new URL(address));
    if (status !== 200)
      throw new FetchError(
        address,
        `HTTP ${status}`,
        status >= 400 && status < 600 ? new Response(null, { status }) : undefined,
      );
    if (!allowedTypes.test(headers["content-type"] ?? ""))
      throw new FetchError(address, "wrong content type");
    return { contextUrl: null, documentUrl: url.href, document: JSON.parse(body.toString()) };
  }

  const remoteContext = kvCache({ loader: (url) => load(url, ANY_TYPE), kv, prefix: ["context"] });
  /** Only a server's own context, as Pleroma has, is fetched. */
  const contextLoader: DocumentLoader = memoize(async (url: string) => {
    if (isShipped(url)) return shippedContext(url);
    const found = failedContexts.has(url)
      ? undefined
      : await remoteContext(url).catch(() => void failedContexts.set(url, true));
    return found ?? { contextUrl: null, documentUrl: url, document: { "@context": USUAL_TERMS } };
  });

  const loadOnce = memoize(async (address: string): Promise<RemoteDocument> => {
    const found = await load(address, ACTIVITY_TYPES).catch((error) => {
      metOutage ||= mayPass(error);
      throw error;
    });
    const mended = isJson(found.document) && (await readLeniently(found.document, loaders));
    return mended ? { ...found, document: mended.json } : found;
  });
  const documentLoader: DocumentLoader = (address) => loadOnce(address.replace(/#.*/s, ""));
  const loaders = { documentLoader, contextLoader, metOutage: () => metOutage };
  return loaders;
}

export const statusOf = (error: unknown): number | undefined =>
  error instanceof FetchError ? error.response?.status : undefined;

function mayPass(error: unknown): boolean {
  const status = statusOf(error);
  if (status !== undefined) return status === 429 || (status >= 500 && !isPermanent(status));
  return ![FetchError, RefusedError, TooLargeError, SyntaxError].some((kind) => error instanceof kind);
}

/** Null in place of what can never be had. What may be had later throws, so that the sender tries again. */
export function unlessLasting<Result>(
  loading: Promise<Result>,
  { metOutage }: Loaders,
): Promise<Result | null> {
  return loading.catch((error) => {
    if (metOutage()) throw error;
    return null;
  });
}
