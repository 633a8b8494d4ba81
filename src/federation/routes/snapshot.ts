import type { Publisher } from "../publishing/publish.ts";
import type { Watcher } from "../publishing/watcher.ts";

export function snapshotHandler(
  _publisher: Publisher,
  watcher: Watcher,
): (request: Request) => Promise<Response> {
  return async () =>
    new Response((await watcher.freshCatalog()).snapshot, {
      headers: { "content-type": "application/json", "cache-control": "no-cache" },
    });
}
