import { shortHash } from "../../common/hash.ts";
import type { Publisher } from "../publishing/publish.ts";
import { snapshotStamp, withConversations } from "../publishing/snapshot.ts";
import type { Watcher } from "../publishing/watcher.ts";

type Made = { json: string; etag: string };

/** Anyone may ask for the snapshot, so it is made once for each change. */
export function snapshotHandler(
  { identity, store }: Publisher,
  watcher: Watcher,
): (request: Request) => Promise<Response> {
  let last: { stamp: string; ids: object; made: Promise<Made> } | undefined;

  return async (request) => {
    const { snapshot: ids } = await watcher.freshBuildIndex();
    const stamp = await snapshotStamp(store);
    if (last?.stamp !== stamp || last.ids !== ids) {
      const made = withConversations(ids, store, identity.config).then((snapshot) => {
        const json = JSON.stringify(snapshot);
        return { json, etag: `"${shortHash(json)}"` };
      });
      last = { stamp, ids, made };
      made.catch(() => {
        last = undefined;
      });
    }
    const { json, etag } = await last.made;
    const headers = { etag, "cache-control": "no-cache" };
    return request.headers.get("if-none-match")?.includes(etag)
      ? new Response(null, { status: 304, headers })
      : new Response(json, { headers: { ...headers, "content-type": "application/json" } });
  };
}
