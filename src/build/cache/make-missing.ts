import { availableParallelism } from "node:os";
import type { Progress } from "../../common/progress.ts";

/** Runs native work on every core, with no more in memory at once than that needs. */
export async function makeMissing<Item>(
  label: string,
  items: readonly Item[],
  progress: Progress,
  make: (item: Item) => Promise<void>,
): Promise<void> {
  if (items.length === 0) return;
  const bar = progress(label, items.length);
  const queue = items.values();
  async function work(): Promise<void> {
    for (const item of queue) {
      await make(item);
      bar.advance();
    }
  }
  try {
    await Promise.all(Array.from({ length: availableParallelism() + 1 }, work));
  } finally {
    bar.finish();
  }
}
