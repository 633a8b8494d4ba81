import { posix } from "node:path";
import { type Diagnostic, FILE_START, reporterFor } from "../../common/diagnostic.ts";
import { homeOf, isLanguage } from "../../words/language.ts";
import { type Document, type FileName, fileOf, withoutEnding } from "./document.ts";

/** `tea.fr.md` is French only beside another `tea`, since `intro.ml.md` may well be about OCaml. */
export function fileNamer(sources: readonly string[]): (source: string) => FileName {
  const split = (source: string): [stem: string, suffix?: string] => {
    const [, stem, suffix] = /^(.+)\.([a-z]{2,3}(?:-\w+)*)$/i.exec(withoutEnding(source)) ?? [];
    return stem && suffix && isLanguage(suffix) ? [stem, suffix] : [withoutEnding(source)];
  };
  const byStem = Map.groupBy(sources, (source) => split(source)[0]);
  return (source) => {
    const [stem, suffix] = split(source);
    const isTranslation = suffix && (posix.basename(stem) === "index" || byStem.get(stem)?.length !== 1);
    return isTranslation
      ? { source, stem, language: Intl.getCanonicalLocales(suffix)[0] }
      : { source, stem: withoutEnding(source) };
  };
}

/**
 * Puts translations in one group: those that share a file's stem, those whose URLs differ only by language,
 * and those that say `translationOf`. Drafts count, so that publishing one moves no other's URL.
 */
export function linkTranslations(
  documents: readonly Document[],
  siteLanguage: string,
  diagnostics: Diagnostic[],
): Document[] {
  const merged = new Map<string, string>();
  const groupOf = (group: string): string =>
    merged.has(group) ? groupOf(merged.get(group) as string) : group;
  const join = (a: Document, b: Document): void => {
    if (groupOf(a.group) !== groupOf(b.group)) merged.set(groupOf(a.group), groupOf(b.group));
  };

  const movedPaths = new Map<Document, string>();
  const byPath = Map.groupBy(documents, ({ path, lang }) => {
    const home = homeOf(lang, siteLanguage);
    return path.startsWith(home) ? path.slice(home.length - 1) : path;
  });
  for (const [path, twins] of byPath) {
    for (const document of twins) {
      const other = twins.find(({ lang }) => lang !== document.lang);
      if (!other) continue;
      join(document, other);
      if (!document.meta.path) movedPaths.set(document, homeOf(document.lang, siteLanguage) + path.slice(1));
    }
  }

  const byName = new Map(
    documents.flatMap((document) => [
      [document.source, document],
      [document.key, document],
    ]),
  );
  for (const document of documents) {
    const name = document.meta.translationOf;
    if (!name) continue;
    const original = byName.get(posix.join(posix.dirname(document.source), name)) ?? byName.get(name);
    if (original) join(document, original);
    else {
      reporterFor(fileOf(document.source), diagnostics).warning(
        document.positions.translationOf ?? FILE_START,
        `"${name}" is no post or page`,
        "give the original's id, or its file's path from this one",
      );
    }
  }
  return documents.map((document) => ({
    ...document,
    group: groupOf(document.group),
    path: movedPaths.get(document) ?? document.path,
  }));
}
