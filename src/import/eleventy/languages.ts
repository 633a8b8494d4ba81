import { posix } from "node:path";
import { isLanguage } from "../../words/language.ts";
import type { Page } from "../liquid/page.ts";

/**
 * Files of one name in `en/` and `fr/` are translations. A folder counts as a language if its pages say so, or
 * if it has such a twin: `it/` and `cs/` may be subjects.
 */
export function markLanguageFolders(pages: readonly Page[], input: string): void {
  const inFolders = pages.flatMap((page) => {
    const [folder = "", ...rest] = posix.relative(input, page.name).split("/");
    return rest.length > 0 && isLanguage(folder)
      ? { page, folder, name: rest.join("/").replace(/\.\w+$/, "") }
      : [];
  });
  const byName = Map.groupBy(inFolders, ({ name }) => name);
  const languages = new Set(
    inFolders
      .filter(
        ({ page, folder, name }) =>
          page.front.lang === folder || byName.get(name)?.some((twin) => twin.folder !== folder),
      )
      .map(({ folder }) => folder),
  );
  for (const { page, folder, name } of inFolders.filter((one) => languages.has(one.folder))) {
    page.front.lang ??= folder;
    page.group ??= name;
  }
  // The site's own language may have no folder.
  const groups = new Set(pages.map(({ group }) => group));
  for (const page of pages) {
    const name = posix.relative(input, page.name).replace(/\.\w+$/, "");
    if (groups.has(name)) page.group ??= name;
  }
}
