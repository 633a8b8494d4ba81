import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { type SourceFile, scanFolder } from "../../../build/content/scan.ts";
import { decodePath, folderOfPath } from "../../../common/paths.ts";
import type { ImportedFile, Report } from "../../model.ts";
import { foldersAbove, isBundle, isPublic, type PlacedPage } from "./pages.ts";

export const copyTo = (file: string, { absolute }: SourceFile): ImportedFile => ({
  from: { file: absolute, line: 1 },
  file,
  source: { copyOf: absolute },
});

export const staticFiles = (folder: string): ImportedFile[] =>
  scanFolder(folder, { hidden: true }).map((file) => copyTo(`public/${file.name}`, file));

/** Gives each file, renamed from there, to the nearest of the folders above it. The top takes the rest. */
export function filesByFolder(
  files: readonly SourceFile[],
  folders: ReadonlySet<string>,
): Map<string, SourceFile[]> {
  const owned = Map.groupBy(files, ({ name }) => foldersAbove(name).find((one) => folders.has(one)) ?? "");
  return new Map(
    [...owned].map(([folder, own]) => [
      folder,
      own.map((file) => ({ ...file, name: file.name.slice(folder ? folder.length + 1 : 0) })),
    ]),
  );
}

const atOldUrls = ({ resources, path }: PlacedPage): ImportedFile[] =>
  resources.map((file) => copyTo(`public${decodePath(folderOfPath(path))}${file.name}`, file));

/** A bundle's files go beside its post, so that they are published only when it is. */
export function resourceFiles(
  pages: readonly PlacedPage[],
  siteLanguage: string,
  report: Report,
): ImportedFile[] {
  const bundles = Map.groupBy(
    pages.filter(({ stem }) => isBundle(stem)),
    ({ file = "" }) => posix.dirname(file),
  );
  const ofBundles = [...bundles].flatMap(([folder, versions]) => {
    const shown = versions.filter(isPublic);
    const owner = shown.find(({ language }) => language === siteLanguage) ?? shown[0];
    const own = versions.flatMap(({ resources }) => resources);
    // The old engine published the files once for each language, and we do so only once.
    const again = shown.filter((page) => page !== owner).flatMap(atOldUrls);
    return [...own.map((file) => copyTo(`content/${folder}/${file.name}`, file)), ...again];
  });
  const ofLists = pages
    .filter(({ stem }) => !isBundle(stem))
    .flatMap((list) => {
      if (isPublic(list)) return atOldUrls(list);
      reportLeftOut(list.resources, "its section is not public", report);
      return [];
    });
  return [...ofBundles, ...ofLists];
}

/** The static files, but for those whose URL a published bundle's file has too. */
export function withoutDoubles(
  statics: readonly ImportedFile[],
  pages: readonly PlacedPage[],
  report: Report,
): ImportedFile[] {
  const bundled = new Map(
    pages
      .filter(isPublic)
      .flatMap(atOldUrls)
      .map(({ file, from }) => [file, from.file]),
  );
  return statics.filter(({ file, from }) => {
    const twin = bundled.get(file);
    if (twin && !readFileSync(twin).equals(readFileSync(from.file)))
      report(from, `the file was not copied, since ${twin} has the same URL`, "keep the one that you want");
    return !twin;
  });
}

export function reportLeftOut(files: readonly SourceFile[], why: string, report: Report): void {
  for (const { absolute } of files)
    report({ file: absolute, line: 1 }, `the file was not copied, since ${why}`, "copy it if you need it");
}

/** Names each folder of templates, styles or data that the site has. */
export function reportDesign(source: string, folders: readonly string[], report: Report): void {
  for (const name of folders.filter((folder) => existsSync(join(source, folder)))) {
    report(
      { file: join(source, name), line: 1 },
      "this folder is part of the old design, and was not converted",
      "see docs/themes.md; copy to public/ any file of it that posts link to",
    );
  }
}
