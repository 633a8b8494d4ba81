// A build that fails leaves dist/ as it was, so it leaves this note for `status`, `doctor` and /admin.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "../common/diagnostic.ts";
import { plural } from "../common/terminal.ts";
import { shorten } from "../common/text.ts";
import type { Folders } from "../config/folders.ts";

const MAX_NAMED = 3;
const MAX_CAUSE_LENGTH = 300;

const fileIn = ({ cache }: Folders): string => join(cache, "failed-build.txt");

export function recordFailure(folders: Folders, problems: readonly Diagnostic[]): void {
  const named = problems
    .slice(0, MAX_NAMED)
    .map(({ file, line, cause }) => `${file}:${line}: ${shorten(cause, MAX_CAUSE_LENGTH)}`);
  const more = problems.length - named.length;
  try {
    mkdirSync(folders.cache, { recursive: true });
    writeFileSync(fileIn(folders), named.concat(more > 0 ? plural(more, "more problem") : []).join("; "));
  } catch {
    // On a full disk the file stays empty, which still tells of the failure.
  }
}

export function clearFailure(folders: Folders): void {
  rmSync(fileIn(folders), { force: true });
}

/** Why the last build failed, if it did. */
export function lastFailure(folders: Folders): string | undefined {
  try {
    return readFileSync(fileIn(folders), "utf8") || "it could write nothing, so the disk may be full";
  } catch {
    return undefined;
  }
}
