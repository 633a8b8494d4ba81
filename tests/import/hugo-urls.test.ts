import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { guidsIn, moveIn, oldSite, targetOf } from "./hugo-zola-support.ts";

const TOP = 'baseURL = "https://tea.example/"\ntitle = "Tea"\ntimeZone = "Asia/Kolkata"\n';
const PARAMS = "[params.kettle]\nlitres = 2\n";
const toml = (text) => ({ "hugo.toml": `${TOP}${text}\n${PARAMS}` });

const CONFIGS = {
  "the defaults": {},
  "dates and titles in permalinks, under a path, from YAML": {
    "hugo.toml": null,
    "config.yaml": `baseURL: https://tea.example/notes
timeZone: America/New_York
removePathAccents: true
params: { kettle: { litres: 2 } }
permalinks:
  blog: /:year/:month/:day/:title/
  tags: /topics/:slug/
`,
  },
  "every other token, with case kept": toml(`disablePathToLower = true
[permalinks]
blog = "/:section/:sections[last]/:monthname-:weekday-:weekdayname-:yearday/:06/:Jan/:2/:slug/:filename"
docs = "/d/:sections/:slugorfilename.html"`),
  "ugly URLs, and dates from file names": toml(
    'uglyURLs = true\n[frontmatter]\ndate = [":filename", ":default"]',
  ),
  "languages by suffix, from config/_default": {
    "hugo.toml": null,
    "config/_default/config.toml": `${TOP}defaultContentLanguageInSubdir = true`,
    "content/blog/pot/index.fr.md": "---\ntitle: La théière\ndate: 2024-03-02\n---\n![Elle](img/pot.svg)\n",
    "config/_default/params.json": '{ "kettle": { "litres": 2 } }',
    "config/_default/languages.yaml": "en: { weight: 1 }\nfr: { weight: 2 }",
    "config/_default/permalinks.toml": 'blog = "/:year/:slugorfilename/"',
  },
  "languages by folder": {
    ...toml('[languages.en]\nweight = 1\n[languages.fr]\nweight = 2\ncontentDir = "french"'),
  },
};

for (const [name, changes] of Object.entries(CONFIGS)) {
  test(`every URL and guid that Hugo makes survives: ${name}`, async (t) => {
    const site = oldSite(t, "hugo", changes);
    const { dist } = await moveIn(t, "hugo", site);
    execFileSync("hugo", ["--source", site.root, "--cacheDir", `${site.root}/cache`]);
    const old = site.tree("public");
    const files = Object.keys(old).filter((file) => !file.endsWith("/sitemap.xml"));
    const pages = files.filter((file) => old[file].startsWith("page:"));
    assert.ok(pages.length >= 9);

    assert.deepEqual(
      files.filter((file) => !(file in dist)),
      [],
      "missing",
    );
    assert.deepEqual(
      pages.filter((file) => targetOf(dist[file])),
      [],
      "pages that became redirects",
    );
    const pathIn = (page) => decodeURI(new URL(targetOf(page), "https://tea.example").pathname);
    for (const file of files.filter((one) => targetOf(old[one]) && one !== "index.html")) {
      // A list's alias leads to wherever the list went.
      if (!/journal|^en\/index/.test(file)) assert.equal(pathIn(dist[file]), pathIn(old[file]), file);
    }
    for (const file of files.filter((one) => one.endsWith("index.xml")))
      assert.match(dist[file], /<rss/, file);

    const guids = (tree, pattern) =>
      new Set(Object.keys(tree).flatMap((file) => (pattern.test(file) ? guidsIn(tree[file]) : [])));
    assert.deepEqual(guids(dist, /^(fr\/)?rss\.xml$/), guids(old, /blog\/(2023\/)?index\.xml$/));
  });
}
