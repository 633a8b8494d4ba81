import type { Progress } from "../common/progress.ts";
import type { Folders } from "../config/folders.ts";
import type { Sources } from "./cache/sources.ts";

/** What every step of one build is given besides the config. */
export type BuildRun = {
  folders: Folders;
  sources: Sources;
  /** False with `--no-cache`: nothing in `.cache/` may be read. */
  useCache: boolean;
  progress: Progress;
  /** Whether a `Stale` from a file of the output leads to a second attempt, which checks the cache first. */
  canStartAgain?: boolean;
  /** Marks the end of a phase, for `--profile`. */
  lap?(phase: string): void;
};
