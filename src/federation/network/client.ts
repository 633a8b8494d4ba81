import { createPrivateKey, createPublicKey, hash, type webcrypto } from "node:crypto";
import http, { type IncomingHttpHeaders, type IncomingMessage } from "node:http";
import https from "node:https";
import { signRequest } from "@fedify/fedify";
import type { Identity } from "../identity.ts";
import { PATHS } from "../objects/vocabulary.ts";
import { VERSION } from "../software.ts";
import { SECOND } from "../time.ts";
import { lookupPublic, RefusedError, refusePrivateLiteral } from "./guard.ts";

const MAX_REDIRECTS = 3;
const MAX_RESPONSE_BYTES = 1024 * 1024;
const IDLE_SOCKET_TIMEOUT = 4 * SECOND;

/** A GET is made while a peer waits for our answer, and Mastodon waits ten seconds. */
const TIMEOUTS = { GET: 8 * SECOND, POST: 30 * SECOND };

const ACCEPT =
  'application/activity+json, application/ld+json; profile="https://www.w3.org/ns/activitystreams"';

export type Reply = { url: URL; status: number; headers: IncomingHttpHeaders; body: Buffer };

/** The only way out: every request is signed, limited in time and size, and kept from private addresses. */
export type Client = {
  keyPair: webcrypto.CryptoKeyPair;
  get(url: URL): Promise<Reply>;
  post(url: URL, activity: Uint8Array): Promise<Reply>;
  /** Breaks off what is in flight. */
  close(): void;
};

async function readBody(response: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response) {
    size += chunk.length;
    if (size > MAX_RESPONSE_BYTES) throw new Error("the answer is larger than 1 MB");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function createClient({ config, origin, keys }: Identity, timeouts = TIMEOUTS): Client {
  const guarded = !config.federation.allowPrivateAddresses;
  const keyId = new URL(origin + PATHS.key);
  const algorithm = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };
  const privateKey = createPrivateKey(keys.privatePem).toCryptoKey(algorithm, true, ["sign"]);
  const publicKey = createPublicKey(keys.publicPem).toCryptoKey(algorithm, true, ["verify"]);
  const options = { keepAlive: true, timeout: IDLE_SOCKET_TIMEOUT, ...(guarded && { lookup: lookupPublic }) };
  const agents = { http: new http.Agent(options), https: new https.Agent(options) };
  let closed = false;

  async function exchange(url: URL, deadline: number, body?: Uint8Array): Promise<Reply> {
    if (!/^https?:$/.test(url.protocol) || url.username || url.password) {
      throw new RefusedError("the address is not a plain http or https one");
    }
    if (guarded) refusePrivateLiteral(url);
    const method = body ? "POST" : "GET";
    const toSign: Record<string, string> = body
      ? { "content-type": "application/activity+json", digest: `SHA-256=${hash("sha256", body, "base64")}` }
      : { accept: ACCEPT };
    // Draft-cavage is the one kind of signature that every peer accepts.
    const signed = await signRequest(new Request(url, { method, headers: toSign }), privateKey, keyId, {
      spec: "draft-cavage-http-signatures-12",
      body: null, // The digest stands for it, which saves a copy for each inbox.
    });
    if (closed) throw new Error("the server is stopping");
    const headers = {
      ...Object.fromEntries(signed.headers),
      "user-agent": `Postrider/${VERSION} (+${origin})`,
    };
    const request =
      url.protocol === "https:"
        ? https.request(url, { method, headers, agent: agents.https })
        : http.request(url, { method, headers, agent: agents.http });
    const timer = setTimeout(() => request.destroy(new Error("timed out")), deadline - Date.now());
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        request.on("response", resolve).on("error", reject).end(body);
      });
      // An inbox has answered with its status, however its body ends.
      const content = await (body ? readBody(response).catch(() => Buffer.alloc(0)) : readBody(response));
      return { url, status: response.statusCode ?? 0, headers: response.headers, body: content };
    } finally {
      clearTimeout(timer);
    }
  }

  async function followRedirects(start: URL, timeout: number, body?: Uint8Array): Promise<Reply> {
    const deadline = Date.now() + timeout;
    let url = start;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const reply = await exchange(url, deadline, body);
      const moved = [301, 302, 307, 308].includes(reply.status) || (reply.status === 303 && !body);
      if (!moved || !reply.headers.location) return reply;
      url = new URL(reply.headers.location, url);
    }
    throw new Error("too many redirects");
  }

  return {
    keyPair: { privateKey, publicKey },
    get: (url) => followRedirects(url, timeouts.GET),
    post: (url, activity) => followRedirects(url, timeouts.POST, activity),
    close() {
      closed = true;
      for (const agent of Object.values(agents)) agent.destroy();
    },
  };
}
