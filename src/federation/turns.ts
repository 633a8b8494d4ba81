/** Lets other requests be answered. SQLite answers without a turn of the event loop, so long work must give one up. */
export function giveWay(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
