import { plainResponse } from "../responses.ts";
import type { Store } from "../store/store.ts";

export async function mediaResponse(file: string, store: Store): Promise<Response> {
  const bytes = await store.media.bytesOf(file);
  if (!bytes) return plainResponse(404, "No picture has this name.");
  return new Response(new Uint8Array(bytes), {
    headers: {
      "content-type": "image/webp",
      "cache-control": "public, max-age=31536000, immutable",
      "x-content-type-options": "nosniff",
      // The pages that show it may be on another host.
      "cross-origin-resource-policy": "cross-origin",
    },
  });
}
