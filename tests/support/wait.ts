import { setTimeout as sleep } from "node:timers/promises";

/** Generous, because it only ever runs out when a test fails. */
const PATIENCE_MS = 30_000;

/** Polls until `probe` gives something truthy, and returns that. `what` may be a function, for late details. */
export async function waitFor(what, probe, patience = PATIENCE_MS) {
  const deadline = Date.now() + patience;
  while (Date.now() < deadline) {
    const result = await probe();
    if (result) return result;
    await sleep(25);
  }
  throw new Error(`gave up waiting for ${typeof what === "function" ? what() : what}`);
}
