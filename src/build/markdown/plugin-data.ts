import { isDeepStrictEqual } from "node:util";
import type { VFile } from "vfile";

/** As the cache will give it back. Nothing for what JSON cannot hold, such as a tree that refers to itself. */
function asStored(value: unknown): unknown {
  try {
    return JSON.parse(JSON.stringify(value));
  } catch {
    return undefined;
  }
}

/** What plugins have put in `file.data.matter`, or in `file.data` under a key that the front matter lacks. */
export function addedByPlugins(
  file: VFile,
  written: Record<string, unknown>,
): Record<string, unknown> | undefined {
  const { matter, postrider: _, ...others } = file.data;
  const added = [
    ...Object.entries(others).filter(([key]) => !Object.hasOwn(written, key)),
    ...Object.entries(matter ?? {}).filter(([key, value]) => !isDeepStrictEqual(value, written[key])),
  ]
    .map(([key, value]) => [key, asStored(value)])
    .filter(([, value]) => value !== undefined);
  return added.length > 0 ? Object.fromEntries(added) : undefined;
}
