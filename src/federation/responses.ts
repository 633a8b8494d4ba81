import { type ActivityJson, serialize } from "./vocabulary.ts";

export const ACTIVITY_JSON = "application/activity+json";

export function documentResponse(document: ActivityJson, status = 200): Response {
  return new Response(serialize(document), {
    status,
    headers: { "content-type": ACTIVITY_JSON, vary: "Accept", "access-control-allow-origin": "*" },
  });
}

export function plainResponse(status: number, text: string): Response {
  const headers = new Headers({ "content-type": "text/plain; charset=utf-8", "cache-control": "no-store" });
  if (status === 503) headers.set("retry-after", "10");
  return new Response(text, { status, headers });
}

/** One page of an ordered collection. `itemsOf` counts pages from 0. */
export async function pageResponse(
  id: string,
  page: string,
  lastPage: number,
  itemsOf: (index: number) => Promise<unknown[]> | unknown[],
): Promise<Response> {
  if (!/^[1-9]\d{0,8}$/.test(page)) return plainResponse(400, "Pages are numbered from 1.");
  const number = Number(page);
  const pageId = (other: number): string | undefined =>
    other >= 1 && other <= lastPage ? `${id}?page=${other}` : undefined;
  return documentResponse({
    id: `${id}?page=${number}`,
    type: "OrderedCollectionPage",
    partOf: id,
    prev: pageId(number - 1),
    next: pageId(number + 1),
    orderedItems: await itemsOf(number - 1),
  });
}
