import { SILENCE } from "../../manifest/conversation.ts";
import { publicConversations } from "../conversation/public.ts";
import { authorizationDocument, collectionsOf } from "../objects/interactions.ts";
import type { Publisher } from "../publishing/publish.ts";
import type { Watcher } from "../publishing/watcher.ts";
import { documentResponse, pageResponse, plainResponse } from "../responses.ts";

const REPLIES_PER_PAGE = 100;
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
    if (!post && !watcher.buildIndex().listed.has(objectPath))
      return plainResponse(404, "No post has this id.");
    if (post && post.deletedAt !== null) return plainResponse(410, "The post was deleted.");

    const conversation = (await publicConversations(store, identity, objectPath)).get(objectPath) ?? SILENCE;
    const collection = collectionsOf(identity.origin + objectPath, conversation)[name];
    const page = url.searchParams.get("page");
    if (name !== "replies" || page === null) return documentResponse(collection);

    const ids = conversation.replies.map(({ id }) => id);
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
