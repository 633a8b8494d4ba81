import { hash, type KeyObject, sign } from "node:crypto";
import { promisify } from "node:util";

/** With a callback it runs in the thread pool, and so on every core. */
const signInPool = promisify(sign);

const ACCEPT =
  'application/activity+json, application/ld+json; profile="https://www.w3.org/ns/activitystreams"';

export const RSA = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };

/** One body goes to thousands of inboxes. */
const digests = new WeakMap<Uint8Array, string>();

function digestOf(body: Uint8Array): string {
  const digest = digests.get(body) ?? `SHA-256=${hash("sha256", body, "base64")}`;
  digests.set(body, digest);
  return digest;
}

/**
 * The headers of a POST with this body, or else of a GET, signed by draft-cavage, the one kind that every
 * peer accepts. Fedify's `signRequest` gives the same, but makes two Request objects for each inbox.
 */
export async function signedHeaders(
  url: URL,
  body: Uint8Array | undefined,
  key: { id: string; privateKey: KeyObject },
  { withQuery = true } = {},
): Promise<Record<string, string>> {
  const date = new Date().toUTCString();
  const headers: Record<string, string> = body
    ? { "content-type": "application/activity+json", date, digest: digestOf(body), host: url.host }
    : { accept: ACCEPT, date, host: url.host };
  const covered = {
    "(request-target)": `${body ? "post" : "get"} ${url.pathname}${withQuery ? url.search : ""}`,
    ...headers,
  };
  const lines = Object.entries(covered).map(([name, value]) => `${name}: ${value}`);
  const signature = (await signInPool("sha256", Buffer.from(lines.join("\n")), key.privateKey)).toString(
    "base64",
  );
  const names = Object.keys(covered).join(" ");
  headers.signature = `keyId="${key.id}",algorithm="rsa-sha256",headers="${names}",signature="${signature}"`;
  return headers;
}
