import { readFileSync } from "node:fs";
import { findPackageJSON } from "node:module";
import { shortHash } from "../../common/hash.ts";

const versions = new Map<string, string>();

/** A library's version, read without loading it. Another version may make other bytes, so it belongs in a cache key. */
export function versionOf(library: string): string {
  const version: string =
    versions.get(library) ??
    JSON.parse(readFileSync(findPackageJSON(library, import.meta.url) ?? "", "utf8")).version;
  versions.set(library, version);
  return version;
}

/** Give it everything that the entry's bytes depend on. */
export function keyOf(...inputs: unknown[]): string {
  return shortHash(JSON.stringify(inputs));
}
