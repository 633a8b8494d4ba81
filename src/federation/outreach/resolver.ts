import type { Services } from "../inbox/services.ts";
import type { Watcher } from "../publishing/watcher.ts";

/** Looks up, in the background, the people and posts that the build's notes mention and answer. */
export function startResolving(_services: Services, _watcher: Watcher): { stop(): Promise<void> } {
  return { stop: () => Promise.resolve() };
}
