import { createPrivateKey } from "node:crypto";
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
  get(url: URL): Promise<Reply>;
  post(url: URL, activity: Uint8Array): Promise<Reply>;
};

export function createClient({ config, origin, keys }: Identity, timeouts = TIMEOUTS): Client {
  const key = { id: origin + PATHS.key, privateKey: createPrivateKey(keys.privatePem) };

  const { send, download, close } = createTransport(config);

  async function sendSigned(start: URL, method: "GET" | "POST", body?: Uint8Array): Promise<Reply> {
    const ask = (withQuery: boolean): Promise<Reply> =>
      send(start, {
        headersFor: (url) => signedHeaders(url, body, key, { withQuery }),
        body,
        timeout: timeouts[method],
        maxBytes: MEGABYTE,
      });
    const reply = await ask(true);
    // Some servers leave the query out of what they check, as Mastodon once did.
    return reply.status === 401 && reply.url.search ? ask(false) : reply;
  }

  return {
    get: (url) => sendSigned(url, "GET"),
    post: (url, activity) => sendSigned(url, "POST", activity),
    download,
    close,
  };
}
