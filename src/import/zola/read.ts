import { join } from "node:path";
import type { ImportedSettings, Reader } from "../model.ts";
import { tableOf, textOf } from "../site/fields.ts";
import { reportDesign, resourceFiles, staticFiles, withoutDoubles } from "../site/tree/files.ts";
import { listRedirects } from "../site/tree/lists.ts";
import { openShortcodes } from "../site/tree/own-shortcodes.ts";
import { documentsOf, foldersAbove, nameOf, placePages, usesMath } from "../site/tree/pages.ts";
import { bodyConverter } from "./body.ts";
import { readConfig, type ZolaConfig } from "./config.ts";
import { listsOf } from "./lists.ts";
import { readPages, type ZolaPage } from "./pages.ts";

function settingsOf({ main, url, timeZone }: ZolaConfig, pages: readonly ZolaPage[]): ImportedSettings {
  const { title, description, author, extra, markdown } = main.settings;
  const name = textOf(author) ?? textOf(tableOf(extra).author);
  const posts = pages.filter(({ kind }) => kind === "post");
  const [section] = [...Map.groupBy(posts, ({ stem }) => foldersAbove(nameOf(stem)).at(-2))]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([folder]) => folder);
  return {
    title: textOf(title),
    description: textOf(description),
    url: /^https?:/.test(url) ? `${url}/` : undefined,
    language: main.tag,
    timezone: timeZone,
    author: name ? { name } : undefined,
    permalink: section && `/${section}/:slug/`,
    markdown: {
      smartPunctuation: tableOf(markdown).smart_punctuation === true,
      dollarMath: usesMath(extra, pages),
    },
  };
}

export const read: Reader = async (options) => {
  const { source, report } = options;
  const config = readConfig(options);
  const { tag } = config.main;
  const content = readPages(config, options);
  const pages = placePages(content.pages, tag);
  const lists = config.languages.flatMap((language) => listsOf(language, pages, config, report));
  reportDesign(source, ["templates", "themes", "sass"], report);
  const statics = withoutDoubles(staticFiles(join(source, "static")), pages, report);
  const shortcodes = openShortcodes(pages, statics, options);
  const documents = documentsOf(pages, bodyConverter(pages, config, shortcodes, report));
  return {
    settings: settingsOf({ ...config, timeZone: content.timeZone }, pages),
    components: [...shortcodes.names],
    documents,
    files: [...statics, ...content.loose, ...resourceFiles(pages, tag, report)],
    redirects: listRedirects(lists, pages, tag, report),
  };
};
