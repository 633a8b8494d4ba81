import { type KvStore, kvCache } from "@fedify/fedify";
import { type DocumentLoader, FetchError, preloadedContexts } from "@fedify/vocab-runtime";
import type { Client } from "./client.ts";

/** A file that a user uploaded to a server must not pass for one of its actors. */
const ACTIVITY_TYPES = /^application\/(activity|ld)\+json\b/i;
const ANY_TYPE = /^/;

function loader(client: Client, allowedTypes: RegExp): DocumentLoader {
  return async (address) => {
    const { url, status, headers, body } = await client.get(new URL(address));
    if (status !== 200) {
      throw new FetchError(
        address,
        `HTTP ${status}`,
        status >= 400 && status < 600 ? new Response(null, { status }) : undefined,
      );
    }
    if (!allowedTypes.test(headers["content-type"] ?? ""))
      throw new FetchError(address, "wrong content type");
    return { contextUrl: null, documentUrl: url.href, document: JSON.parse(body.toString()) };
  };
}

/** Lets Fedify fetch keys and actors through our client, so that those requests are signed and guarded. */
export function documentLoader(client: Client): DocumentLoader {
  return loader(client, ACTIVITY_TYPES);
}

/** The common contexts ship with Fedify. Only a server's own, as Pleroma has, is fetched. */
export function contextLoader(client: Client, kv: KvStore): DocumentLoader {
  const remote = kvCache({ loader: loader(client, ANY_TYPE), kv, prefix: ["context"] });
  return async (url, options) =>
    Object.hasOwn(preloadedContexts, url)
      ? { contextUrl: null, documentUrl: url, document: preloadedContexts[url] }
      : remote(url, options);
}
