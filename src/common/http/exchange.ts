// The one place where Postrider makes an HTTP request: for the account, the importer and the link check.
import http, { type IncomingHttpHeaders, type IncomingMessage } from "node:http";
import https from "node:https";
import { lookupPublic, RefusedError, refusePrivateLiteral } from "./guard.ts";
import { MEGABYTE, TooLargeError } from "./limits.ts";

export type Reply = { url: URL; status: number; headers: IncomingHttpHeaders; body: Buffer };

export type Exchange = {
  method?: "GET" | "HEAD" | "POST";
  headers: Record<string, string>;
  body?: Uint8Array;
  /** Whether a private address is refused. */
  guarded: boolean;
  /** The time by which the answer must have been read. */
  deadline: number;
  /** With 0, only the status and headers are read. A function chooses once they are known, or throws. */
  maxBytes: number | ((head: Omit<Reply, "body">) => number);
  signal?: AbortSignal;
  /** A socket is checked only as it connects, so guarded and unguarded requests must not share one. */
  agent?: http.Agent | false;
};

export class TimedOutError extends Error {}

async function readBody(response: IncomingMessage, maxBytes: number): Promise<Buffer> {
  const tooLarge = (): Error => new TooLargeError(`the answer is larger than ${maxBytes / MEGABYTE} MB`);
  if (maxBytes === 0 || Number(response.headers["content-length"]) > maxBytes) {
    response.destroy();
    if (maxBytes === 0) return Buffer.alloc(0);
    throw tooLarge();
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** One request and its answer. It follows no redirect, since each caller has its own rules for those. */
export async function exchange(url: URL, options: Exchange): Promise<Reply> {
  const { method, headers, body, guarded, deadline, maxBytes, signal, agent = false } = options;
  if (!/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new RefusedError("the address is not a plain http or https one");
  }
  if (guarded) refusePrivateLiteral(url);
  const lookup = guarded ? lookupPublic : undefined;
  const request = (url.protocol === "https:" ? https : http).request(url, {
    method,
    headers,
    signal,
    agent,
    lookup,
  });
  let timedOut: TimedOutError | undefined;
  const timer = setTimeout(() => {
    timedOut = new TimedOutError("timed out");
    request.destroy(timedOut);
  }, deadline - Date.now());
  try {
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request.on("response", resolve).on("error", reject).end(body);
    });
    const head = { url, status: response.statusCode ?? 0, headers: response.headers };
    const reading = readBody(response, typeof maxBytes === "number" ? maxBytes : maxBytes(head));
    // An inbox has answered with its status, however its body ends.
    return { ...head, body: await (body ? reading.catch(() => Buffer.alloc(0)) : reading) };
  } catch (error) {
    request.destroy();
    throw timedOut ?? error;
  } finally {
    clearTimeout(timer);
  }
}
