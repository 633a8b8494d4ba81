// What an incoming activity may cost before anything is known of its sender. docs/reliability.md states it.
import { MEGABYTE } from "../../common/http/limits.ts";
import { plainResponse } from "../responses.ts";

export const MAX_BODY_BYTES = MEGABYTE;
export const MAX_DEPTH = 32;
export const MAX_VALUES = 5000;

/** For all requests under way. Reading one as JSON-LD takes many times its size. */
const MAX_HELD_BYTES = 12 * MEGABYTE;
const REQUEST_OVERHEAD = 8 * 1024;

let heldBytes = 0;

/** Goes by the punctuation, so that nothing is built of what is refused. */
function isTooIntricate(json: string): boolean {
  let depth = 0;
  let values = 0;
  let isQuoted = false;
  for (let index = 0; index < json.length; index++) {
    const character = json[index];
    if (character === '"') isQuoted = !isQuoted;
    else if (isQuoted) index += character === "\\" ? 1 : 0;
    else if (character === "]" || character === "}") depth--;
    else if (character === "," || character === "[" || character === "{") {
      if (character !== ",") depth++;
      if (depth > MAX_DEPTH || ++values > MAX_VALUES) return true;
    }
  }
  return false;
}

function tooLarge(): Response {
  const refusal = plainResponse(413, "An activity may have at most 1 MB.");
  // The rest is never read, so the connection can carry no other request.
  refusal.headers.set("connection", "close");
  return refusal;
}

/** Gives the body, or a refusal. `hold` says whether there is room for more bytes. */
async function readBody(
  request: Request,
  hold: (bytes: number) => boolean,
): Promise<Buffer<ArrayBuffer> | Response> {
  if (Number(request.headers.get("content-length")) > MAX_BODY_BYTES) return tooLarge();
  const chunks: Uint8Array[] = [];
  let size = 0;
  let hasRoom = true;
  for await (const chunk of request.body ?? []) {
    size += chunk.length;
    if (size > MAX_BODY_BYTES) return tooLarge();
    // Without room it is still read to its end, since a proxy will use the connection again.
    hasRoom &&= hold(chunk.length);
    if (hasRoom) chunks.push(chunk);
  }
  // Only now, so that connections that send nothing take nothing from others.
  return hasRoom && hold(REQUEST_OVERHEAD)
    ? Buffer.concat(chunks)
    : plainResponse(503, "The inbox is busy. Try again later.");
}

/** Answers with `work` if the body is within the limits. */
export async function withBody(
  request: Request,
  work: (body: Buffer<ArrayBuffer>) => Promise<Response>,
): Promise<Response> {
  let ownBytes = 0;
  function hold(bytes: number): boolean {
    if (heldBytes + bytes > MAX_HELD_BYTES) return false;
    heldBytes += bytes;
    ownBytes += bytes;
    return true;
  }
  try {
    const body = await readBody(request, hold).catch(() => plainResponse(400, "The request broke off."));
    if (!Buffer.isBuffer(body)) return body;
    return isTooIntricate(body.toString("latin1"))
      ? plainResponse(413, `An activity may be ${MAX_DEPTH} levels deep, and have ${MAX_VALUES} values.`)
      : await work(body);
  } finally {
    heldBytes -= ownBytes;
  }
}
