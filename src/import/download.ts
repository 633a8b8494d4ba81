import { exchange, type Reply, TimedOutError } from "../common/http/exchange.ts";
import { RefusedError } from "../common/http/guard.ts";
import { MEGABYTE, TooLargeError } from "../common/http/limits.ts";
import { decodePath } from "../common/paths.ts";

const MAX_REDIRECTS = 5;

export type DownloadRules = {
  /** Asked of the first address and of each redirect. `private` allows an address on the user's own network. */
  access(url: URL): "public" | "private" | undefined;
  maxBytes?: number;
  maxSeconds?: number;
};

type Head = Omit<Reply, "body">;

const redirectIn = ({ status, headers }: Head): string | undefined =>
  status >= 300 && status < 400 ? headers.location : undefined;

function requireFile({ url, status, headers }: Head): void {
  if (status !== 200) throw new Error(`${url.href} answered ${status}`);
  // A parked domain or a login form answers 200 to everything.
  if (/^text\/html/i.test(headers["content-type"] ?? "") && !/\.html?$/i.test(url.pathname)) {
    throw new Error(`${url.href} answered with a web page, not the file`);
  }
}

/** One whole file of the old site, or an error that says why not. */
export async function download(address: URL, rules: DownloadRules): Promise<Uint8Array> {
  const { maxBytes = 200 * MEGABYTE, maxSeconds = 120 } = rules;
  const deadline = Date.now() + maxSeconds * 1000;
  function bytesToRead(head: Head): number {
    if (redirectIn(head)) return 0;
    requireFile(head);
    return maxBytes;
  }
  let url = address;
  try {
    for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
      const access = /^https?:$/.test(url.protocol) && rules.access(url);
      if (!access) throw new Error(`${url.protocol}//${url.host} is not one of the old site's hosts`);
      const { username, password } = url;
      const headers: Record<string, string> = { "user-agent": "Postrider" };
      // A site that is not public yet may be behind a password, which its address then holds.
      if (username || password) {
        headers.authorization = `Basic ${Buffer.from(decodePath(`${username}:${password}`)).toString("base64")}`;
        url = new URL(url.origin + url.pathname + url.search);
      }
      const reply = await exchange(url, {
        headers,
        guarded: access === "public",
        deadline,
        maxBytes: bytesToRead,
      });
      const location = redirectIn(reply);
      if (!location) return reply.body;
      url = new URL(location, url);
      if (url.origin === reply.url.origin) Object.assign(url, { username, password });
    }
  } catch (error) {
    if (error instanceof TimedOutError)
      throw new Error(`${address.href} took more than ${maxSeconds} seconds`);
    if (error instanceof TooLargeError)
      throw new Error(`${url.href} is larger than ${maxBytes / MEGABYTE} MB`);
    if (error instanceof RefusedError) throw new Error(`${url.hostname} is a private address`);
    throw error;
  }
  throw new Error(`${address.href} redirects more than ${MAX_REDIRECTS} times`);
}
