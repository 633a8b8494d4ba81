import type { ResizeOptions } from "sharp";
import { shortHash } from "../../common/hash.ts";
import type { PictureCopy, WantedPicture } from "../store/media.ts";

/** A little over the most that Mastodon takes, 7680 by 4320. */
const MAX_PIXELS = 35_000_000;
const MAX_SECONDS = 10;

/** Twice the size at which pages show them. */
const SIZES: Record<WantedPicture["kind"], ResizeOptions> = {
  avatar: { width: 96, height: 96, fit: "cover" },
  emoji: { width: 256, height: 64, fit: "inside" },
  attachment: { width: 640, height: 640, fit: "inside" },
};

/** PNG, JPEG, GIF, WebP and AVIF, by their first bytes, so that no other of sharp's decoders sees a stranger's file. */
const RASTER = /^(\x89PNG\r\n|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|\0.{3}ftypavi[fs])/s;

/** A small still WebP with no metadata. It throws if the bytes are not a sound picture within the limits. */
export async function encodePicture(original: Buffer, kind: WantedPicture["kind"]): Promise<PictureCopy> {
  if (!RASTER.test(original.toString("latin1", 0, 12))) {
    throw new Error("it is not a PNG, JPEG, GIF, WebP or AVIF image");
  }
  const { default: sharp } = await import("sharp");
  sharp.cache(false);
  const { data, info } = await sharp(original, { limitInputPixels: MAX_PIXELS, failOn: "error" })
    .timeout({ seconds: MAX_SECONDS })
    .rotate()
    .resize({ ...SIZES[kind], withoutEnlargement: true })
    .webp({ quality: 75 })
    .toBuffer({ resolveWithObject: true });
  return { file: `${shortHash(data)}.webp`, width: info.width, height: info.height, bytes: data };
}
