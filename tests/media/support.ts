import { readFileSync } from "node:fs";
import sharp from "sharp";
import * as v from "valibot";
import { assemble } from "../../src/build/assemble.ts";
import { UNRECORDED } from "../../src/build/cache/sources.ts";
import { foldersOf } from "../../src/config/folders.ts";
import { configSchema } from "../../src/config/schema.ts";

/** Assembles a blog in this process. `work` lists what was not found in the cache. */
export async function assembled(blog, settings = {}, useCache = true) {
  const work: string[] = [];
  const progress = (label, total) => {
    if (/images|cards|search/.test(label)) work.push(`${label}: ${total}`);
    return { advance() {}, finish() {} };
  };
  const config = v.parse(configSchema, { search: false, socialCards: false, ...settings });
  const { site, entries, report } = await assemble(
    config,
    { folders: foldersOf(blog.root), sources: UNRECORDED, useCache, progress },
    { drafts: false },
  );
  const files: Record<string, Buffer> = {};
  for (const [name, file] of site.files) {
    if (!name.startsWith("federation/"))
      files[name] = "data" in file ? Buffer.from(file.data) : readFileSync(file.copyOf);
  }
  const images = [...(entries[0]?.rendered.html ?? "").matchAll(/<img [^>]*>/g)].map(([tag]) =>
    Object.fromEntries([...tag.matchAll(/(\w+)="([^"]*)"/g)].map(([, name, value]) => [name, value])),
  );
  return { files, images, work, problems: report.diagnostics.map(({ file, cause }) => `${file}: ${cause}`) };
}

/** Red on the left and blue on the right, with some grain. */
export function picture(width, height) {
  const pixels = Buffer.alloc(width * height * 3);
  for (let index = 0; index < width * height; index++) {
    pixels[index * 3 + (index % width < width / 2 ? 0 : 2)] = 200 + ((index * index) % 53);
  }
  return sharp(pixels, { raw: { width, height, channels: 3 } });
}

const XMP = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description xmlns:exif="http://ns.adobe.com/exif/1.0/" exif:GPSLatitude="51,30.123N" exif:UserComment="kept">
<exif:GPSLongitude>0,7.456W</exif:GPSLongitude></rdf:Description></rdf:RDF></x:xmpmeta>`;

/** 600 by 400, taken with the camera on its side, at a known place. */
export function photograph(format) {
  return picture(600, 400)
    .withMetadata({ orientation: 6 })
    .withExif({
      IFD0: { Copyright: "Kept by its owner" },
      IFD3: { GPSLatitudeRef: "N", GPSLatitude: "51/1 30/1 3230/100", GPSMapDatum: "SECRET-PLACE" },
    })
    .withXmp(XMP)
    .toFormat(format, format === "avif" ? { effort: 0 } : {})
    .toBuffer();
}

export async function holdsLocation(bytes) {
  const { exif, xmp } = await sharp(bytes).metadata();
  const latitude = Buffer.from(Uint32Array.of(3230, 100).buffer);
  return /SECRET-PLACE|GPS|30\.123N|7\.456W/.test(`${exif} ${xmp}`) || bytes.includes(latitude);
}
