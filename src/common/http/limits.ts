export const MEGABYTE = 1024 * 1024;

/** An answer past the limit that was set for it. */
export class TooLargeError extends Error {}

/** How many downloads one job has under way. */
export const PARALLEL_DOWNLOADS = 4;

/** Works through the items a few at a time. After a failure it starts no more, and throws once all have ended. */
export async function downloadEach<Item>(
  items: Iterable<Item>,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  // Leaving a loop over a generator ends it for every lane.
  const shared = (function* (): Generator<Item> {
    yield* items;
  })();
  const lanes = Array.from({ length: PARALLEL_DOWNLOADS }, async () => {
    for (const item of shared) await work(item);
  });
  await Promise.allSettled(lanes);
  await Promise.all(lanes);
}
