import { type Document, serialize } from "../objects/vocabulary.ts";

export const ACTIVITY_JSON = "application/activity+json";

export function documentResponse(document: Document, status = 200): Response {
  return new Response(serialize(document), {
    status,
    headers: { "content-type": ACTIVITY_JSON, vary: "Accept", "access-control-allow-origin": "*" },
  });
}

export function plainResponse(status: number, text: string): Response {
  const headers = new Headers({ "content-type": "text/plain; charset=utf-8", "cache-control": "no-store" });
  if (status === 503) headers.set("retry-after", "10");
  return new Response(text, { status, headers });
}
