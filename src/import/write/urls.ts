import { fileOf } from "../../build/content/document.ts";
import type { Content } from "../../build/content/read-content.ts";
import { fileOfPath } from "../../common/paths.ts";

/** What every build makes, and lets no other file replace. */
const GENERATED =
  /^((tags|archive|page\/\d+)\/index\.html|(tags\/[^/]+\/)?(feed\.xml|rss\.xml|feed\.json)|sitemap\.xml|(federation|pagefind)\/.*)$/;

export const THE_BUILD = "a page that Postrider generates";

/** Who has each URL, so that the imported blog builds without a clash. */
export type Urls = { ownerOf(path: string): string | undefined; claim(path: string, owner: string): void };

export function urlsOf({ documents, assets }: Content): Urls {
  const owners = new Map<string, string>();
  const claim = (path: string, owner: string): void => void owners.set(fileOfPath(path), owner);
  for (const { path, file } of assets) claim(path, file);
  for (const { path, aliases, source, meta } of documents) {
    if (!meta.draft) for (const one of [path, ...aliases]) claim(one, fileOf(source));
  }
  return {
    claim,
    ownerOf: (path) =>
      owners.get(fileOfPath(path)) ?? (GENERATED.test(fileOfPath(path)) ? THE_BUILD : undefined),
  };
}
