import { inflateSync } from "node:zlib";
import { eraseExifLocation } from "./exif.ts";
import { type Chunk, isPng, joinPng, splitPng } from "./png.ts";

const MAX_INFLATED_BYTES = 16 * 1024 * 1024;

const PROPERTY = String.raw`[\w-]{1,32}:(?:GPS\w{1,32}|Latitude|Longt?itude)`;
/** An attribute or an element. UTF-8 has no 0xFF, so a match never runs over a JPEG marker. */
const XMP_LOCATION = new RegExp(
  String.raw`(?<=\s)${PROPERTY}\s*=\s*(?:"[^"<\xff]*"|'[^'<\xff]*')|<(${PROPERTY})(?:\s[^<>\xff]*)?(?<!/)>[^\xff]{0,2000}?</\1\s*>`,
  "gi",
);
/** Phones put a short video at the end of a photograph, with coordinates of its own. */
const VIDEO_LOCATION = /(?<=\xa9xyz.{4})[+-][\d.+-]{6,40}/gs;

function eraseInPlace(bytes: Buffer): boolean {
  let erased = eraseExifLocation(bytes);
  const text = bytes.toString("latin1");
  const patterns = [
    ...(/:(GPS|Latitude|Longt?itude)/i.test(text) ? [XMP_LOCATION] : []),
    ...(text.includes("\xa9xyz") ? [VIDEO_LOCATION] : []),
  ];
  for (const { index, 0: found } of patterns.flatMap((pattern) => [...text.matchAll(pattern)])) {
    bytes.fill(" ", index, index + found.length);
    erased = true;
  }
  return erased;
}

/** PNG's text may be compressed, and ImageMagick keeps EXIF and XMP there in hexadecimal. */
function isTextWithLocation({ type, data }: Chunk): boolean {
  if (!["tEXt", "zTXt", "iTXt"].includes(type)) return false;
  const keyword = data.toString("latin1", 0, data.indexOf(0));
  if (/^[\w-]+:GPS/i.test(keyword)) return true;
  if (!/^(XML:com\.adobe\.xmp|Raw profile type (exif|app1|xmp))$/i.test(keyword)) return false;
  const flag = keyword.length + 1;
  const afterLanguage = (): number => data.indexOf(0, data.indexOf(0, flag + 2) + 1) + 1;
  const stored = data.subarray(type === "iTXt" ? afterLanguage() : flag + Number(type === "zTXt"));
  try {
    const isCompressed = type === "zTXt" || (type === "iTXt" && data[flag] === 1);
    const text = isCompressed ? inflateSync(stored, { maxOutputLength: MAX_INFLATED_BYTES }) : stored;
    if (keyword.startsWith("XML")) return eraseInPlace(Buffer.from(text));
    return eraseInPlace(Buffer.from(text.toString().replace(/^\s*\S+\s+\d+|\s/g, ""), "hex"));
  } catch {
    return true;
  }
}

function pngWithoutLocation(bytes: Buffer): Buffer | undefined {
  const { chunks, rest } = splitPng(bytes);
  const kept = chunks.filter((chunk) => !isTextWithLocation(chunk));
  const metadata = [...kept.flatMap(({ type, data }) => (/^exif$/i.test(type) ? [data] : [])), rest];
  const erased = metadata.filter(eraseInPlace);
  return kept.length < chunks.length || erased.length > 0 ? joinPng({ chunks: kept, rest }) : undefined;
}

/** A copy with no GPS position and the same pixels, orientation and colours; undefined if it has no position. */
export function withoutLocation(original: Buffer): Buffer | undefined {
  const bytes = Buffer.from(original);
  if (isPng(bytes)) return pngWithoutLocation(bytes);
  return eraseInPlace(bytes) ? bytes : undefined;
}
