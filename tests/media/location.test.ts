import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import * as fc from "fast-check";
import sharp from "sharp";
import { withoutLocation } from "../../src/build/emit/images/location.ts";
import { joinPng, splitPng } from "../../src/build/emit/images/png.ts";
import { holdsLocation, photograph, picture } from "./support.ts";

for (const format of ["jpeg", "png", "webp", "avif", "tiff"]) {
  test(`a ${format} file loses its location, and keeps its pixels, orientation and colours`, async () => {
    const original = await photograph(format);
    assert.ok(await holdsLocation(original));
    const clean = withoutLocation(original);
    assert.ok(!(await holdsLocation(clean)));
    const [before, after] = await Promise.all([original, clean].map((bytes) => sharp(bytes).metadata()));
    assert.deepEqual([after.autoOrient, after.icc], [before.autoOrient, before.icc]);
    assert.equal(clean.includes("Kept by its owner"), original.includes("Kept by its owner"));
    assert.ok((await sharp(clean).raw().toBuffer()).equals(await sharp(original).raw().toBuffer()));
    assert.equal(withoutLocation(clean), undefined);
  });
}

test("a preview inside a photograph loses its location too", async () => {
  const photo = await photograph("jpeg");
  assert.ok(!withoutLocation(Buffer.concat([photo, photo])).includes("SECRET-PLACE"));
});

test("EXIF that ImageMagick wrote as a PNG's text is removed", async () => {
  const { exif } = await sharp(await photograph("jpeg")).metadata();
  const plain = await picture(8, 8).png().toBuffer();
  const png = splitPng(plain);
  const text = deflateSync(`\nexif\n  ${exif.length}\n${exif.toString("hex").replace(/.{72}/g, "$&\n")}\n`);
  png.chunks.splice(1, 0, {
    type: "zTXt",
    data: Buffer.concat([Buffer.from("Raw profile type exif\0\0"), text]),
  });
  assert.deepEqual(withoutLocation(joinPng(png)), plain);
});

test("damaged metadata never stops the erasing, or changes a JPEG's pixels", async () => {
  const photo = await photograph("jpeg");
  const start = photo.indexOf("Exif\0\0") + 6;
  const end = start - 8 + photo.readUInt16BE(start - 8);
  const damage = fc.array(fc.tuple(fc.integer({ min: start, max: end - 1 }), fc.nat(255)), { maxLength: 30 });
  const pixels = photo.indexOf(Buffer.of(0xff, 0xdb), end);
  await fc.assert(
    fc.property(damage, (changes) => {
      const bytes = Buffer.from(photo);
      for (const [at, value] of changes) bytes[at] = value;
      assert.ok(withoutLocation(bytes).subarray(pixels).equals(photo.subarray(pixels)));
    }),
    { seed: 1, numRuns: 300 },
  );
});
