import { shortHash } from "../../common/hash.ts";
import { decodePath, pathProblem } from "../../common/paths.ts";
import { type DownloadRules, download } from "../download.ts";
import type { ImportedFile, Place, ReadOptions } from "../model.ts";
import { isOnHost, pathOnSite } from "./old-site.ts";

const FILE = /\.(png|jpe?g|gif|svg|webp|avif|mp[34]|m4[av]|og[agv]|opus|wav|flac|webm|mov|pdf|zip|epub)$/i;

export type Media = {
  files: Map<string, ImportedFile>;
  /** The address that a post should use. Only what is on the old host is taken along. */
  place(url: URL, isMedia: boolean, from: Place): string;
};

export function mediaOf(home: URL | undefined, options: ReadOptions): Media {
  const files = new Map<string, ImportedFile>();
  // Only the user, and never the file, can name a host on their own network.
  const access: DownloadRules["access"] = (url) =>
    home && isOnHost(url, home) ? (options.url ? "private" : "public") : undefined;
  function place(url: URL, isMedia: boolean, from: Place): string {
    const ending = FILE.exec(url.pathname)?.[0];
    if (!home || !isOnHost(url, home) || !(isMedia || ending)) return url.href;
    if (!options.download) {
      options.report(
        from,
        `${url.href} is still on the old host`,
        "import into an empty blog with --download, or copy it to public/",
      );
      return url.href;
    }
    const old = pathOnSite(url.href, home);
    const isUsable = old && ending && !url.search && !pathProblem(old) && !decodePath(old).includes("/.");
    const path = isUsable ? old : `/media/${shortHash(url.pathname + url.search)}${ending ?? ""}`;
    if (!files.has(path))
      files.set(path, {
        from,
        file: `public${decodePath(path)}`,
        source: { fetch: () => download(url, { access }) },
      });
    return path + url.hash;
  }
  return { files, place };
}
