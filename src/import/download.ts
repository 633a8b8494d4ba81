import { once } from "node:events";
import { get as getHttp, type IncomingMessage } from "node:http";
import { get as getHttps } from "node:https";
import { lookupPublic, RefusedError, refusePrivateLiteral } from "../federation/network/guard.ts";

const MEGABYTE = 1024 * 1024;
const MAX_REDIRECTS = 5;

export type DownloadRules = {
  /** Asked of the first address and of each redirect. `private` allows an address on the user's own network. */
  access(url: URL): "public" | "private" | undefined;
  maxBytes?: number;
  maxSeconds?: number;
};

async function ask(url: URL, { access }: DownloadRules, signal: AbortSignal): Promise<IncomingMessage> {
  const allowed = /^https?:$/.test(url.protocol) && access(url);
  if (!allowed) throw new Error(`${url.protocol}//${url.host} is not one of the old site's hosts`);
  if (allowed === "public") refusePrivateLiteral(url);
  const request = (url.protocol === "https:" ? getHttps : getHttp)(url, {
    signal,
    agent: false,
    headers: { "user-agent": "Postrider" },
    ...(allowed === "public" && { lookup: lookupPublic }),
  });
  // A later failure reaches the response too, and is heard there.
  request.on("error", () => {});
  const [response] = await once(request, "response");
  return response;
}

async function bodyOf(response: IncomingMessage, url: URL, maxBytes: number): Promise<Uint8Array> {
  if (response.statusCode !== 200) throw new Error(`${url.href} answered ${response.statusCode}`);
  // A parked domain or a login form answers 200 to everything.
  if (/^text\/html/i.test(response.headers["content-type"] ?? "") && !/\.html?$/i.test(url.pathname)) {
    throw new Error(`${url.href} answered with a web page, not the file`);
  }
  const tooLarge = new Error(`${url.href} is larger than ${maxBytes / MEGABYTE} MB`);
  if (Number(response.headers["content-length"]) > maxBytes) throw tooLarge;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** One whole file of the old site, or an error that says why not. */
export async function download(address: URL, rules: DownloadRules): Promise<Uint8Array> {
  const { maxBytes = 200 * MEGABYTE, maxSeconds = 120 } = rules;
  const signal = AbortSignal.timeout(maxSeconds * 1000);
  let url = address;
  try {
    for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
      const response = await ask(url, rules, signal);
      try {
        const { statusCode = 0, headers } = response;
        if (statusCode < 300 || statusCode > 399 || !headers.location)
          return await bodyOf(response, url, maxBytes);
        url = new URL(headers.location, url);
      } finally {
        response.destroy();
      }
    }
  } catch (error) {
    if (signal.aborted) throw new Error(`${address.href} took more than ${maxSeconds} seconds`);
    if (error instanceof RefusedError) throw new Error(`${url.hostname} is a private address`);
    throw error;
  }
  throw new Error(`${address.href} redirects more than ${MAX_REDIRECTS} times`);
}
