import { createActivity } from "../objects/activities.ts";
import { PATHS } from "../objects/vocabulary.ts";
import type { LedgerStore } from "../store/ledger.ts";
import { documentResponse, plainResponse } from "./responses.ts";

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
  const pageId = (number: number): string | undefined =>
    number >= 1 && number <= lastPage ? `${id}?page=${number}` : undefined;
  if (page === null) {
    return documentResponse({
      id,
      type: "OrderedCollection",
      totalItems,
      first: pageId(1),
      last: pageId(lastPage),
    });
  }
  if (!/^[1-9]\d{0,8}$/.test(page)) return plainResponse(400, "Pages are numbered from 1.");

  const number = Number(page);
  const posts = await ledger.page((number - 1) * PAGE_SIZE, PAGE_SIZE);
  return documentResponse({
    id: `${id}?page=${number}`,
    type: "OrderedCollectionPage",
    partOf: id,
    prev: pageId(number - 1),
    next: pageId(number + 1),
    orderedItems: posts.map((post) => createActivity(origin, post)),
  });
}
