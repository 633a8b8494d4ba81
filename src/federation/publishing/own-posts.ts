import { unescape as percentDecoded } from "node:querystring";
import { replyAnchorIn } from "../lookup-queries.ts";
import { PATHS } from "../vocabulary.ts";
import type { Listing, PlanInput } from "./types.ts";

/** Gives the object path behind a URL: null if it is ours and no post, and undefined if it is not ours. */
export type OwnPostFinder = (url: string) => string | null | undefined;

const plain = (url: string): string =>
  percentDecoded(url.replace(/[?#].*/s, "")).replace(/\/(index\.html)?$/, "");

export function ownPostFinder(
  listings: readonly Listing[],
  { manifest: { siteUrl }, origin }: PlanInput,
): OwnPostFinder {
  const page = (path: string): string => plain(siteUrl + path.slice(1));
  let byUrl: Map<string, string> | undefined;
  return (url) => {
    if (replyAnchorIn(url)) return undefined;
    if (!`${url}/`.startsWith(siteUrl) && !url.startsWith(origin + PATHS.posts)) return undefined;
    // Present addresses come last, so that they win over another post's former ones.
    byUrl ??= new Map([
      ...listings.flatMap(({ post, entry }) =>
        [...entry.paths, ...post.aliases].map((path) => [page(path), entry.objectPath] as const),
      ),
      ...listings.flatMap(({ entry: { path, objectPath } }) =>
        [page(path), origin + objectPath].map((address) => [address, objectPath] as const),
      ),
    ]);
    return byUrl.get(plain(url)) ?? null;
  };
}
