// Uploads keep their old paths, under `public/`.

import { posix } from "node:path";
import { isLocalHost } from "../../common/local-host.ts";
import { decodePath, pathOfFile, pathProblem } from "../../common/paths.ts";
import { plural } from "../../common/terminal.ts";
import { type DownloadRules, download } from "../download.ts";
import type { ImportedFile, Place, ReadOptions } from "../model.ts";
import { findUpload } from "../uploads.ts";
import { type Addresses, bareHost } from "./addresses.ts";
import { type Export, fileUrlOf, type Item, isLive, metaOf } from "./export.ts";

const UPLOADS = "/wp-content/uploads/";
/** `/files/` is where a network of blogs kept uploads until 2012. */
const UPLOADS_FOLDER = /\/wp-content\/uploads\/|^\/files\//;
const RESIZED = /-\d+x\d+(?=\.\w+$)/;

/** What all sizes and edits of one picture share. */
const stemOf = (path: string): string =>
  decodePath(path)
    .normalize("NFC")
    .replace(/(-(\d+x\d+|scaled|rotated|e\d{13}))+(?=\.\w+$)/, "");

export type Media = {
  /** The site path of an upload that will come over. `isPublic` is about the post that names it. */
  bring(url: URL, at: Place, isPublic: boolean): string | undefined;
  isUpload(url: URL): boolean;
  /** Adds the rest of the media library, but for what belongs to hidden posts, and gives all. */
  finish(): ImportedFile[];
};

/** Jetpack serves a site's pictures from `i0.wp.com/<host>/<path>`. */
const withoutProxy = (url: URL): URL =>
  (/^i\d\.wp\.com$/.test(url.host) && URL.parse(`${url.protocol}/${url.pathname}`)) || url;

function findUnder(uploads: string, path: string): string | undefined {
  const name = decodePath(path).split(UPLOADS_FOLDER).at(-1) ?? "";

  return findUpload(uploads, [
    name,
    name.normalize("NFC"),
    name.normalize("NFD"),
    name.replace(/^sites\/\d+\//, ""),
  ]);
}

export function openMedia(wxr: Export, { homes, sitePath }: Addresses, options: ReadOptions): Media {
  const { uploads, report } = options;
  const library = [...wxr.attachments.values()].flat().flatMap((item) => {
    const url = URL.parse(fileUrlOf(item), homes[0].href);
    return url && /\.\w+$/.test(url.pathname) ? { item, url } : [];
  });
  const inLibrary = new Set(library.map(({ url }) => bareHost(url) + url.pathname));
  const homeHosts = new Set(homes.map(bareHost));
  const hosts = new Set([
    ...[...homeHosts].flatMap((host) => [host, host.replace(/\.wordpress\.com$/, ".files$&")]),
    ...library.map(({ url }) => bareHost(url)),
  ]);
  const access: DownloadRules["access"] = (url) => {
    if (!hosts.has(bareHost(url))) return undefined;
    return homeHosts.has(bareHost(url)) && isLocalHost(url.hostname) ? "private" : "public";
  };

  function placeOf(url: URL): string | undefined {
    const { pathname, host } = url;
    if (!hosts.has(bareHost(url)) || !/\.\w+$/.test(pathname)) return undefined;
    if (host.endsWith(".files.wordpress.com")) return UPLOADS + pathname.slice(1);
    const own = sitePath(url);
    if (own && UPLOADS_FOLDER.test(own)) return own;
    if (pathname.includes(UPLOADS)) return pathname.slice(pathname.indexOf(UPLOADS));
    return inLibrary.has(bareHost(url) + pathname.replace(RESIZED, "")) ? (own ?? pathname) : undefined;
  }

  const files = new Map<string, ImportedFile>();
  const [shown, hidden] = [new Set<string>(), new Set<string>()];
  const missing = new Map<string, Place>();
  function add(path: string, from: Place, source: ImportedFile["source"]): string {
    const file = decodePath(path).normalize("NFC").slice(1);
    if (!files.has(file)) files.set(file, { from, file: `public/${file}`, source });
    return pathOfFile(file);
  }
  const copyOf = (path: string): string | undefined =>
    uploads && !pathProblem(path) ? findUnder(uploads, path) : undefined;

  function bring(written: URL, at: Place, isPublic: boolean): string | undefined {
    const url = withoutProxy(written);
    const path = placeOf(url);
    if (!path) return undefined;
    (isPublic ? shown : hidden).add(stemOf(path));
    // Backups often leave out the sizes that WordPress can make again.
    const copy = copyOf(path) ?? copyOf(path.replace(RESIZED, ""));
    if (copy) return add(path, at, { copyOf: copy });
    if (options.download && !pathProblem(path)) {
      return add(path, at, { fetch: () => download(new URL(url.origin + url.pathname), { access }) });
    }
    if (!missing.has(path)) missing.set(path, at);
    return undefined;
  }

  /** The build holds back what only a draft names, but it would publish the other sizes, and what nothing names. */
  function isWithheld(item: Item, stem: string): boolean {
    const parent = wxr.byId.get(item.parent);
    const isClosed = /^(private|trash)$/.test(item.status) || (parent !== undefined && !isLive(parent));
    return !shown.has(stem) && (isClosed || hidden.has(stem));
  }

  function finish(): ImportedFile[] {
    for (const { item, url } of library) {
      const stem = stemOf(placeOf(withoutProxy(url)) ?? "");
      if (isWithheld(item, stem)) {
        const cause = `${stem} belongs to a post that is not public, and was not copied`;
        if (!hidden.has(stem)) report(item.at, cause, "put it under public/ if everyone may see it");
        continue;
      }
      const path = bring(url, item.at, true);
      if (!path) continue;
      // Other sites may link to any size. The names stand in serialized PHP.
      const sizes = metaOf(item, "_wp_attachment_metadata") ?? "";
      for (const [, name = ""] of sizes.matchAll(/"(?:file|original_image)";s:\d+:"([^"/]+)"/g)) {
        const resized = posix.dirname(path) + pathOfFile(name);
        const copy = copyOf(resized);
        if (copy) add(resized, item.at, { copyOf: copy });
      }
    }
    const [first] = missing.values();
    if (uploads || options.download) {
      for (const [path, at] of missing) {
        report(
          at,
          `${decodePath(path)} was not found, so links to it stay as they are`,
          "put it under public/, or add --download",
        );
      }
    } else if (first) {
      report(
        first,
        `${plural(missing.size, "media file")} did not come over, and links to them still lead to the old site`,
        "import into a new folder with --uploads or --download, before the old site closes",
      );
    }
    return [...files.values()];
  }

  return { bring, finish, isUpload: (url) => placeOf(withoutProxy(url)) !== undefined };
}
