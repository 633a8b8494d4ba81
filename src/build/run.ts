import type { Progress } from "../common/progress.ts";
import type { CacheOptions } from "./cache/cache.ts";
import type { Sources } from "./cache/sources.ts";

/** What every step of one build is given besides the config. */
export type BuildRun = CacheOptions & {
  sources: Sources;
  progress: Progress;
  /** Marks the end of a phase, for `--profile`. */
  lap?(phase: string): void;
};
