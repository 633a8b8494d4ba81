import { existsSync, realpathSync, statSync } from "node:fs";
import { join, sep } from "node:path";

/** The first of `names` that is a file inside the folder, and not one that a link or `..` leads out to. */
export function findUpload(uploads: string, names: readonly string[]): string | undefined {
  const root = realpathSync(uploads) + sep;
  return names
    .map((name) => join(root, name))
    .find((file) => existsSync(file) && statSync(file).isFile() && realpathSync(file).startsWith(root));
}
