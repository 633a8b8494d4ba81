import { posix } from "node:path";
import { decodePath, isExternal, pathOfFile } from "../../common/paths.ts";

export const MEDIA = /\.(?:a?png|jpe?g|gif|webp|avif|svg|mp[34]|m4a|ogg|webm|mov)/i;

const IS_MEDIA = new RegExp(`${MEDIA.source}$`, "i");

/**
 * A shortcode's template often put a folder before the picture that it was given. This gives a function that finds
 * the picture's path among the site's published files, for a page at `from`.
 */
export function pictureFinder(
  published: readonly string[],
): (value: string, from: string) => string | undefined {
  const byName = Map.groupBy(new Set(published.map((name) => `/${name}`)), (path) => posix.basename(path));
  return (value, from) => {
    if (!IS_MEDIA.test(value) || isExternal(value)) return undefined;
    const ending = posix.join("/", decodePath(value).normalize("NFC"));
    const fitting = byName.get(posix.basename(ending))?.filter((path) => path.endsWith(ending)) ?? [];
    const own = posix.basename(decodePath(from), ".html");
    const [found] =
      [
        fitting.filter((path) => path === posix.resolve("/", decodePath(from), decodePath(value))),
        fitting.filter((path) => path === ending),
        fitting.filter((path) => own && path.includes(own)),
        fitting,
      ].find((some) => some.length === 1) ?? [];
    return found && pathOfFile(found.slice(1));
  };
}
