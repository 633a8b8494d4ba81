// Leads a page's links to the new places of pages and files, and notes which files it needs.
import { posix } from "node:path";
import type { SourceFile } from "../../build/content/scan.ts";
import { decodePath, isExternal, pagePath, pathOfFile } from "../../common/paths.ts";
import { mapLinks, relink } from "../liquid/links.ts";
import { isPublic } from "../site/tree/pages.ts";
import type { BodyTools, Page, Site, Target } from "./site.ts";

export type Catalog = {
  pages: ReadonlyMap<string, Page>;
  /** All but the texts, by name. */
  assets: ReadonlyMap<string, SourceFile>;
  /** The same by names in lower case, since the old site may have been built on a disk that ignores case. */
  inAnyCase: ReadonlyMap<string, SourceFile>;
  /** What goes to `public/`, by its name there. */
  served: Map<string, SourceFile>;
};

export type Linker = Pick<BodyTools, "addressOf" | "link"> & {
  /** Addresses in `kept` stay as they are. */
  relink(prose: string, kept: ReadonlyMap<string, unknown>): string;
  /** What goes beside the page, by its name there. */
  bundle: Map<string, SourceFile>;
};

/** Old parsers took a space in an address, and ours ends the address there. */
const SPACED = /(?<=\]\()(?:<([^<>\n]+)>|([^\s()<>"'][^()<>"'\n]*\.\w{2,4})(?=\)| ["']))/g;

const withoutScheme = (url: string): string => url.replace(/^(https?:)?\/\/(www\.)?/, "");

const encoded = (name: string): string =>
  pathOfFile(name).replace(/[()']/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);

/** `own` are the files of the page's asset folder, named from there. */
export function openLinker(page: Page, own: readonly SourceFile[], site: Site, catalog: Catalog): Linker {
  const bundle = new Map(own.map((file) => [file.name, file]));
  const names = new Map(own.map(({ absolute, name }) => [absolute, name]));

  function besidePage(file: SourceFile): string {
    let name = names.get(file.absolute);
    if (name === undefined) {
      const { base, name: stem, ext } = posix.parse(file.name);
      name = base;
      for (let number = 2; bundle.has(name); number++) name = `${stem}-${number}${ext}`;
      bundle.set(name, file);
      names.set(file.absolute, name);
    }
    return `.${encoded(name)}`;
  }

  function addressOf(target: Target): string | undefined {
    if ("path" in target) return target.path;
    const { name, servedAt } = target;
    const linked = catalog.pages.get(name);
    if (linked) return pagePath(linked.url);
    const file = catalog.assets.get(name) ?? catalog.inAnyCase.get(name.toLowerCase());
    if (!file) return undefined;
    // What only a draft uses must wait with it.
    const path = site.servedAt?.(file.name) ?? (isPublic(page) ? servedAt : undefined);
    if (path === undefined || (catalog.served.get(path) ?? file) !== file) return besidePage(file);
    catalog.served.set(path, file);
    return encoded(path);
  }

  function link(href: string): string {
    const [, path = "", rest = ""] = /^([^?#]*)(.*)$/s.exec(href) ?? [];
    const { origin, base } = site.address;
    // A file that the page names by its whole address must come along too.
    const [top, bare] = [withoutScheme(origin + base), withoutScheme(path)];
    const inSite = origin && isExternal(path) && bare.startsWith(`${top}/`) && bare.slice(top.length);
    const files = inSite
      ? site.targets(decodePath(inSite), page).filter((target) => "servedAt" in target)
      : [];
    const local = files.values().map(addressOf).find(Boolean);
    if (!path || isExternal(href)) return local ? local + rest : href;
    const written = decodePath(path)
      .normalize("NFC")
      .replace(/\\([()_ ])/g, "$1")
      .replaceAll("\\", "/");
    const beside = written.startsWith("/") ? [] : [{ name: posix.join(posix.dirname(page.name), written) }];
    const found = [...site.targets(written, page), ...beside].values().map(addressOf).find(Boolean);
    if (found) return found + rest;
    if (/^[{|]/.test(written)) return href;
    return relink(href, {
      address: site.address,
      name: page.name,
      url: encoded(decodePath(page.url).slice(1)),
      linkTo: () => undefined,
    });
  }

  const closeSpaces = (prose: string): string =>
    prose
      .replace(/\]\([ \t]*\n[ \t]*(?=\S)/g, "](")
      .replace(SPACED, (_, inBrackets?: string, bare?: string) =>
        (inBrackets ?? bare ?? "").replace(/[ ()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`),
      );
  return {
    bundle,
    addressOf,
    link,
    relink: (prose, kept) => mapLinks(closeSpaces(prose), (href) => (kept.has(href) ? href : link(href))),
  };
}
