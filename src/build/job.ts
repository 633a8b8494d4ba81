import type { Progress } from "../common/progress.ts";
import type { Folders } from "../config/folders.ts";

/** What every step of one build is given besides the config. */
export type Job = {
  folders: Folders;
  /** False with `--no-cache`: nothing in `.cache/` may be read. */
  useCache: boolean;
  progress: Progress;
  /** Whether a `Stale` from a file of the output leads to a second attempt, which checks the cache first. */
  canStartAgain?: boolean;
  /** Marks the end of a phase, for `--profile`. */
  lap?(phase: string): void;
};
