import { type Stats, statSync } from "node:fs";

/** Nothing for a file that is missing or cannot be reached. Whoever opens it will learn why. */
export function statsOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
