import assert from "node:assert/strict";
import { test } from "node:test";
import * as fc from "fast-check";
import { parseDate } from "../../src/build/content/dates.ts";
import { readDocument } from "../../src/build/content/read-document.ts";
import { isoInZone } from "../../src/build/content/time-zone.ts";
import { termSlug } from "../../src/common/paths.ts";

const settings = { timezone: "UTC", permalink: "/posts/:slug/", language: "en" };
const read = (data) => readDocument({ source: "posts/a.md", stem: "posts/a" }, Buffer.from(data), settings);

for (const [format, clean] of Object.entries({
  YAML: "---\ntitle: Café\ndate: 2024-01-02\n---\nOne\n\n```\ntwo\n```\n",
  TOML: '+++\ntitle = "Café"\ndate = 2024-01-02\n+++\nOne\n\n```\ntwo\n```\n',
})) {
  test(`${format} reads the same however the file was saved`, () => {
    const expected = read(clean);
    assert.equal(expected.document.meta.title, "Café");
    const windows = `\ufeff${clean.replaceAll("\n", "\r\n")}`;
    const saved = [
      windows,
      clean.replaceAll("\n", "\r"),
      Buffer.from(windows, "utf16le"),
      Buffer.from(windows, "utf16le").swap16(),
    ];
    for (const data of saved) assert.deepEqual(read(data), expected);

    const legacy = read(Buffer.from(clean, "latin1"));
    assert.deepEqual(legacy.document, expected.document);
    assert.match(legacy.diagnostics[0].cause, /Windows-1252/);
  });
}

test("one stray byte does not garble a UTF-8 file", () => {
  const { document } = read(Buffer.concat([Buffer.from("Чай "), Buffer.from([0x93])]));
  assert.equal(document.body, "Чай “");
});

test("numbers keep their spelling, and unknown keys their values", () => {
  const { document } = read("---\ntitle: 1.10\ndate: 2024-01-01\ntags: [2.0, go]\nmood: {high: 1.10}\n---\n");
  assert.deepEqual([document.meta.title, document.meta.tags], ["1.10", ["2.0", "go"]]);
  assert.deepEqual(document.extra, { mood: { high: 1.1 } });
});

test("dates are read in the site's zone unless they name one", () => {
  const cases = {
    "2024-9-4": "2024-09-04T00:00:00+02:00",
    "2024/01/04 08:30": "2024-01-04T08:30:00+01:00",
    "2024-09-04 20:45:32 +0530": "2024-09-04T17:15:32+02:00",
    "2024-09-04T10:00:00.123Z": "2024-09-04T12:00:00+02:00",
    "4 Sep 2024": "2024-09-04T00:00:00+02:00",
    "September 4th, 2024 3:05 pm": "2024-09-04T15:05:00+02:00",
    "Wed, 04 Sep 2024 10:00:00 GMT": "2024-09-04T12:00:00+02:00",
    "25.12.2024": "2024-12-25T00:00:00+01:00",
    "2024-03-31 02:30": "2024-03-31T03:30:00+02:00",
    "2024-10-27 02:30": "2024-10-27T02:30:00+02:00",
  };
  for (const [written, expected] of Object.entries(cases)) {
    assert.equal(isoInZone(parseDate(written, "Europe/Berlin").instant, "Europe/Berlin"), expected, written);
  }
  for (const written of ["2023-02-29", "2024-13-01", "2024-01-01 25:00", "4 Foo 2024", "24-01-01"]) {
    assert.match(parseDate(written, "UTC").cause, /is not a date/, written);
  }
});

test("a date that we write is read back as the same instant", async () => {
  const zones = fc.constantFrom("UTC", "America/St_Johns", "Asia/Kathmandu", "Pacific/Kiritimati");
  await fc.assert(
    fc.property(fc.integer({ min: 0, max: 2 ** 31 }), zones, (seconds, zone) => {
      assert.deepEqual(parseDate(isoInZone(seconds * 1000, zone), "Asia/Tokyo"), { instant: seconds * 1000 });
    }),
    { seed: 1 },
  );
});

test("tags that differ by a symbol get different slugs", () => {
  assert.deepEqual(["C", "C++", "C#", "F*", ".NET", "Node.js", "Static Site", "🦀", "日本語"].map(termSlug), [
    "c",
    "c-plus-plus",
    "c-sharp",
    "f-2a",
    "dot-net",
    "node.js",
    "static-site",
    "1f980",
    "日本語",
  ]);
});
