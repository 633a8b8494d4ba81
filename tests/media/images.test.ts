import assert from "node:assert/strict";
import { readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import sharp from "sharp";
import { measureSvg } from "../../src/build/emit/images/measure.ts";
import { joinPng, splitPng } from "../../src/build/emit/images/png.ts";
import { makeBlog } from "../support/blog.ts";
import { post } from "../support/build.ts";
import { assembled, holdsLocation, photograph, picture } from "./support.ts";

const blogWith = (t, body, files) =>
  makeBlog(t, {
    "content/posts/a/index.md": post({}, body),
    ...Object.fromEntries(Object.entries(files).map(([name, data]) => [`content/posts/a/${name}`, data])),
  });
const candidates = ({ srcset }) => srcset.split(", ").map((candidate) => candidate.split(" "));

test("an image is offered in several widths, never enlarged, under the site's path", async (t) => {
  const blog = blogWith(t, "![Big](<é, big.jpg>)\n\n![Small](small.png)", {
    "é, big.jpg": await picture(2000, 500).jpeg().toBuffer(),
    "small.png": await picture(300, 100).png({ compressionLevel: 0 }).toBuffer(),
  });
  const { images, files, problems } = await assembled(blog, { url: "https://blog.example/notes" });
  assert.deepEqual(problems, []);
  assert.deepEqual(
    images.map((image) => [
      image.width,
      image.height,
      image.loading,
      candidates(image).map(([, width]) => width),
    ]),
    [
      ["2000", "500", undefined, ["480w", "720w", "1440w"]],
      ["300", "100", "lazy", ["300w"]],
    ],
  );
  for (const [url, offered] of images.flatMap(candidates)) {
    const { format, width } = await sharp(files[decodeURI(url).slice("/notes/".length)]).metadata();
    assert.deepEqual([format, `${width}w`], ["webp", offered]);
  }
});

for (const optimizeImages of [true, false]) {
  test(`a photograph stands upright and tells no place, with optimizeImages ${optimizeImages}`, async (t) => {
    const photo = await photograph("jpeg");
    const blog = blogWith(t, "![A](a.jpg)", { "a.jpg": photo });
    blog.write("public/ME.JPG", photo);
    const federation = { avatar: "ME.JPG", header: "ME.JPG" };
    const { images, files } = await assembled(blog, { optimizeImages, federation });
    assert.deepEqual([images[0].width, images[0].height], ["400", "600"]);
    const copies = Object.keys(files).filter((name) => /\.(jpe?g|webp)$/i.test(name));
    assert.equal(copies.length, optimizeImages ? 5 : 4);
    for (const name of copies) {
      assert.ok(!(await holdsLocation(files[name])), name);
      const { data, info } = await sharp(files[name])
        .autoOrient()
        .raw()
        .toBuffer({ resolveWithObject: true });
      assert.deepEqual([info.width, info.height], [400, 600]);
      assert.ok(data[399 * 3] > 150, "the red half is on top");
    }
  });
}

test("animations are published as they are", async (t) => {
  const frames = await Promise.all(
    [0, 90, 180].map((hue) => picture(800, 60).modulate({ hue }).png().toBuffer()),
  );
  const animation = () => sharp(frames, { join: { animated: true } });
  const apng = splitPng(frames[0]);
  apng.chunks.splice(1, 0, { type: "acTL", data: Buffer.of(0, 0, 0, 1, 0, 0, 0, 0) });
  const originals = {
    "a.gif": await animation().gif({ loop: 0, effort: 1 }).toBuffer(),
    "a.webp": await animation().webp({ loop: 0, effort: 0 }).toBuffer(),
    "a.png": joinPng(apng),
  };
  const { images, files } = await assembled(blogWith(t, "![a](a.gif) ![a](a.webp) ![a](a.png)", originals));
  assert.deepEqual(
    images.map(({ srcset, height }) => [srcset, height]),
    Array(3).fill([undefined, "60"]),
  );
  for (const [name, bytes] of Object.entries(originals)) assert.ok(files[`posts/a/${name}`].equals(bytes));
});

test("the author's own size, srcset and picture are respected", async (t) => {
  const body = `<img src="a.jpg" alt="" width="100"> <img src="a.jpg" alt="" height="100">
<img src="a.jpg" alt="" width="50%"> <img src="a.jpg" alt="" srcset="a.jpg 2x" loading="eager">
<picture><source srcset="a.jpg"><img src="a.jpg" alt=""></picture>`;
  const { images } = await assembled(
    blogWith(t, body, { "a.jpg": await picture(400, 200).jpeg().toBuffer() }),
  );
  assert.deepEqual(
    images.map(({ width, height, srcset }) => [width, height, /webp/.test(srcset)]),
    [
      ["100", "50", true],
      ["200", "100", true],
      ["50%", undefined, true],
      ["400", "200", false],
      [undefined, undefined, false],
    ],
  );
  assert.equal(images[3].loading, "eager");
});

test("an SVG's size comes from its attributes or its viewBox", () => {
  for (const [attributes, size] of [
    ['stroke-width="3" width="72pt" height="1in"', { width: 96, height: 96 }],
    ["viewBox='0,0,30,10'", { width: 30, height: 10 }],
    ['height="20" viewBox="0 0 30 10"', { width: 60, height: 20 }],
    ['width="100%" viewBox="0 0 30 10"', undefined],
  ]) {
    const source = `\ufeff<!-- <svg width="1" height="1"> --><svg\r\n${attributes}/>`;
    for (const encoding of ["utf8", "utf16le"])
      assert.deepEqual(measureSvg(Buffer.from(source, encoding)).size, size);
  }
});

test("broken and huge images are warned of on every build, and copied", async (t) => {
  const huge = splitPng(await picture(8, 8).png().toBuffer());
  for (const at of [0, 4]) huge.chunks[0].data.writeUInt32BE(50_000, at);
  const originals = {
    "cut.png": (await picture(300, 300).png({ compressionLevel: 0 }).toBuffer()).subarray(0, 9000),
    "empty.jpg": Buffer.alloc(0),
    "huge.png": joinPng(huge),
  };
  const blog = blogWith(t, "![a](cut.png) ![a](empty.jpg) ![a](huge.png)", originals);
  for (const { problems, files, images } of [await assembled(blog), await assembled(blog)]) {
    assert.match(
      problems.join("\n"),
      /^.*cut.png: .*cannot be read.*\n.*empty.jpg: .*\n.*huge.png: .*120 million.*$/,
    );
    for (const [name, bytes] of Object.entries(originals)) assert.ok(files[`posts/a/${name}`].equals(bytes));
    assert.ok(files[candidates(images[0])[0][0].slice(1)]);
  }
});

test("the cache goes by content, and mends itself", async (t) => {
  const photo = await photograph("jpeg");
  const blog = blogWith(t, "![A](a.jpg)", { "a.jpg": photo });
  const entries = () => readdirSync(join(blog.root, ".cache/images")).map((name) => `.cache/images/${name}`);
  const cold = await assembled(blog);
  assert.deepEqual(cold.work, ["Resizing images: 1"]);

  blog.write("content/posts/a/a.jpg", photo);
  assert.deepEqual(await assembled(blog), { ...cold, work: [] });
  assert.deepEqual(await assembled(blog, {}, false), cold);
  for (const entry of entries()) blog.write(entry, "damaged");
  assert.deepEqual(await assembled(blog), cold);

  for (const entry of entries()) utimesSync(join(blog.root, entry), 0, 0);
  blog.write("content/posts/a/a.jpg", await picture(500, 100).jpeg().toBuffer());
  assert.equal((await assembled(blog)).images[0].width, "500");
  assert.equal(entries().length, 2, "the facts and one variant are left");

  blog.remove(".cache/images");
  blog.write(".cache/images", "a file in the way");
  assert.deepEqual((await assembled(blog)).work, ["Resizing images: 1"]);
});

test("a TIFF is shown as a copy that browsers know, a HEIC is named, and wide colours are kept", async (t) => {
  const blog = blogWith(t, "![A](scan.tiff)\n\n![B](phone.heic)\n\n![C](wide.jpg)", {
    "scan.tiff": await picture(600, 400).tiff().toBuffer(),
    "phone.heic": Buffer.from("\0\0\0\x18ftypheic\0\0\0\0mif1heic"),
    "wide.jpg": await picture(900, 600).withIccProfile("p3").jpeg({ quality: 100 }).toBuffer(),
  });
  const { images, files, problems } = await assembled(blog, {});
  const [scan, , wide] = images;
  assert.equal((await sharp(files[scan.src.slice(1)]).metadata()).format, "webp");
  assert.match(problems.join(), /most browsers cannot show "\/posts\/a\/phone\.heic"/);
  const { icc } = await sharp(files[candidates(wide)[0][0].slice(1)]).metadata();
  assert.match(icc.toString("latin1"), /P\0?3/);
});
