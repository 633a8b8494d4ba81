import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";

/** Puts a server on a free loopback port until the test ends. */
export async function listenOnLoopback(t, server) {
  const sockets = new Set();
  server.on("connection", (socket) => sockets.add(socket.on("close", () => sockets.delete(socket))));
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const { port } = server.address();
  return { port, origin: `http://127.0.0.1:${port}` };
}

/** A request to a loopback port. Unlike `fetch`, it sends the path and the Host header exactly as given. */
export async function rawRequest(port, path, { method = "GET", headers = {}, body = undefined } = {}) {
  const outgoing = request({ host: "127.0.0.1", port, path, method, headers, agent: false }).end(body);
  const [incoming] = await once(outgoing, "response");
  return { status: incoming.statusCode, headers: incoming.headers, body: await text(incoming) };
}
