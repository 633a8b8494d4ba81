import { decodeText } from "../../../common/decode.ts";
import type { Size } from "../../markdown/context.ts";
import { isPng, splitPng } from "./png.ts";
import { loadSharp } from "./sharp.ts";

export const MAX_PIXELS = 120_000_000;

/** As it is shown: after any turn that EXIF asks for. */

/** `format` is left out for what must stay as it is: drawings, animations and what we cannot decode. */
export type Measure = { size?: Size; format?: string; problem?: "unreadable" | "too many pixels" };

const PIXELS_PER_UNIT: Record<string, number> = {
  "": 1,
  px: 1,
  pt: 96 / 72,
  pc: 16,
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
};

/** One with only a `viewBox` gets that size; one sized in percent or em is left to the browser. */
export function measureSvg(bytes: Buffer): Measure {
  const source = decodeText(bytes).text.replace(/<!--.*?(-->|$)/gs, "");
  const tag = /<(?:\w+:)?svg(?=[\s>/])[^<>]*/.exec(source)?.[0];
  if (!tag) return { problem: "unreadable" };
  const attribute = (name: string): string | undefined =>
    new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(tag)?.[1]?.trim();
  const pixelsOf = (length: string | undefined): number | undefined => {
    if (length === undefined) return undefined;
    return Number.parseFloat(length) * (PIXELS_PER_UNIT[length.replace(/^[\d.]+/, "")] ?? Number.NaN);
  };
  const [, , boxWidth = Number.NaN, boxHeight = Number.NaN] =
    attribute("viewBox")
      ?.split(/[\s,]+/)
      .map(Number) ?? [];
  const [givenWidth, givenHeight] = [pixelsOf(attribute("width")), pixelsOf(attribute("height"))];
  const width = givenWidth ?? (boxWidth * (givenHeight ?? boxHeight)) / boxHeight;
  const height = givenHeight ?? (boxHeight * width) / boxWidth;
  const isKnown = [width, height].every((length) => Number.isFinite(length) && length >= 1);
  return isKnown ? { size: { width: Math.round(width), height: Math.round(height) } } : {};
}

/** sharp would show only the first frame of these. */
function isUnnoticedAnimation(bytes: Buffer): boolean {
  if (isPng(bytes)) return splitPng(bytes).chunks.some(({ type }) => type === "acTL");
  return bytes.toString("latin1", 4, 12) === "ftypavis";
}

/** Reads the header, and decodes no pixels. */
export async function measureRaster(bytes: Buffer): Promise<Measure> {
  const sharp = await loadSharp();
  try {
    const found = await sharp(bytes, { limitInputPixels: false }).metadata();
    const size = { width: found.autoOrient.width, height: found.autoOrient.height };
    if (size.width * size.height > MAX_PIXELS) return { size, problem: "too many pixels" };
    const isAnimated = (found.pages ?? 1) > 1 || isUnnoticedAnimation(bytes);
    const mustStay = isAnimated || found.format === "svg" || found.compression === "hevc";
    return mustStay ? { size } : { size, format: found.format };
  } catch {
    return { problem: "unreadable" };
  }
}
