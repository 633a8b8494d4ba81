import { publicThread } from "../conversation/public.ts";
import { authorizationDocument, collectionsOf, featureDocument } from "../objects/interactions.ts";
import type { Publisher } from "../publishing/publish.ts";
import type { Watcher } from "../publishing/watcher.ts";
import { documentResponse, pageResponse, plainResponse } from "../responses.ts";
import { notYet } from "./posts.ts";

/** Mastodon reads only the first page, and takes this many. */
const REPLIES_PER_PAGE = 500;
const COLLECTIONS = ["replies", "likes", "shares"] as const;

/** Gives undefined unless the address is that of one of a post's collections. */
export function collectionResponse(
  url: URL,
  { identity, store }: Publisher,
  watcher: Watcher,
): Promise<Response> | undefined {
  const name = COLLECTIONS.find((one) => url.pathname.endsWith(`/${one}`));
  if (!name) return undefined;
  const objectPath = url.pathname.slice(0, -name.length - 1);

  const respond = async (): Promise<Response> => {
    const post = await store.ledger.find(objectPath);
    if (!post)
      return watcher.buildIndex().listed.has(objectPath)
        ? notYet()
        : plainResponse(404, "No post has this id.");
    if (post.deletedAt !== null) return plainResponse(410, "The post was deleted.");

    const { places, counts } = await publicThread(store, identity, objectPath);
    const collection = collectionsOf(identity.origin + objectPath, counts)[name];
    const page = url.searchParams.get("page");
    if (name !== "replies" || page === null) return documentResponse(collection);

    const ids = places.toSorted((a, b) => a.page - b.page).map(({ id }) => id);
    return pageResponse(collection.id, page, Math.ceil(ids.length / REPLIES_PER_PAGE), (index) =>
      ids.slice(index * REPLIES_PER_PAGE, (index + 1) * REPLIES_PER_PAGE),
    );
  };
  return respond();
}

/** A 404 is what makes other servers stop showing the quote. */
export async function authorizationResponse(
  token: string,
  { identity, store }: Publisher,
): Promise<Response> {
  const quote = await store.quotes.find("token", token);
  const stands = quote?.revokedAt === null && !(await store.ledger.find(quote.post))?.deletedAt;
  return stands
    ? documentResponse(authorizationDocument(identity.origin, quote))
    : plainResponse(404, "No quote has this authorization.");
}

export async function featureResponse(token: string, { identity, store }: Publisher): Promise<Response> {
  const feature = await store.features.find("token", token);
  return feature?.revokedAt === null
    ? documentResponse(featureDocument(identity.origin, feature))
    : plainResponse(404, "No collection has this authorization.");
}
