import { posix } from "node:path";
import { pathOfFile, slugify } from "../../../common/paths.ts";
import { keyOf, versionOf } from "../../cache/key.ts";
import type { Asset } from "../../content/visibility/visibility.ts";
import type { Facts } from "./facts.ts";
import { MAX_PIXELS, type Measure } from "./measure.ts";
import { loadSharp } from "./sharp.ts";

/** Raise it when the encoding changes. */
const REVISION = 2;
/** A phone, the text column, and the column on a dense screen. */
const SMALLER_WIDTHS = [480, 720];
const LARGEST_WIDTH = 1440;
const MAX_WEBP_SIDE = 16383;
/** Below this, the markup would cost as much as a variant saves. */
const MIN_BYTES = 1000;

/** With no `key`, it is the original itself. */
export type Variant = { path: string; width: number; key?: string };

/** The files that a page should offer for an image, narrowest first. It decodes nothing. */
export function planVariants(asset: Asset, { hash, bytes }: Facts, { size, format }: Measure): Variant[] {
  if (!size || !format || bytes < MIN_BYTES) return [];
  const largest = Math.min(size.width, LARGEST_WIDTH);
  if ((size.height * largest) / size.width > MAX_WEBP_SIDE) return [];
  const stem = [...slugify(posix.parse(asset.file).name)].slice(0, 40).join("") || "image";
  const widths = [...SMALLER_WIDTHS.filter((width) => width <= largest * 0.8), largest];
  const variants = widths.map((width): Variant => {
    // Encoding a modern format again at its own size only loses detail.
    if (width === size.width && ["webp", "heif"].includes(format)) return { path: asset.path, width };
    const key = keyOf("variant", REVISION, versionOf("sharp"), hash, width);
    return { path: pathOfFile(`assets/${stem}-${width}.${key}.webp`), width, key };
  });
  return variants.some(({ key }) => key) ? variants : [];
}

/** Upright and with no metadata. It is in sRGB, unless that would dull a phone's wider colours. */
export async function encodeVariant(file: string, width: number, originalBytes: number): Promise<Buffer> {
  const sharp = await loadSharp();
  const image = sharp(file, { autoOrient: true, failOn: "error", limitInputPixels: MAX_PIXELS }).resize({
    width,
  });
  const { icc, space } = await image.metadata();
  if (space === "srgb" && /P\0?3|2020|A\0?d\0?o\0?b\0?e/.test(icc?.toString("latin1") ?? ""))
    image.keepIccProfile();
  const lossy = await image.clone().webp({ quality: 80, effort: 2 }).toBuffer();
  if (lossy.length < originalBytes) return lossy;
  // Charts and screenshots with few colours are smaller exact.
  const exact = await image.webp({ lossless: true, effort: 2 }).toBuffer();
  return exact.length < lossy.length ? exact : lossy;
}
