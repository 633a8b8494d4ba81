import http, { type IncomingHttpHeaders, type IncomingMessage } from "node:http";
import https from "node:https";
import { type Config, originOf } from "../../config/schema.ts";
import { VERSION } from "../software.ts";
import { SECOND } from "../time.ts";
import { lookupPublic, RefusedError, refusePrivateLiteral } from "./guard.ts";
import { MEGABYTE, TooLargeError } from "./limits.ts";

const MAX_REDIRECTS = 3;
const IDLE_SOCKET_TIMEOUT = 4 * SECOND;
const MAX_IDLE_HOSTS = 64;

export type Reply = { url: URL; status: number; headers: IncomingHttpHeaders; body: Buffer };

type Limits = {
  /** For the whole exchange, redirects included. */
  timeout: number;
  /** With 0, only the status and headers are read. */
  maxBytes: number;
  signal?: AbortSignal;
};

type Outgoing = Limits & {
  /** Asked again after each redirect, since a signature covers the address. */
  headersFor(url: URL): Promise<Record<string, string>>;
  /** Makes it a POST. */
  body?: Uint8Array;
};

/** An unsigned GET, for what is not ActivityPub. */
export type Download = (
  url: URL,
  options: Limits & { accept: string; headers?: Record<string, string> },
) => Promise<Reply>;

/** The only way out: every request is limited in time and size, and kept from private addresses. */
export type Transport = {
  send(url: URL, outgoing: Outgoing): Promise<Reply>;
  download: Download;
  /** Breaks off what is in flight. */
  close(): void;
};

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

/** Most servers get one request for each post, and thousands of idle sockets would use up memory and descriptors. */
function withFewIdleSockets(agent: http.Agent): http.Agent {
  const keepAlive = agent.keepSocketAlive.bind(agent);
  agent.keepSocketAlive = (socket) =>
    Object.keys(agent.freeSockets).length < MAX_IDLE_HOSTS && keepAlive(socket);
  return agent;
}

export function createTransport(config: Config): Transport {
  const guarded = !config.federation.allowPrivateAddresses;
  const userAgent = `Postrider/${VERSION} (+${originOf(config)})`;
  const options = { keepAlive: true, timeout: IDLE_SOCKET_TIMEOUT, ...(guarded && { lookup: lookupPublic }) };
  const agents = {
    http: withFewIdleSockets(new http.Agent(options)),
    https: withFewIdleSockets(new https.Agent(options)),
  };
  let closed = false;

  async function exchange(url: URL, deadline: number, outgoing: Outgoing): Promise<Reply> {
    const { body, maxBytes, signal } = outgoing;
    if (!/^https?:$/.test(url.protocol) || url.username || url.password) {
      throw new RefusedError("the address is not a plain http or https one");
    }
    if (guarded) refusePrivateLiteral(url);
    const method = body ? "POST" : "GET";
    const headers = { ...(await outgoing.headersFor(url)), "user-agent": userAgent };
    if (closed) throw new Error("the server is stopping");
    const request =
      url.protocol === "https:"
        ? https.request(url, { method, headers, signal, agent: agents.https })
        : http.request(url, { method, headers, signal, agent: agents.http });
    const timer = setTimeout(() => request.destroy(new Error("timed out")), deadline - Date.now());
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        request.on("response", resolve).on("error", reject).end(body);
      });
      const reading = readBody(response, maxBytes);
      // An inbox has answered with its status, however its body ends.
      const content = await (body ? reading.catch(() => Buffer.alloc(0)) : reading);
      return { url, status: response.statusCode ?? 0, headers: response.headers, body: content };
    } finally {
      clearTimeout(timer);
    }
  }

  async function send(start: URL, outgoing: Outgoing): Promise<Reply> {
    const deadline = Date.now() + outgoing.timeout;
    let url = start;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const reply = await exchange(url, deadline, outgoing);
      const moved = [301, 302, 307, 308].includes(reply.status) || (reply.status === 303 && !outgoing.body);
      if (!moved || !reply.headers.location) return reply;
      url = new URL(reply.headers.location, url);
    }
    throw new Error("too many redirects");
  }

  return {
    send,
    download: (url, { accept, headers, ...limits }) =>
      send(url, { ...limits, headersFor: async () => ({ ...headers, accept }) }),
    close() {
      closed = true;
      for (const agent of Object.values(agents)) agent.destroy();
    },
  };
}
