import { createPrivateKey, createPublicKey, type webcrypto } from "node:crypto";
import type { Reply } from "../../common/http/exchange.ts";
import { MEGABYTE } from "../../common/http/limits.ts";
import type { Identity } from "../identity.ts";
import { SECOND } from "../time.ts";
import { PATHS } from "../vocabulary.ts";
import { signedHeaders } from "./signing.ts";
import { createTransport, type Transport } from "./transport.ts";

export type { Reply };

/** A GET is made while a peer waits for our answer, and Mastodon waits ten seconds. */
const TIMEOUTS = { GET: 8 * SECOND, POST: 30 * SECOND };

/** The account's way out. `get` and `post` speak ActivityPub, and are signed. */
export type Client = Omit<Transport, "send"> & {
  keyPair: webcrypto.CryptoKeyPair;
  get(url: URL): Promise<Reply>;
  post(url: URL, activity: Uint8Array): Promise<Reply>;
};

export function createClient({ config, origin, keys }: Identity, timeouts = TIMEOUTS): Client {
  const key = { id: origin + PATHS.key, privateKey: createPrivateKey(keys.privatePem) };
  const algorithm = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };
  const privateKey = key.privateKey.toCryptoKey(algorithm, true, ["sign"]);
  const publicKey = createPublicKey(keys.publicPem).toCryptoKey(algorithm, true, ["verify"]);
  const { send, download, close } = createTransport(config);

  function sendSigned(start: URL, method: "GET" | "POST", body?: Uint8Array): Promise<Reply> {
    const headersFor = (url: URL): Promise<Record<string, string>> => signedHeaders(url, body, key);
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
