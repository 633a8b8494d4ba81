// Finds the pages of a Hugo site and the files that belong to each.
import { posix, resolve } from "node:path";
import type { SplitFile } from "../../build/content/front-matter-block.ts";
import { type SourceFile, scanFolder } from "../../build/content/scan.ts";
import { positionAt } from "../../common/diagnostic.ts";
import type { ImportedFile, ReadOptions, Report } from "../model.ts";
import { asFields, listOf, textOf } from "../site/fields.ts";
import { copyTo, filesByFolder, reportLeftOut } from "../site/tree/files.ts";
import { foldersAbove, isBundle, nameOf } from "../site/tree/pages.ts";
import { readPost, splitPost } from "../source-text.ts";
import type { HugoConfig, Language } from "./config.ts";

export type ContentFile = SplitFile & {
  absolute: string;
  stem: string;
  format: "markdown" | "html" | "other";
  language: Language;
  /** Whether its language has a content folder to itself, and is not the main one. */
  isApart: boolean;
  /** Hugo gives no URL to a page inside another's bundle. */
  isResource: boolean;
  resources: SourceFile[];
};

const PAGE = /\.(?:(md|markdown|mdown)|(html?)|adoc|asciidoc|ad|rst|pandoc|pdc|org)$/i;

function splitJson(file: string, text: string, report: Report): SplitFile | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\\n]|\\.)*"|[{}]/g)) {
    depth += token === "{" ? 1 : token === "}" ? -1 : 0;
    if (depth > 0) continue;
    try {
      const fields = asFields(JSON.parse(text.slice(0, index + 1))).map((field) => ({
        ...field,
        at: positionAt(text, Math.max(0, text.indexOf(`"${field.key}"`))),
      }));
      return { fields, body: text.slice(index + 1), linesAbove: positionAt(text, index).line - 1 };
    } catch {
      break;
    }
  }
  report(
    { file, line: 1 },
    "the front matter is not JSON; the file was left out",
    "correct it, and import again",
  );
  return undefined;
}

function ignorer({ main, at }: HugoConfig, report: Report): (file: SourceFile) => boolean {
  const patterns = listOf(main.settings.ignorefiles).flatMap((pattern) => {
    try {
      return new RegExp(pattern);
    } catch {
      report(
        at,
        `the pattern ${pattern} of ignoreFiles was not understood`,
        "remove the files that it meant",
      );
      return [];
    }
  });
  return ({ absolute }) => patterns.some((pattern) => pattern.test(absolute.replaceAll("\\", "/")));
}

type Found = { pages: ContentFile[]; loose: ImportedFile[] };

function readFolder(folder: string, owner: Language, config: HugoConfig, report: Report): Found {
  const isIgnored = ignorer(config, report);
  const all = scanFolder(folder, { hidden: false });
  reportLeftOut(all.filter(isIgnored), "ignoreFiles names it", report);
  const others: SourceFile[] = [];
  const named = all.flatMap((file) => {
    if (isIgnored(file)) return [];
    const [ending, markdown, html] = PAGE.exec(file.name) ?? [];
    const text = ending && readPost(file.absolute, report);
    // HTML with no front matter is copied as it is.
    if (!ending || (html && /^\s*</.test(text ?? ""))) {
      others.push(file);
      return [];
    }
    const bare = file.name.slice(0, -ending.length);
    const suffixed = config.languages.find(({ key }) => bare.toLowerCase().endsWith(`.${key}`));
    const stem = suffixed ? bare.slice(0, -suffixed.key.length - 1) : bare;
    const format = markdown ? ("markdown" as const) : html ? ("html" as const) : ("other" as const);
    return { ...file, text, format, stem: stem === "index" ? "_index" : stem, language: suffixed ?? owner };
  });

  const leaves = new Set(named.flatMap(({ stem }) => (isBundle(stem) ? nameOf(stem) : [])));
  const isInLeaf = (name: string): boolean => foldersAbove(name).some((one) => leaves.has(one));
  const ownFolder = (stem: string): string | undefined =>
    /\/_?index$/.test(stem) && !isInLeaf(nameOf(stem)) ? nameOf(stem) : undefined;
  const owned = filesByFolder(others, new Set(named.flatMap(({ stem }) => ownFolder(stem) ?? [])));

  const pages = named.flatMap(({ absolute, text, stem, format, language }): ContentFile[] => {
    const split =
      text !== undefined && (/^\s*\{(?!\{)/.test(text) ? splitJson : splitPost)(absolute, text, report);
    const home = ownFolder(stem);
    const resources = (home && owned.get(home)) || [];
    if (!split) reportLeftOut(resources, "its page could not be read", report);
    const isResource = isInLeaf(nameOf(stem));
    const place = { absolute, format, language, resources, isResource, isApart: owner !== config.main };
    // As a bundle of its own, it would take the files in its folder out of the real one.
    return split ? [{ ...split, ...place, stem: isResource ? nameOf(stem) : stem }] : [];
  });
  const loose = (owned.get("") ?? []).map((file) =>
    copyTo(posix.join("public", owner.prefix, file.name), file),
  );
  return { pages, loose };
}

export function readContentFiles(config: HugoConfig, { source, report }: ReadOptions): Found {
  const byFolder = Map.groupBy(config.languages, ({ settings }) =>
    resolve(source, textOf(settings.contentdir) ?? "content"),
  );
  const found = [...byFolder].map(([folder, [owner = config.main]]) =>
    readFolder(folder, owner, config, report),
  );
  const pages = found.flatMap((one) => one.pages);

  // A translated bundle has the files of the others too, unless it has its own of the same name.
  const bundles = pages.filter(({ stem }) => isBundle(stem));
  for (const versions of Map.groupBy(bundles, ({ stem }) => stem).values()) {
    const shared = versions.flatMap(({ resources }) => resources).toReversed();
    for (const page of versions)
      page.resources = [...new Map([...shared, ...page.resources].map((file) => [file.name, file])).values()];
  }
  return { pages, loose: found.flatMap((one) => one.loose) };
}
