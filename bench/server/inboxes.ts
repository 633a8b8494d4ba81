import assert from "node:assert/strict";
import { createPublicKey, hash, verify } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import { type AddressInfo, createServer as createListener, type Server, type Socket } from "node:net";

const ANSWER_AFTER_MS = 50;
const PATIENCE_MS = 120_000;

type Received = Pick<IncomingMessage, "url" | "headers"> & { digest: string };

export type Round = { endedAt: number; body: string };

export type Inboxes = Disposable & {
  urls: string[];
  /** Resolves once every inbox that does not hang has answered. Each must have had one well-signed POST. */
  expect(publicPem: string, hangs?: (index: number) => boolean): Promise<Round>;
};

function check(received: Received[], publicPem: string): void {
  const key = createPublicKey(publicPem);
  assert.equal(new Set(received.map(({ url }) => url)).size, received.length, "an inbox was sent two");
  assert.equal(new Set(received.map(({ digest }) => digest)).size, 1, "the bodies differ");
  for (const { url, headers, digest } of received) {
    const field = (name: string): string =>
      new RegExp(`${name}="(.*?)"`).exec(`${headers.signature}`)?.[1] ?? "";
    const values: Record<string, unknown> = { ...headers, "(request-target)": `post ${url}`, digest };
    const lines = field("headers")
      .split(" ")
      .map((name) => `${name}: ${values[name]}`);
    assert.match(field("headers"), /digest/);
    const signature = Buffer.from(field("signature"), "base64");
    assert.ok(verify("sha256", Buffer.from(lines.join("\n")), key, signature), `bad signature at ${url}`);
  }
}

/** Each inbox has a loopback port of its own, so that each is another server and needs its own connection. */
export async function openInboxes(count: number): Promise<Inboxes> {
  const http = createServer();
  const sockets = new Set<Socket>();
  const listeners: Server[] = [];
  const urls: string[] = [];
  for (let index = 0; index < count; index++) {
    const listener = createListener((socket) => {
      sockets.add(socket.on("close", () => sockets.delete(socket)));
      http.emit("connection", socket);
    });
    await once(listener.listen(0, "127.0.0.1"), "listening");
    listeners.push(listener);
    urls.push(`http://127.0.0.1:${(listener.address() as AddressInfo).port}/inbox/${index}`);
  }

  async function expect(publicPem: string, hangs = (_: number): boolean => false): Promise<Round> {
    const { promise, resolve, reject } = Promise.withResolvers<Round>();
    const received: Received[] = [];
    let missing = urls.filter((_, index) => !hangs(index)).length;
    setTimeout(() => reject(new Error(`${missing} inboxes got nothing`)), PATIENCE_MS).unref();
    http.removeAllListeners("request").on("request", (request, response) => {
      const { url, headers } = request;
      if (hangs(Number(url?.split("/")[2]))) return void request.resume();
      const chunks: Buffer[] = [];
      request.on("data", (chunk: Buffer) => chunks.push(chunk));
      request.on("end", () => {
        const body = Buffer.concat(chunks);
        received.push({ url, headers, digest: `SHA-256=${hash("sha256", body, "base64")}` });
        setTimeout(() => {
          response.writeHead(202).end();
          if (--missing === 0) resolve({ endedAt: Date.now(), body: body.toString() });
        }, ANSWER_AFTER_MS);
      });
    });
    const round = await promise;
    check(received, publicPem);
    return round;
  }

  return {
    urls,
    expect,
    [Symbol.dispose]() {
      for (const listener of listeners) listener.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
