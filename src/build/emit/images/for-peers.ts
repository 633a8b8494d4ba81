// What other servers take of a picture, and the JPEG that stands in for one that they would refuse.

import { readFile } from "node:fs/promises";
import { keyOf, versionOf } from "../../cache/key.ts";
import type { Asset } from "../../content/visibility/visibility.ts";
import type { Size } from "../../markdown/context.ts";
import type { Facts } from "./facts.ts";
import { isSvg } from "./facts.ts";
import type { Measure } from "./measure.ts";
import { MAX_PIXELS } from "./measure.ts";
import { loadSharp } from "./sharp.ts";

export type Use = "attachment" | "preview";

/** Mastodon's limits. For a preview they are those of its older versions, which other sites share. */
const LIMITS: Record<Use, { bytes: number; pixels: number; side: number }> = {
  attachment: { bytes: 16_000_000, pixels: 33_000_000, side: 2560 },
  preview: { bytes: 2_000_000, pixels: 33_000_000, side: 1200 },
};

const SHOWN_EVERYWHERE = /\.(jpe?g|png|gif|webp)$/i;

/** Raise it when the encoding changes. */
const REVISION = 1;

export type StandIn = Size & { key: string; path: string };

/** Nothing if the original will do, or if there is no making a still picture of it. */
export function planStandIn(
  asset: Asset,
  { hash, bytes }: Facts,
  { size, format }: Measure,
  use: Use,
): StandIn | undefined {
  const limits = LIMITS[use];
  if (!size || !(format || isSvg(asset))) return undefined;
  const fits = bytes < limits.bytes && size.width * size.height <= limits.pixels;
  if (fits && SHOWN_EVERYWHERE.test(asset.file)) return undefined;
  const scale = Math.min(
    isSvg(asset) ? Number.POSITIVE_INFINITY : 1,
    limits.side / Math.max(size.width, size.height),
  );
  const scaled = (length: number): number => Math.max(1, Math.round(length * scale));
  const key = keyOf(use, REVISION, versionOf("sharp"), hash);
  return { key, path: `/assets/${use}.${key}.jpg`, width: scaled(size.width), height: scaled(size.height) };
}

export async function encodeStandIn(file: string, { width, height }: Size): Promise<Buffer> {
  const sharp = await loadSharp();
  // From its bytes, so that an SVG cannot take in the files beside it.
  return sharp(await readFile(file), { autoOrient: true, failOn: "error", limitInputPixels: MAX_PIXELS })
    .resize({ width, height, fit: "fill" })
    .flatten({ background: "#fff" })
    .jpeg({ quality: 82 })
    .toBuffer();
}
