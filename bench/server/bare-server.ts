// The yardstick for serving: one Hono handler that sends the given headers and bytes from memory.
import { serve } from "@hono/node-server";
import { Hono } from "hono";

const [fields = "", base64 = ""] = process.argv.slice(2);
const headers: Record<string, string> = JSON.parse(fields);
const body = new Uint8Array(Buffer.from(base64, "base64"));

const app = new Hono().get("*", () => new Response(body, { headers }));
serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0 }, ({ port }) => {
  console.log(`Serving http://127.0.0.1:${port}/`);
});
