// Whoever has seen a signed request can send it again while its date holds, and a signed body at any time.
import { verifyRequest } from "@fedify/fedify";
import type { CryptographicKey, Multikey } from "@fedify/vocab";
import { LRUCache } from "lru-cache";
import { sha256 } from "../../common/hash.ts";
import { contextLoader, documentLoader } from "../network/loaders.ts";
import type { Services } from "../services.ts";
import { HOUR } from "../time.ts";

const keys = new LRUCache<string, CryptographicKey | Multikey>({ max: 500, ttl: HOUR });

/** Fedify does not look at the request's signature once one in the body holds. */
export async function isSignedByServerOf(
  actor: string,
  request: Request,
  { client, store }: Services,
): Promise<boolean> {
  const key = await verifyRequest(request, {
    documentLoader: documentLoader(client),
    contextLoader: contextLoader(client, store.keyValues),
    keyCache: {
      get: async (id) => keys.get(id.href),
      async set(id, fetched) {
        if (fetched) keys.set(id.href, fetched);
      },
    },
  }).catch(() => null);
  return key?.id != null && key.id.origin === URL.parse(actor)?.origin;
}

/** The same for a request and its copies. A sender's own second try is signed with a later date. */
export function markOf({ headers }: Request, body: Buffer): string {
  // An RFC 9421 signature need not cover the Date header.
  return `${headers.has("signature-input") ? "" : headers.get("date")} ${sha256(body)}`;
}
