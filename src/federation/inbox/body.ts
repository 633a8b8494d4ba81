// What an incoming activity may cost before anything is known of its sender. docs/reliability.md states it.
import { MEGABYTE } from "../network/limits.ts";
import { plainResponse } from "../routes/responses.ts";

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

/** Answers with `work` if the body is within the limits. */
export async function withBody(
  request: Request,
  work: (body: Buffer<ArrayBuffer>) => Promise<Response>,
): Promise<Response> {
  const tooLarge = (): Response => plainResponse(413, "An activity may have at most 1 MB.");
  if (Number(request.headers.get("content-length")) > MAX_BODY_BYTES) return tooLarge();
  const chunks: Uint8Array[] = [];
  let size = 0;
  let overhead = 0;
  try {
    try {
      for await (const chunk of request.body ?? []) {
        size += chunk.length;
        heldBytes += chunk.length;
        if (size > MAX_BODY_BYTES) return tooLarge();
        if (heldBytes > MAX_HELD_BYTES) return plainResponse(503, "The inbox is busy. Try again later.");
        chunks.push(chunk);
      }
    } catch {
      return plainResponse(400, "The request broke off.");
    }
    // Only now, so that connections that send nothing take nothing from others.
    overhead = REQUEST_OVERHEAD;
    heldBytes += overhead;
    const body = Buffer.concat(chunks.splice(0));
    return isTooIntricate(body.toString("latin1"))
      ? plainResponse(413, `An activity may be ${MAX_DEPTH} levels deep, and have ${MAX_VALUES} values.`)
      : await work(body);
  } finally {
    heldBytes -= size + overhead;
  }
}
