import { realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { compareText } from "../../common/text.ts";
import { type Sources, UNRECORDED } from "../cache/sources.ts";

export type SourceFile = {
  /** Under the scanned folder, with forward slashes and composed accents on every system. */
  name: string;
  absolute: string;
};

/** `onSkip` hears of each hidden or working file that is passed over, and of a folder as a whole. */
type ScanOptions = { hidden: boolean; sources?: Sources; onSkip?(file: SourceFile): void };

const SYSTEM_FILE = /^(\.git(keep|ignore|attributes)?|\.keep|\.DS_Store|Thumbs\.db|desktop\.ini)$/;

/** What editors and file managers leave behind. */
export function isLitter(name: string): boolean {
  return SYSTEM_FILE.test(name) || /^(node_modules|#.*#|\.[#_].*)$|(~|\.sw[a-p])$/.test(name);
}

/**
 * Lists a folder's files in a fixed order, following links. A missing folder is an empty one. `sources` records
 * every file, so those who are given one may open it as they like.
 */
export function scanFolder(
  folder: string,
  { hidden, sources = UNRECORDED, onSkip }: ScanOptions,
): SourceFile[] {
  const files: SourceFile[] = [];
  const walk = (directory: string, prefix: string, above: readonly string[]): void => {
    for (const entry of sources.list(directory)) {
      const name = prefix + entry.name.normalize("NFC");
      const absolute = join(directory, entry.name);
      if (SYSTEM_FILE.test(entry.name)) continue;
      if (!entry.isDirectory()) sources.track(absolute);
      if (isLitter(entry.name) || (!hidden && entry.name.startsWith("."))) {
        onSkip?.({ name, absolute });
        continue;
      }
      // A link that leads nowhere throws: a folder of posts on an unmounted disk must not read as empty.
      const kind = entry.isSymbolicLink() ? statSync(absolute) : entry;
      if (kind.isFile()) files.push({ name, absolute });
      else if (kind.isDirectory()) {
        const real = realpathSync.native(absolute);
        if (!above.includes(real)) walk(absolute, `${name}/`, [...above, real]);
      }
    }
  };
  if (sources.stat(folder)) walk(folder, "", [realpathSync.native(folder)]);
  return files.sort((a, b) => compareText(a.name, b.name));
}
