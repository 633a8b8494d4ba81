import type { Publisher } from "../publishing/publish.ts";
import { documentResponse } from "../responses.ts";
import { PATHS } from "../vocabulary.ts";

/** One page of plain ids: Mastodon reads no further page, and skips an embedded Article. */
export async function featuredResponse({ identity: { origin }, store }: Publisher): Promise<Response> {
  const pins = (await store.settings.get("pins")) ?? [];
  const posts = await Promise.all(pins.map(store.ledger.find));
  const orderedItems = posts
    .flatMap((post) => (post?.deletedAt === null ? post : []))
    .sort((a, b) => b.published - a.published)
    .map((post) => origin + post.objectPath);
  return documentResponse({
    id: origin + PATHS.featured,
    type: "OrderedCollection",
    totalItems: orderedItems.length,
    orderedItems,
  });
}
