import { join, posix } from "node:path";
import { dateInPath, parseDate } from "../../build/content/dates.ts";
import type { SplitFile } from "../../build/content/front-matter-block.ts";
import { type SourceFile, scanFolder } from "../../build/content/scan.ts";
import { pathOfFile } from "../../common/paths.ts";
import type { ImportedFile, ReadOptions, Report } from "../model.ts";
import { type Fields, listOf, openFields, tableOf, textOf } from "../site/fields.ts";
import { copyTo, filesByFolder, reportLeftOut } from "../site/tree/files.ts";
import { frontOfTerms, type Terms } from "../site/tree/lists.ts";
import { foldersAbove, nameOf, type OldPage } from "../site/tree/pages.ts";
import { dateIn, dateOnItsDay, zoneOfDates } from "../site/zone.ts";
import { readPost, splitPost } from "../source-text.ts";
import { isGuess, type Language, slugify, type ZolaConfig } from "./config.ts";

type Named = SourceFile & { stem: string; language: Language };

/** `name` is what follows `@/` in a link to it. */
export type ZolaPage = OldPage & { zola: { name: string; language: Language; fields: Fields; terms: Terms } };

const DATED_NAME = /^(\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d))?)(?:\s?[_-](.+))?/;

const isSection = (stem: string): boolean => posix.basename(stem) === "_index";

/** Not percent-encoded, as in Zola's own feeds. */
function pathOf({ stem, language }: Named, fields: Fields, config: ZolaConfig, report: Report): string {
  const name = nameOf(stem);
  if (isSection(stem)) return posix.join("/", language.prefix, name, "/");
  const [stated, slug] = [fields.text("path"), fields.text("slug")];
  if (stated) return stated.replace(/^\/?/, "/").replace(/\/?$/, "/");
  const base = posix.basename(name);
  const keepsDate = tableOf(config.main.settings.slugify).paths_keep_dates === true;
  const words = slug ?? (keepsDate ? undefined : DATED_NAME.exec(base)?.[2]) ?? base;
  const path = posix.join("/", language.prefix, posix.dirname(name), slugify(words, "paths", config), "/");
  if (isGuess(words, "paths", config)) {
    report(
      fields.placeOf("slug"),
      `Zola may have spelt the URL ${path} otherwise`,
      "compare it with the old site",
    );
  }
  return path;
}

function readPage(
  file: Named & { split?: SplitFile },
  resources: SourceFile[],
  config: ZolaConfig,
  report: Report,
): ZolaPage | undefined {
  const { absolute, name, stem, language, split } = file;
  if (!split) return void reportLeftOut(resources, "its page could not be read", report);

  const { timeZone, url } = config;
  const from = { file: absolute, line: 1 };
  const fields = openFields(absolute, split.fields, report);
  const path = pathOf(file, fields, config, report);
  const inName = parseDate(DATED_NAME.exec(posix.basename(nameOf(stem)))?.[1] ?? "", timeZone);
  // Some sites write the date only in `path`.
  const date = isSection(stem)
    ? undefined
    : (dateOnItsDay(fields, "date", timeZone) ??
      ("instant" in inName ? inName.instant : dateInPath(path, timeZone)));
  const terms: Terms = new Map(
    Object.entries(tableOf(fields.take("taxonomies"))).map(([key, names]) => [key, listOf(names)]),
  );
  const theirs = tableOf(fields.take("extra"));
  const isDraft = fields.flag("draft") ?? textOf(fields.peek("draft")) !== undefined;
  const isHidden = fields.flag("render") === false;
  if (isHidden && !isDraft && split.body.trim())
    report(from, "it is a draft now, since Zola made no page of it", "remove `draft` to publish it");
  const authors = fields.list("authors").map((author) => /^\S+@\S+ \((.+)\)$/.exec(author)?.[1] ?? author);
  const front = {
    title: fields.text("title"),
    date,
    updated: dateOnItsDay(fields, "updated", timeZone),
    description: fields.text("description"),
    ...frontOfTerms(terms, authors.length > 0 ? authors : listOf(theirs.author)),
    draft: isDraft || isHidden,
    aliases: fields.list("aliases").map((alias) => alias.replace(/^\/?/, "/")),
    feedId: url + path,
  };
  const { author: _, ...others } = theirs;
  return {
    ...{ from, stem, front, resources, body: split.body, linesAbove: split.linesAbove },
    kind: isSection(stem) ? "list" : "page",
    language: language.tag,
    path: pathOfFile(path.slice(1)),
    group: stem,
    extra: { ...fields.rest(), ...(authors.length > 0 ? theirs : others) },
    zola: { name, language, fields, terms },
  };
}

/** A dated page is a post, unless its section is put in order by something else than dates. */
function applySections(pages: readonly ZolaPage[], report: Report): void {
  const sections = new Map(
    pages.flatMap(({ kind, stem, language, zola }) =>
      kind === "list" ? [[`${language} ${nameOf(stem)}`, zola.fields] as const] : [],
    ),
  );
  for (const page of pages) {
    const above = foldersAbove(nameOf(page.stem)).flatMap(
      (one) => sections.get(`${page.language} ${one}`) ?? [],
    );
    if (!page.front.draft && above.some((fields) => fields.flag("draft"))) {
      page.front.draft = true;
      report(page.from, "it is a draft now, since its section is one", "remove `draft` to publish it");
    }
    const order = textOf(above.find((fields) => !fields.flag("transparent"))?.peek("sort_by")) ?? "none";
    const isPost =
      page.front.date === undefined ? page.front.draft && /date/.test(order) : !/weight|title/.test(order);
    if (page.kind === "page" && isPost) page.kind = "post";
    else page.front.feedId = undefined;
  }
}

export function readPages(
  config: ZolaConfig,
  { source, report, timezone }: ReadOptions,
): { pages: ZolaPage[]; loose: ImportedFile[]; timeZone: string } {
  const globs = listOf(config.main.settings.ignored_content);
  // Zola's * also matches across folders.
  const isIgnored = ({ name }: SourceFile): boolean =>
    globs.some((glob) =>
      [glob, `**/${glob.replace(/^\*\//, "")}`, `**/${glob.replace(/^\*\//, "")}/**`].some((one) =>
        posix.matchesGlob(name, one),
      ),
    );
  const {
    ignored = [],
    texts = [],
    others = [],
  } = Object.groupBy(scanFolder(join(source, "content"), { hidden: false }), (file) =>
    isIgnored(file) ? "ignored" : /\.md$/i.test(file.name) ? "texts" : "others",
  );
  reportLeftOut(ignored, "ignored_content names it", report);

  const named = texts.map((file): Named & { split?: SplitFile } => {
    const text = readPost(file.absolute, report);
    const split = text === undefined ? undefined : splitPost(file.absolute, text, report);
    const bare = file.name.slice(0, -".md".length);
    const language = config.languages.find(({ key }) => bare.endsWith(`.${key}`));
    const stem = language ? bare.slice(0, -language.key.length - 1) : bare;
    return { ...file, split, stem: stem === "index" ? "_index" : stem, language: language ?? config.main };
  });
  const timeZone = timezone ?? zoneOfDates(named.map(({ split }) => dateIn(split?.fields)));
  const hasFolder = ({ stem }: Named): boolean => /\/_?index$/.test(stem);
  const owned = filesByFolder(others, new Set(named.filter(hasFolder).map(({ stem }) => nameOf(stem))));
  const pages = named.flatMap(
    (file) =>
      readPage(
        file,
        (hasFolder(file) && owned.get(nameOf(file.stem))) || [],
        { ...config, timeZone },
        report,
      ) ?? [],
  );
  applySections(pages, report);

  // Zola copies only what lies beside an index; of the rest, that is the top folder.
  const { top = [], stray = [] } = Object.groupBy(owned.get("") ?? [], ({ name }) =>
    name.includes("/") ? "stray" : "top",
  );
  reportLeftOut(stray, "it belongs to no page or section, and Zola did not publish it", report);
  return { pages, timeZone, loose: top.map((file) => copyTo(`public/${file.name}`, file)) };
}
