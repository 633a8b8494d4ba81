import { shortHash } from "../../../common/hash.ts";
import type { Config } from "../../../config/schema.ts";
import type { Rendering } from "../../../manifest/manifest.ts";
import { urlOfPath } from "../../../manifest/manifest.ts";
import type { Output } from "../../output/output.ts";
import type { Entry } from "../../site/entry.ts";
import { formOf } from "../../site/federated-form.ts";
import type { Cards } from "../../site/head.ts";
import type { Images } from "../images/images.ts";

type Attachments = NonNullable<Rendering["images"]>;

/** `hash` is of the files that the author saved, so that replacing one counts as an edit. */
export type SharedPictures = { attachments: Attachments; hash: string };

/** The attachments of each post that goes out whole. A peer fetches one again only when its URL changes. */
export async function shareAttachments(
  entries: readonly Entry[],
  config: Config,
  images: Images,
  output: Output,
): Promise<Map<Entry, SharedPictures>> {
  const shared = new Map<Entry, SharedPictures>();
  for (const entry of entries) {
    const written = entry.rendered.attachments ?? [];
    if (written.length === 0 || formOf(entry.document, config) !== "full") continue;
    const attachments: Attachments = [];
    const hashes: (string | undefined)[] = [];
    for (const attachment of written) {
      const address = attachment.url.replace(/[?#].*/s, "");
      const own = address.startsWith(config.url)
        ? await images.share(address.slice(config.url.length - 1), "attachment", output)
        : undefined;
      hashes.push(own?.hash);
      if (own?.standIn)
        attachments.push({
          ...attachment,
          url: urlOfPath(config.url, own.standIn.path),
          mediaType: "image/jpeg",
        });
      else attachments.push(own ? { ...attachment, url: `${address}?v=${own.hash.slice(-10)}` } : attachment);
    }
    shared.set(entry, { attachments, hash: shortHash(JSON.stringify(hashes)) });
  }
  return shared;
}

/** Copies of the covers that a link preview could not show as they are. */
export async function shareCovers(entries: readonly Entry[], images: Images, output: Output): Promise<Cards> {
  const covers: Cards = new Map();
  for (const entry of entries) {
    const path = entry.image?.link?.path;
    const standIn = path && (await images.share(path, "preview", output))?.standIn;
    if (standIn) covers.set(entry, standIn);
  }
  return covers;
}
