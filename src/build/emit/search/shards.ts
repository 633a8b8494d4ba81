import { crc32 } from "node:zlib";

/** Characters of HTML that Pagefind gets through in about half a second. */
const SHARD_SIZE = 1_000_000;
/** A reader fetches a file from every shard for each word. */
const MAX_SHARDS = 8;

/**
 * A page's URL decides its shard, so an edit or a new post leaves the others as they are. It also makes each
 * a fair sample of the blog, in which words are about as rare as in the whole.
 */
export function shardsOf<Page extends { url: string; size: number }>(pages: readonly Page[]): Page[][] {
  const size = pages.reduce((sum, page) => sum + page.size, 0);
  let count = 1;
  while (count < MAX_SHARDS && size > count * SHARD_SIZE) count *= 2;
  const groups = Map.groupBy(pages, ({ url }) => crc32(url) % count);
  return [...groups].sort(([a], [b]) => a - b).map(([, shard]) => shard);
}
