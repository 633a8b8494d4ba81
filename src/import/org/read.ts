import { statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { dateInPath } from "../../build/content/dates.ts";
import { messageOf, UserError } from "../../common/errors.ts";
import { decodePath, isExternal, pathOfFile, termSlug } from "../../common/paths.ts";
import { pathOnSite } from "../feed/old-site.ts";
import { fileNamer } from "../file-names.ts";
import type { ImportedDocument, ImportedFile, ImportedSite, Reader, Report } from "../model.ts";
import { zoneOfDates } from "../site/zone.ts";
import { readPost } from "../source-text.ts";
import { convertPost } from "./post.ts";
import { isUnder, type OrgSite, readSite } from "./site.ts";

const pageName = (file: string): string =>
  basename(file)
    .replace(/\.org$/i, ".html")
    .normalize("NFC");

function redirectsOf(site: OrgSite, documents: ImportedDocument[]): ImportedSite["redirects"] {
  const tags = new Set(documents.flatMap(({ front }) => (front.draft ? [] : (front.tags ?? []))));
  const redirects: ImportedSite["redirects"] = [
    [`/${site.setting("rss-file") ?? "rss.xml"}`, "/rss.xml"],
    [`/${site.setting("archive-file") ?? "archive.html"}`, "/archive/"],
  ];
  if (tags.size > 0) redirects.push([`/${site.setting("tags-file") ?? "tags.html"}`, "/tags/"]);
  const names = new Set(site.files.map((file) => basename(file)));
  for (const tag of tags) {
    redirects.push([pathOfFile(`tag-${tag.toLowerCase()}.html`), pathOfFile(`tags/${termSlug(tag)}/`)]);
    const feed = `tag-${tag.toLowerCase()}-rss.xml`;
    if (names.has(feed)) redirects.push([pathOfFile(feed), pathOfFile(`tags/${termSlug(tag)}/rss.xml`)]);
  }
  return redirects;
}

/** Adds to the files that posts link to those that were served, and reports the rest. */
function withServedFiles(
  linked: Map<string, string>,
  site: OrgSite,
  source: string,
  made: Set<string>,
  report: Report,
): ImportedFile[] {
  const taken = new Set([...linked.values(), ...site.posts, ...site.drafts]);
  const served = site.published ?? source;
  const files = new Map(linked);
  for (const file of site.files) {
    const name = relative(isUnder(served, file) ? served : source, file).replaceAll(sep, "/");
    if (
      taken.has(file) ||
      files.has(name) ||
      made.has(pathOfFile(name.normalize("NFC"))) ||
      /\.elc?$/.test(name)
    )
      continue;
    const wasServed =
      name.startsWith("static/") ||
      (site.published && isUnder(served, file) && !/\.org$|(^|\/)drafts\//i.test(name));
    if (wasServed) files.set(name, file);
    else
      report(
        { file, line: 1 },
        "no post links to this file, so it was left out",
        "copy it to public/ if the site served it",
      );
  }
  return [...files].map(([name, file]) => ({
    from: { file, line: 1 },
    file: `public/${name}`,
    source: { copyOf: file },
  }));
}

export const read: Reader = async (options) => {
  const { source, report } = options;
  if (!statSync(source).isDirectory())
    throw new UserError(`${source} is not a folder`, "name the folder that has posts/ in it");
  const site = readSite(options);
  const home = URL.parse(`${site.settings.url?.replace(/\/$/, "")}/`) ?? undefined;
  if (!home) {
    throw new UserError(
      "the old blog's address is unknown, and its feed named each post by it",
      "give it, as in --url https://blog.example",
    );
  }
  const pathOf = (file: string): string =>
    pathOnSite(site.entryOf(pageName(file))?.link, home) ?? pathOfFile(pageName(file));
  const sources = [...site.posts, ...site.drafts];
  const pages = new Map(sources.map((file) => [pageName(file), pathOf(file)]));
  const timeZone =
    options.timezone ?? zoneOfDates(sources.map((file) => site.entryOf(pageName(file))?.published));
  const present = new Map(site.files.map((file) => [file.normalize("NFC"), file]));
  const drafts = new Set(site.drafts);
  const linked = new Map<string, string>();
  const nameFile = fileNamer(timeZone);

  function documentOf(file: string, text: string): ImportedDocument {
    const path = pathOf(file);
    const isDraft = drafts.has(file);
    const tell = (line: number, cause: string, fix: string): void => report({ file, line }, cause, fix);
    const rewriteUrl = (url: string, at: { line: number }): string => {
      if (isExternal(url) || url.startsWith("#")) return url;
      const [, written = "", tail = ""] = /^([^?#]*)(.*)/s.exec(url) ?? [];
      const page = pages.get(pageName(decodePath(written)));
      if (page) return page + tail;
      const onSite = URL.parse(written, `https://old.invalid${path}`)?.pathname ?? written;
      const name = decodePath(onSite).slice(1).normalize("NFC");
      const places = [
        join(site.published ?? source, name),
        resolve(dirname(file), decodePath(written)),
        join(source, name),
      ];
      const found = places.map((place) => present.get(place.normalize("NFC"))).find(Boolean);
      if (found && !isDraft && !/\.html$/.test(name)) linked.set(name, found);
      if (!found && !/(\.html|\/|rss\.xml)$/.test(onSite))
        tell(at.line, `${decodePath(written)} is not in the old blog's folder`, `put it at public/${name}`);
      return onSite + tail;
    };
    const readIncluded = (name: string): string | undefined => {
      const found = present.get(resolve(dirname(file), name).normalize("NFC"));
      return found && readPost(found, report);
    };
    const { front, body } = convertPost(text, { timeZone, report: tell, rewriteUrl, readIncluded });
    const entry = site.entryOf(pageName(file));
    const published = Date.parse(entry?.published ?? "");
    // The feed knows the zone that Emacs was in.
    const date = (options.timezone ? undefined : published) || (front.date ?? dateInPath(path, timeZone));
    if (isDraft)
      tell(
        1,
        "this is a draft now; org-static-blog published drafts, unlisted",
        "remove `draft: true` if it was a page in use",
      );
    return {
      from: { file, line: 1 },
      file: nameFile("post", pageName(file).replace(/^\d{4}-\d\d-\d\d-|\.html$/g, ""), date),
      front: {
        ...front,
        date,
        path,
        feedId: entry?.id ?? entry?.link ?? new URL(`.${path}`, home).href,
        draft: isDraft || undefined,
      },
      body,
    };
  }

  const documents = sources.flatMap((file) => {
    const text = readPost(file, report);
    try {
      return text === undefined ? [] : documentOf(file, text);
    } catch (error) {
      report(
        { file, line: 1 },
        `the file could not be read as Org, and was left out: ${messageOf(error)}`,
        "simplify it, and import again",
      );
      return [];
    }
  });
  const redirects = redirectsOf(site, documents);
  const made = new Set(["/index.html", ...pages.values(), ...redirects.map(([from]) => from)]);
  return {
    settings: { ...site.settings, timezone: timeZone },
    documents,
    files: withServedFiles(linked, site, source, made, report),
    redirects,
  };
};
