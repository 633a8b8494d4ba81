import { createActivity } from "../objects/activities.ts";
import { documentResponse, pageResponse } from "../responses.ts";
import type { LedgerStore } from "../store/ledger.ts";
import { PATHS } from "../vocabulary.ts";

/** Ten of the longest posts stay under the 1 MB that Mastodon reads. */
const PAGE_SIZE = 10;

export async function outboxResponse(
  origin: string,
  ledger: LedgerStore,
  page: string | null,
): Promise<Response> {
  const id = origin + PATHS.outbox;
  const totalItems = await ledger.count();
  const lastPage = Math.max(1, Math.ceil(totalItems / PAGE_SIZE));
  if (page === null) {
    return documentResponse({
      id,
      type: "OrderedCollection",
      totalItems,
      first: `${id}?page=1`,
      last: `${id}?page=${lastPage}`,
    });
  }
  return pageResponse(id, page, lastPage, async (index) => {
    const posts = await ledger.page(index * PAGE_SIZE, PAGE_SIZE);
    return posts.map((post) => createActivity(origin, post));
  });
}
