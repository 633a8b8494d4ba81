import { createPrivateKey, createPublicKey, hash, type webcrypto } from "node:crypto";
import { signRequest } from "@fedify/fedify";
import type { Identity } from "../identity.ts";
import { PATHS } from "../objects/vocabulary.ts";
import { SECOND } from "../time.ts";
import { MEGABYTE } from "./limits.ts";
import { createTransport, type Reply, type Transport } from "./transport.ts";

export type { Reply };

/** A GET is made while a peer waits for our answer, and Mastodon waits ten seconds. */
const TIMEOUTS = { GET: 8 * SECOND, POST: 30 * SECOND };

const ACCEPT =
  'application/activity+json, application/ld+json; profile="https://www.w3.org/ns/activitystreams"';

/** The account's way out. `get` and `post` speak ActivityPub, and are signed. */
export type Client = Omit<Transport, "send"> & {
  keyPair: webcrypto.CryptoKeyPair;
  get(url: URL): Promise<Reply>;
  post(url: URL, activity: Uint8Array): Promise<Reply>;
};

export function createClient({ config, origin, keys }: Identity, timeouts = TIMEOUTS): Client {
  const keyId = new URL(origin + PATHS.key);
  const algorithm = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };
  const privateKey = createPrivateKey(keys.privatePem).toCryptoKey(algorithm, true, ["sign"]);
  const publicKey = createPublicKey(keys.publicPem).toCryptoKey(algorithm, true, ["verify"]);
  const { send, download, close } = createTransport(config);

  function sendSigned(start: URL, method: "GET" | "POST", body?: Uint8Array): Promise<Reply> {
    const headers: Record<string, string> = body
      ? { "content-type": "application/activity+json", digest: `SHA-256=${hash("sha256", body, "base64")}` }
      : { accept: ACCEPT };
    async function headersFor(url: URL): Promise<Record<string, string>> {
      // Draft-cavage is the one kind of signature that every peer accepts.
      const signed = await signRequest(new Request(url, { method, headers }), privateKey, keyId, {
        spec: "draft-cavage-http-signatures-12",
        body: null, // The digest stands for it, which saves a copy for each inbox.
      });
      return Object.fromEntries(signed.headers);
    }
    return send(start, { headersFor, body, timeout: timeouts[method], maxBytes: MEGABYTE });
  }

  return {
    keyPair: { privateKey, publicKey },
    get: (url) => sendSigned(url, "GET"),
    post: (url, activity) => sendSigned(url, "POST", activity),
    download,
    close,
  };
}
