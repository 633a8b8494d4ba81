import { pagePath } from "../../common/paths.ts";
import type { Place } from "../model.ts";
import type { Addresses } from "./addresses.ts";
import { type Export, fileUrlOf, isOpen } from "./export.ts";
import type { Media } from "./media.ts";

/** Gives the new address for one that was written in the document at `path`. */
export type Linker = (written: string, path: string | undefined, at: Place) => string;

export function linkerOf(
  { byId, attachments }: Export,
  addresses: Addresses,
  media: Media,
  isPublic: boolean,
): Linker {
  const {
    sitePath,
    pathOf,
    homes: [home],
  } = addresses;
  const attachmentPages = new Map([...attachments.values()].flat().map((item) => [pathOf(item), item]));

  return (written, from, at) => {
    const url = /^(#|$)/.test(written) ? null : URL.parse(written, home.href + (from?.slice(1) ?? ""));
    if (!url || !/^https?:$/.test(url.protocol)) return written;
    if (media.isUpload(url)) {
      const path = media.bring(url, at, isPublic);
      return path ? path + url.hash : url.href;
    }
    const path = sitePath(url);
    // Beside a blog under a path, `/shop/` must not be read as one of the blog's own pages.
    if (!path) return url.host === home.host ? url.href : written;

    const id = ["p", "page_id", "attachment_id"].map((name) => url.searchParams.get(name)).find(Boolean);
    const target = id ? byId.get(id) : attachmentPages.get(pagePath(path));
    // An attachment's page showed only the file.
    const file = target?.type === "attachment" && URL.parse(fileUrlOf(target), home.href);
    if (file) return media.bring(file, at, isPublic) ?? file.href;
    const known = target && /^(post|page)$/.test(target.type) && isOpen(target) && pathOf(target);
    return (known || path + url.search) + url.hash;
  };
}
