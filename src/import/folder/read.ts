// The one reader of Astro, Hexo, Pelican and Obsidian. A `Site` holds all that differs between them.
import { posix } from "node:path";
import { isExternal, pagePath } from "../../common/paths.ts";
import { linesIn } from "../../common/text.ts";
import { componentCall, directiveName } from "../component-call.ts";
import { fileNamer } from "../file-names.ts";
import { linkTranslations } from "../liquid/documents.ts";
import { siteUrl } from "../liquid/links.ts";
import { usualPermalink } from "../liquid/page.ts";
import { isTooling, reportFiles } from "../liquid/site-files.ts";
import type { ImportedDocument, ImportedFile, ImportedSite, Report } from "../model.ts";
import { fence } from "../site/markup.ts";
import { copyTo, filesByFolder } from "../site/tree/files.ts";
import { isPublic } from "../site/tree/pages.ts";
import { type Catalog, openLinker } from "./links.ts";
import { readPage } from "./pages.ts";
import type { BodyTools, Page, Site } from "./site.ts";

/** Themes fill such a page with a list, or with data of their own. */
function hasText(page: Page, report: Report): boolean {
  if (page.kind === "post" || page.body.trim()) return true;
  const fix = "nothing, if Postrider's own pages will do";
  report({ file: page.absolute, line: 1 }, "it has no text, so the page was left out", fix);
  return false;
}

function catalogOf(site: Site, pages: readonly Page[]): Catalog {
  const assets = site.files.filter((file) => !site.isText(file) && !isTooling(file.name));
  return {
    pages: new Map(pages.map((page) => [page.name, page])),
    assets: new Map(assets.map((file) => [file.name, file])),
    inAnyCase: new Map(assets.map((file) => [file.name.toLowerCase(), file])),
    served: new Map(
      assets.flatMap((file) => {
        const path = site.servedAt?.(file.name);
        return path === undefined ? [] : [[path, file] as const];
      }),
    ),
  };
}

function reporterOf({ absolute: file, body, linesAbove }: Page, report: Report): BodyTools["report"] {
  return (written, cause, fix) =>
    report(
      { file, line: linesAbove + 1 + linesIn(body.slice(0, Math.max(0, body.indexOf(written)))) },
      cause,
      fix,
    );
}

/** A text nested too deeply for the stack must not stop the others. */
function convertOrKeep(page: Page, convert: ReturnType<Site["converter"]>, tools: BodyTools): string {
  try {
    return convert(page, tools);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    tools.report(
      "",
      "it is nested too deeply to convert, so it is a draft that shows its source",
      "convert it by hand",
    );
    page.front.draft = true;
    return fence(page.body, { title: "Not converted" });
  }
}

export function readFolder(site: Site, report: Report): ImportedSite {
  const { settings } = site;
  const pages = site.files
    .flatMap((file) => (site.isText(file) && readPage(file, site, report)) || [])
    .filter((page) => hasText(page, report));
  const catalog = catalogOf(site, pages);
  const assetFolders = new Set(pages.flatMap((page) => site.assetFolder?.(page) ?? []));
  const owned = filesByFolder([...catalog.assets.values()], assetFolders);
  const convert = site.converter(pages);
  const nameFile = fileNamer(settings.timezone);
  const components = new Set<string>();
  const callerFor =
    (reportText: BodyTools["report"]): BodyTools["call"] =>
    (call, written) => {
      const name = directiveName(call.name);
      // One that wraps text loses only its look, so its first use is enough to name.
      if (call.body === undefined)
        reportText(
          written,
          `what the old site's code made of "${name}" is not in the page`,
          "write that component in the config",
        );
      else if (!components.has(name))
        reportText(written, `"${name}" is a plain component now`, "give it its look in the config");
      components.add(name);
      return componentCall(call);
    };

  const files: ImportedFile[] = [];
  const documents = new Map<Page, ImportedDocument>();
  for (const page of pages) {
    const folder = site.assetFolder?.(page);
    const { bundle, ...links } = openLinker(page, (folder && owned.get(folder)) || [], site, catalog);
    const reportText = reporterOf(page, report);
    const made = new Map<string, Uint8Array>();
    const attach: BodyTools["attach"] = (ending, bytes) => {
      const name = `output/${made.size + 1}.${ending}`;
      made.set(name, bytes);
      return name;
    };
    // These are beside the new page, and were never part of the old site.
    const relink = (prose: string): string => links.relink(prose, made);
    const body = convertOrKeep(page, convert, {
      ...links,
      relink,
      attach,
      call: callerFor(reportText),
      report: reportText,
    });
    const { front, kind } = page;
    const image = front.image && !isExternal(front.image) ? links.link(front.image) : front.image;
    const path = pagePath(page.url);
    const isHome = kind === "page" && path === "/" && !front.draft;
    const stem = isHome ? "index" : nameFile(kind, page.slug, front.date).replace(/\.md$/, "");
    const file = `${stem}${bundle.size + made.size > 0 && !isHome ? "/index" : ""}${/\.mdx$/i.test(page.name) ? ".mdx" : ".md"}`;
    for (const [name, asset] of bundle)
      files.push(copyTo(posix.join("content", posix.dirname(file), name), asset));
    const from = { file: page.absolute, line: 1 };
    for (const [name, bytes] of made)
      files.push({ from, file: posix.join("content", posix.dirname(file), name), source: { data: bytes } });
    documents.set(page, {
      from,
      file,
      front: { ...front, image, path, lang: front.lang === settings.language ? undefined : front.lang },
      extra: page.fields.rest(),
      originalHtml: site.originalHtml?.(page),
      body,
    });
  }
  linkTranslations(documents);
  for (const [path, asset] of catalog.served) files.push(copyTo(`public/${path}`, asset));

  const taken = new Set(files.map(({ from }) => from.file));
  const unused = [...catalog.assets.values()].filter(
    ({ absolute, name }) => !taken.has(absolute) && site.isContent?.(name),
  );
  reportFiles(
    unused,
    "files that nothing links to were left out",
    "copy to public/ those that you need",
    report,
  );

  return {
    settings: { ...settings, url: siteUrl(site.address), permalink: usualPermalink(pages) },
    components: [...components],
    documents: [...documents.values()],
    files,
    redirects:
      site.redirects?.(
        pages.filter((page) => page.kind === "post" && isPublic(page) && !page.front.unlisted),
      ) ?? [],
  };
}
