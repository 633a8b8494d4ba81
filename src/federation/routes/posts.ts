import { publicThread } from "../conversation/public.ts";
import { collectionsOf } from "../objects/interactions.ts";
import { postDocument, tombstoneDocument } from "../objects/post.ts";
import type { Publisher } from "../publishing/publish.ts";
import type { Watcher } from "../publishing/watcher.ts";
import { documentResponse, plainResponse } from "../responses.ts";
import type { RenderedPost } from "../store/ledger.ts";

/** A server that fetched a post now would show it at once, and ignore the Create that brings its final text. */
export const notYet = (): Response => plainResponse(503, "The post is not published yet. Try again later.");

/** A peer that gets 404 or 410 deletes its copy, so the answer to any doubt is 503. */
export async function postResponse(
  objectPath: string,
  { identity, store }: Publisher,
  watcher: Watcher,
): Promise<Response> {
  const { origin } = identity;
  const respond = async (post: RenderedPost): Promise<Response> => {
    if (post.deletedAt !== null) return documentResponse(tombstoneDocument(origin, post), 410);
    const { counts } = await publicThread(store, identity, objectPath);
    return documentResponse({
      ...postDocument(origin, post),
      ...collectionsOf(origin + objectPath, counts),
    });
  };

  const known = await store.ledger.find(objectPath);
  if (known?.deletedAt === null) return respond(known);

  // The post may have come, or come back, with a build that is only a moment old.
  const buildIndex = await watcher.freshBuildIndex();
  const stored = await store.ledger.find(objectPath);
  if (stored) return respond(stored);

  if (buildIndex.listed.has(objectPath)) return notYet();
  if (!buildIndex.complete) return plainResponse(503, "The blog is being built. Try again later.");
  const truePath = buildIndex.guessedIds.get(objectPath);
  return truePath
    ? new Response(null, { status: 302, headers: { location: origin + truePath } })
    : plainResponse(404, "No post has this id.");
}
