import http from "node:http";
import https from "node:https";
import { exchange, type Reply } from "../../common/http/exchange.ts";
import { type Config, originOf } from "../../config/schema.ts";
import { VERSION } from "../software.ts";
import { SECOND } from "../time.ts";

const MAX_REDIRECTS = 3;
const IDLE_SOCKET_TIMEOUT = 4 * SECOND;
const MAX_IDLE_HOSTS = 64;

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

/** The account's only way out: every request is limited in time and size, and kept from private addresses. */
export type Transport = {
  send(url: URL, outgoing: Outgoing): Promise<Reply>;
  download: Download;
  /** Breaks off what is in flight. */
  close(): void;
};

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
  const options = { keepAlive: true, timeout: IDLE_SOCKET_TIMEOUT };
  const agents = {
    http: withFewIdleSockets(new http.Agent(options)),
    https: withFewIdleSockets(new https.Agent(options)),
  };
  let closed = false;

  async function ask(
    url: URL,
    deadline: number,
    { body, maxBytes, signal, headersFor }: Outgoing,
  ): Promise<Reply> {
    const headers = { ...(await headersFor(url)), "user-agent": userAgent };
    if (closed) throw new Error("the server is stopping");
    const agent = url.protocol === "https:" ? agents.https : agents.http;
    return exchange(url, {
      method: body ? "POST" : "GET",
      headers,
      body,
      guarded,
      deadline,
      maxBytes,
      signal,
      agent,
    });
  }

  async function send(start: URL, outgoing: Outgoing): Promise<Reply> {
    const deadline = Date.now() + outgoing.timeout;
    let url = start;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const reply = await ask(url, deadline, outgoing);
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
