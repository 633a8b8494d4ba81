// How a build tells the server why a post is missing, without naming it in a public file.
import { posix } from "node:path";
import { shortHash } from "../common/hash.ts";

/**
 * `draft` is our own key. `marked` is another tool's key, or a name or folder for drafts, and `inside` a file
 * in a draft's folder. `doubt` is a near miss or damaged front matter, and `format` one that we do not render.
 */
export const WITHHELD_KINDS = ["draft", "marked", "inside", "scheduled", "doubt", "format", "copy"] as const;

export type WithheldKind = (typeof WITHHELD_KINDS)[number];

/** Enough to tell a blog's posts apart, and too little to find a name by trying all. */
const DIGEST_LENGTH = 5;

/** A file's name without folder, date, ending or the marks of a draft. For `x/index.md`, the folder's. */
export function bareName(source: string): string {
  const { dir, name } = posix.parse(source);
  return (/^index$/i.test(name) ? posix.basename(dir) : name)
    .replace(/^_+|\.draft$/g, "")
    .replace(/^\d{4}-\d\d?-\d\d?[-_ ]+(?=.)/, "")
    .toLowerCase();
}

type Named = { key: string; source: string; passages?: readonly string[] };

/** Strongest first. Some survive a new date in the file's name, a move to a folder of drafts, and a rename. */
export function digestsOf({ key, source, passages = [] }: Named): string[] {
  const names = [`key ${key}`, `name ${bareName(source)}`, ...passages];
  return names.map((name) => shortHash(name).slice(0, DIGEST_LENGTH));
}
