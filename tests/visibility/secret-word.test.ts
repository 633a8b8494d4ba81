// Drafts of random shapes, in random places, saved in random ways. None may leave a trace in dist/.
import assert from "node:assert/strict";
import { posix } from "node:path";
import { test } from "node:test";
import * as fc from "fast-check";
import { built, post } from "../support/build.ts";
import { leaksOf, SECRET } from "./support.ts";

const RUNS = {
  seed: Number(process.env.PROPERTY_SEED ?? 20261224),
  numRuns: Number(process.env.PROPERTY_RUNS ?? 6),
};
const one = (...values) => fc.constantFrom(...values);

const MARKS = [
  ...["draft: true", "Draft: Yes", "published: false", "publish: false", "private: true", "status: draft"],
  ...["drafts: true", "draf: true", "is_draft: 1", "date: 2999-01-01", "draft: 'true' # for now"],
];

const toToml = (line) =>
  line.replace(/^(\w+): ([^#]*?)( #.*)?$/, (_, key, value) => `${key} = "${value.replaceAll("'", "")}"`);

const HEADERS = {
  yaml: (lines) => `---\n${lines.join("\n")}\n---\n`,
  toml: (lines) => `+++\n${lines.map(toToml).join("\n")}\n+++\n`,
  unopened: (lines) => `${lines.join("\n")}\n---\n`,
  bare: (lines) => `${lines.join("\n")}\n\n`,
  short: (lines) => `--\n${lines.join("\n")}\n---\n`,
  indented: (lines) => `  ---\n${lines.map((line) => `  ${line}`).join("\n")}\n---\n`,
  commented: (lines) => `<!--\n${lines.join("\n")}\n-->\n`,
};

const SAVED = {
  plain: (text) => text,
  windows: (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  utf16: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
};

const REFERENCES = [
  (path) => `![A picture](${encodeURI(path)})`,
  (path) => `![A picture](<${path}> "Its title")`,
  (path) => `<img alt="" srcset="${encodeURI(path)} 2x">`,
  (path) => `[It][ref]\n\n[ref]: ${encodeURI(path)}?raw=1`,
  (path) => `![[${posix.basename(path)}|300]]`,
];

const draft = fc.record({
  folder: one("posts", "posts/2024", "notes", "docs", "posts/tea"),
  // A draft is marked by its text, or else by one of these names.
  how: one(
    "text",
    "text",
    "text",
    "_$.md",
    "_drafts/$.md",
    "drafts/$/index.md",
    "$.md.bak",
    "$.adoc",
    "$.md~",
    "$.draft.md",
  ),
  isBundle: fc.boolean(),
  mark: one(...MARKS),
  markFirst: fc.boolean(),
  header: one(...Object.keys(HEADERS)),
  above: one("", "", "\n\n", "x", "`", "# Heading\n\n", "Some words.\n\n"),
  saved: one(...Object.keys(SAVED)),
  pictureIn: one("beside", "content/images", "public/img", "content/posts/tea"),
  pictureName: one("$.png", "Pasted $ 1.PNG", "café $.jpg", "$.tar.gz"),
  reference: fc.nat(REFERENCES.length - 1),
});

function filesOf({ folder, how, isBundle, mark, markFirst, header, above, saved, ...picture }, index) {
  const name = `${SECRET}${index}`;
  const pattern = how !== "text" ? how : isBundle ? "$/index.md" : "$.md";
  const file = `content/${folder}/${pattern.replace("$", name)}`;
  const home = posix.dirname(file);
  const lines = [
    `title: The ${SECRET}`,
    `tags: ${SECRET}`,
    ...(mark.startsWith("date") ? [] : ["date: 2024-01-01"]),
  ];
  if (how === "text") lines[markFirst ? "unshift" : "push"](mark);
  const place = `${picture.pictureIn === "beside" ? home : picture.pictureIn}/${picture.pictureName.replace("$", name)}`;
  const path = place.startsWith("public/") ? place.slice("public".length) : posix.relative(home, place);
  const text = `${above}${HEADERS[header](lines)}The ${SECRET}.\n\n${REFERENCES[picture.reference](path)}\n`;
  return [
    [file, SAVED[saved](text)],
    [place, SECRET],
    ...(file.endsWith("/index.md")
      ? ["outline.md", "raw/data.csv"].map((more) => [`${home}/${more}`, SECRET])
      : []),
  ];
}

test("a secret word in drafts is nowhere in dist/", async (t) => {
  await fc.assert(
    fc.asyncProperty(fc.array(draft, { minLength: 1, maxLength: 120, size: "max" }), async (drafts) => {
      const blog = await built(t, {
        ...Object.fromEntries(drafts.flatMap(filesOf)),
        "content/posts/tea/index.md": post({ title: "Tea" }),
        "content/posts/tea/pot.csv": "",
      });
      assert.deepEqual(leaksOf(blog), []);
      assert.ok(blog.exists("dist/posts/tea/pot.csv"));
    }),
    RUNS,
  );
});
