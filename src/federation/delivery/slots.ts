import { SECOND } from "../time.ts";

const MAX_ACTIVE = 256;
const MAX_OPEN = 2048;
const STALLED_AFTER = SECOND / 2;
const FIRST_HOST_LIMIT = 8;
const MAX_HOST_LIMIT = 128;

export type Slots = {
  anyFree(): boolean;
  freeFor(host: string): boolean;
  /** Returns the function that gives the slot back. */
  take(host: string): (succeeded: boolean) => void;
};

/**
 * Limits requests in flight. A host starts with a few slots and earns more by answering. A request that
 * stalls keeps its host's slot but frees a common one, so that hanging servers hold up nobody else.
 */
export function createSlots(onFreed: () => void): Slots {
  const hosts = new Map<string, { open: number; limit: number }>();
  let active = 0;
  let open = 0;
  return {
    anyFree: () => active < MAX_ACTIVE && open < MAX_OPEN,
    freeFor(name) {
      const host = hosts.get(name);
      return !host || host.open < host.limit;
    },
    take(name) {
      const host = hosts.get(name) ?? { open: 0, limit: FIRST_HOST_LIMIT };
      hosts.set(name, host);
      host.open++;
      open++;
      active++;
      let stalled = false;
      const timer = setTimeout(() => {
        stalled = true;
        active--;
        onFreed();
      }, STALLED_AFTER);
      return (succeeded) => {
        clearTimeout(timer);
        if (!stalled) active--;
        open--;
        host.limit = succeeded
          ? Math.min(host.limit + 1, MAX_HOST_LIMIT)
          : Math.max(host.limit / 2, FIRST_HOST_LIMIT);
        if (--host.open === 0) hosts.delete(name);
        onFreed();
      };
    },
  };
}
