const FIRST_PAUSE_MS = 2000;
const LONGEST_PAUSE_MS = 30_000;

/** How long to wait before a build is tried again, when no saved file may be needed to mend it. */
export const pauseAfter = (failures: number): number =>
  Math.min(FIRST_PAUSE_MS * 2 ** (failures - 1), LONGEST_PAUSE_MS);
