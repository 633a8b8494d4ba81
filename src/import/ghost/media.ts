// Only the files that a post names come over, at their old paths under `public/`.

import { decodePath, pathOfFile, pathProblem } from "../../common/paths.ts";
import { plural } from "../../common/terminal.ts";
import { type DownloadRules, download } from "../download.ts";
import { isOnHost, pathOnSite } from "../feed/old-site.ts";
import type { ImportedFile, Place, ReadOptions } from "../model.ts";
import { findUpload } from "../uploads.ts";

const MEDIA = /^\/content\/(images|media|files)\//;
/** Ghost makes these from the original when they are asked for. */
const RESIZED = /(?<=^\/content\/images\/)size\/[\w]+\/(format\/\w+\/)?/;

export type Links = {
  /** The new address of a link or a file in the post at `path`. */
  rewrite(written: string, path: string, at: Place): string;
  /** Reports what is missing, and gives the rest. */
  finish(): ImportedFile[];
};

/** The folder may be Ghost's own, its `content`, or `content/images`. */
function findUnder(uploads: string, file: string): string | undefined {
  const names = [file, file.replace(/^content\//, ""), file.replace(/^content\/images\//, "")];
  return findUpload(uploads, [...names, ...names.map((name) => name.normalize("NFD"))]);
}

export function linksOf({ url, uploads, report, download: mayDownload }: ReadOptions): Links {
  const home = new URL((url ?? "https://ghost.invalid").replace(/\/?$/, "/"));
  // The user named this host, so it may be on their own network. Ghost's hosting redirects to its storage.
  const access: DownloadRules["access"] = (to) =>
    isOnHost(to, home) ? "private" : to.host === "storage.ghost.io" ? "public" : undefined;
  const files = new Map<string, ImportedFile>();
  const missing = new Map<string, Place>();

  function bring(path: string, from: Place): string | undefined {
    const file = decodePath(path).normalize("NFC").slice(1);
    if (files.has(file)) return pathOfFile(file);
    if (pathProblem(path)) return undefined;
    const copyOf = uploads && findUnder(uploads, file);
    const fetch = (): Promise<Uint8Array> => download(new URL(path.slice(1), home), { access });
    const source = copyOf ? { copyOf } : mayDownload && { fetch };
    if (source) files.set(file, { from, file: `public/${file}`, source });
    else if (!missing.has(file)) missing.set(file, from);
    return source ? pathOfFile(file) : undefined;
  }

  function rewrite(written: string, from: string, at: Place): string {
    const target = /^(#|$)/.test(written) ? null : URL.parse(written, home.href + from.slice(1));
    const path = target && pathOnSite(target.href, home);
    if (!target || !path) return url && target && isOnHost(target, home) ? target.href : written;
    if (!MEDIA.test(path)) return path + target.search + target.hash;
    const original = path.replace(RESIZED, "");
    return (bring(original, at) ?? (url ? home.href + original.slice(1) : original)) + target.hash;
  }

  function finish(): ImportedFile[] {
    const [first] = missing.values();
    if (uploads) {
      for (const [file, at] of missing) report(at, `${file} was not found`, `put it at public/${file}`);
    } else if (first) {
      const fix = "import into a new folder with --uploads or --download, before the old site closes";
      report(first, `${plural(missing.size, "media file")} did not come over`, fix);
    }
    return [...files.values()];
  }
  return { rewrite, finish };
}
