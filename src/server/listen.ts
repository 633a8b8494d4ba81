import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { codeOf, UserError } from "../common/errors.ts";
import type { Address } from "./address.ts";

/** How long requests under way may take to finish once the server is told to stop. */
const GRACE_MS = 5000;

/** Longer than proxies keep an idle connection, or they would reuse one that we are just closing. */
const KEEP_ALIVE_MS = 125_000;

/** For a whole request to arrive, so that one that drips cannot stay. */
const ARRIVAL_MS = 20_000;

const TIMEOUTS = {
  keepAliveTimeout: KEEP_ALIVE_MS,
  headersTimeout: ARRIVAL_MS,
  requestTimeout: ARRIVAL_MS,
  connectionsCheckingInterval: 1000,
};

const peers = new WeakMap<Request, string>();

/** The address at the other end of the connection. It is not kept for a GET. */
export function peerOf(request: Request): string {
  return peers.get(request) ?? "";
}

export type Fetch = (request: Request) => Response | Promise<Response>;

export type Listener = { address: Address; close(): Promise<void> };

export async function listen(fetch: Fetch, address: Address): Promise<Listener> {
  const onRequest = getRequestListener((request, { incoming }) => {
    if (incoming.method !== "GET") peers.set(request, incoming.socket.remoteAddress ?? "");
    return fetch(request);
  });
  const server = createServer(TIMEOUTS, onRequest);
  try {
    await once(server.listen(address), "listening");
  } catch (error) {
    throw explain(error, address);
  }
  const { port } = server.address() as AddressInfo;
  return { address: { ...address, port }, close: () => drain(server) };
}

async function drain(server: Server): Promise<void> {
  // close() ends only the connections that are idle at that instant.
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
  await once(server.close(), "close");
  clearInterval(sweep);
  clearTimeout(deadline);
}

function explain(error: unknown, { host, port }: Address): unknown {
  switch (codeOf(error)) {
    case "EADDRINUSE":
      return new UserError(
        `port ${port} on ${host} is in use`,
        "stop the program that uses it, or choose another with --port or PORT",
      );
    case "EACCES":
      return new UserError(
        `this user may not listen on port ${port}`,
        "choose a port above 1023, and put a reverse proxy in front of it",
      );
    case "EADDRNOTAVAIL":
    case "ENOTFOUND":
    case "EAI_AGAIN":
      return new UserError(
        `"${host}" is not an address of this machine`,
        "set --host or HOST to 127.0.0.1, or to 0.0.0.0 for every interface",
      );
    default:
      return error;
  }
}
