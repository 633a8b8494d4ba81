import { resolve } from "node:path";
import { scanFolder } from "../../build/content/scan.ts";
import type { ImportedDocument, ImportedFile, ImportedSettings, Reader, Report } from "../model.ts";
import { listOf, tableOf, textOf } from "../site/fields.ts";
import { copyTo, reportDesign, resourceFiles, staticFiles, withoutDoubles } from "../site/tree/files.ts";
import { listRedirects } from "../site/tree/lists.ts";
import { openShortcodes } from "../site/tree/own-shortcodes.ts";
import { documentsOf, isPublic, placePages, usesMath } from "../site/tree/pages.ts";
import { dateIn, zoneOfDates } from "../site/zone.ts";
import { bodyConverter } from "./body.ts";
import { type HugoConfig, isOn, readConfig, valueAt } from "./config.ts";
import { readContentFiles } from "./content.ts";
import { listsOf } from "./lists.ts";
import { type HugoPage, readPages } from "./pages.ts";

/** The old rule for posts, if ours can say it, so that new posts get URLs like the old ones. */
function permalinkOf({ main }: HugoConfig, pages: readonly HugoPage[]): string | undefined {
  const section = pages.find(({ kind }) => kind === "post")?.hugo.sections[0];
  if (!section) return undefined;
  const stated = ["page.", ""].map((kind) => textOf(valueAt(main.settings, `permalinks.${kind}${section}`)));
  const pattern = (stated.find(Boolean) ?? `/${section}/:slug/`)
    .replace(/:(title|filename|contentbasename|slugor\w+)/, ":slug")
    .replace(/:section\b/, section);
  const isOurs = pattern.includes(":slug") && !/:(?!(slug|year|month|day)\b)/.test(pattern);
  return isOurs ? main.prefix + pattern.replace(/^\/?/, "/") : undefined;
}

function settingsOf(config: HugoConfig, pages: readonly HugoPage[]): ImportedSettings {
  const { settings, tag, timeZone } = config.main;
  const at = (path: string): unknown => valueAt(settings, path);
  const [name] = listOf(at("params.author") ?? settings.author);
  const typographer = at("markup.goldmark.extensions.typographer");
  return {
    title: textOf(settings.title),
    description: textOf(at("params.description")),
    url: config.url,
    language: tag,
    timezone: timeZone,
    author: name ? { name } : undefined,
    permalink: permalinkOf(config, pages),
    postsPerPage: Number(at("pagination.pagersize") ?? settings.paginate) || undefined,
    markdown: {
      smartPunctuation: typographer !== false && !isOn(tableOf(typographer).disable),
      hardWraps: isOn(at("markup.goldmark.renderer.hardwraps")) || undefined,
      dollarMath:
        isOn(at("markup.goldmark.extensions.passthrough.enable")) || usesMath(settings.params, pages),
    },
  };
}

/** Hugo publishes an asset only when something asks for it. */
function namedAssets(folder: string, documents: readonly ImportedDocument[], report: Report): ImportedFile[] {
  const assets = scanFolder(folder, { hidden: false });
  const shown = documents.filter(isPublic);
  const named = assets.filter(({ name }) => {
    // Hugo finds `img/a.png` here from any page; we need the slash.
    const bare = new RegExp(`(?<=\\]\\(|src=")${RegExp.escape(name)}(?=[\\s")])`, "g");
    const users = shown.filter(({ body, front }) => body.includes(name) || front.image?.endsWith(name));
    for (const document of users) {
      if (document.file.endsWith("/index.md") && !name.includes("/")) continue;
      document.body = document.body.replace(bare, "/$&");
      if (document.front.image === name) document.front.image = `/${name}`;
    }
    return users.length > 0;
  });
  if (named.length < assets.length) {
    const cause = `of these ${assets.length} files, only the ${named.length} that public posts name were copied`;
    report({ file: folder, line: 1 }, cause, "copy to public/ any other that you need; Sass is not compiled");
  }
  return named.map((file) => copyTo(`public/${file.name}`, file));
}

/** Hugo publishes a theme's static files too, but most are of the old design. The site's own come first. */
function namedInThemes(
  themes: readonly string[],
  statics: readonly ImportedFile[],
  documents: readonly ImportedDocument[],
): ImportedFile[] {
  const taken = new Set(statics.map(({ file }) => file));
  const shown = documents
    .filter(isPublic)
    .map(({ body, front }) => `${body} ${front.image ?? ""}`)
    .join("\n");
  return themes
    .flatMap((theme) => staticFiles(resolve(theme, "static")))
    .filter(
      ({ file }) => !taken.has(file) && taken.add(file) && shown.includes(file.slice("public/".length)),
    );
}

export const read: Reader = async (options) => {
  const { source, report } = options;
  const config = readConfig(options);
  const { settings, tag } = config.main;
  const content = readContentFiles(config, options);
  if (!options.timezone && !settings.timezone) {
    const zone = zoneOfDates(content.pages.map(({ fields }) => dateIn(fields)));
    for (const language of config.languages) if (!language.settings.timezone) language.timeZone = zone;
  }
  const pages = placePages(readPages(content.pages, config, report), tag);
  const folders = (key: string, usual: string): string[] =>
    listOf(settings[key] ?? usual).map((folder) => resolve(source, folder));
  const statics = withoutDoubles(folders("staticdir", "static").flatMap(staticFiles), pages, report);
  const themes = listOf(settings.theme).map((name) =>
    resolve(source, textOf(settings.themesdir) ?? "themes", name),
  );
  const assets = folders("assetdir", "assets");
  const shortcodes = openShortcodes(pages, [...statics, ...assets.flatMap(staticFiles)], options);
  const documents = documentsOf(pages, bodyConverter(pages, config, shortcodes, report));

  reportDesign(source, ["layouts", "themes", "data", "i18n", "archetypes"], report);
  if (settings.module)
    report(
      config.at,
      "modules and their mounts were not followed",
      "copy their content into the site, and import again",
    );
  if (Array.isArray(settings.permalinks))
    report(config.at, "a list of permalinks is not understood, so URLs may differ", "write them by section");
  if (!config.url) {
    const cause = "baseURL is no whole address, so feed readers may show old posts again";
    report(config.at, cause, "import into a new folder with --url");
  }

  const lists = config.languages.flatMap((language) => listsOf(language, pages));
  const toHome: [string, string][] = config.languages.length > 1 ? [[`/${config.main.key}/`, "/"]] : [];
  return {
    settings: settingsOf(config, pages),
    components: [...shortcodes.names],
    documents,
    files: [
      ...assets.flatMap((folder) => namedAssets(folder, documents, report)),
      ...statics,
      ...namedInThemes(themes, statics, documents),
      ...content.loose,
      ...resourceFiles(pages, tag, report),
    ],
    redirects: [...listRedirects(lists, pages, tag, report), ...toHome],
  };
};
