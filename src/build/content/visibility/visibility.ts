// The one place that decides what is public. Pages, feeds, search, the manifest and the preview are all made
// from what it lets through. What it does not understand stays out, and is named.
import { readFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import { decodeText } from "../../../common/decode.ts";
import { folderOfPath, pathOfFile } from "../../../common/paths.ts";
import type { Config } from "../../../config/schema.ts";
import { bundleOf, type Document, fileOf, MAX_DOCUMENT_BYTES } from "../document.ts";
import type { SourceFile } from "../scan.ts";
import { doubter, inClosedFolder, unfitToCopy } from "./assets.ts";
import { type Candidate, excludeDocuments, foldersAbove } from "./documents.ts";
import { type Exclusion, isUnfinished, listIt } from "./exclusion.ts";
import { isAskedForByName } from "./names.ts";
import { referenceFinder } from "./references.ts";

/** A file that is published as it is. */
export type Asset = {
  /** Relative to the blog's folder. */
  file: string;
  absolute: string;
  path: string;
  /** Why it stays out after all, unless something published refers to it. See `unusedAssets`. */
  unlessUsed?: Exclusion;
};

/** `isText` for a post or page, in whatever format. */
export type Excluded = { file: string; exclusion: Exclusion; isText: boolean; document?: Document };

export type VisibilitySettings = Pick<Config, "language" | "url" | "publishFiles">;

/** A blog's files. `others` and `publicFiles` are those that would be copied. */
export type Files = {
  markdown: readonly (Candidate & { absolute: string })[];
  others: readonly SourceFile[];
  publicFiles: readonly SourceFile[];
  /** Hidden files and folders, and editors' working files. */
  skipped: readonly { file: string; absolute: string }[];
};

/** With `drafts`, what is only unfinished is in `documents` and `assets`, and in `excluded` as well. */
export type Visible = { documents: Document[]; assets: Asset[]; excluded: Excluded[] };

const SKIPPED: Exclusion = {
  kind: "ignored",
  reason: "it is hidden, or an editor's working file",
  fix: "to publish it, rename it",
};

/** A file in a post's folder follows that post. Any other keeps its place. */
function pathOfAsset(name: string, bundles: ReadonlyMap<string, Document>): string {
  const folder = foldersAbove(name).find((one) => bundles.has(one));
  const owner = bundles.get(folder ?? "");
  if (!folder || !owner) return pathOfFile(name);
  return folderOfPath(owner.path) + pathOfFile(name.slice(folder.length + 1)).slice(1);
}

/** Nothing for a file that is too large to be a text, or for the dead link that is Emacs's lock. */
export function textOfFile(absolute: string): string {
  const stats = statSync(absolute, { throwIfNoEntry: false });
  return stats?.isFile() && stats.size <= MAX_DOCUMENT_BYTES ? decodeText(readFileSync(absolute)).text : "";
}

/** Puts in doubt each asset that an unpublished text refers to. */
function markReferred(
  assets: Asset[],
  texts: readonly { file: string; absolute: string }[],
  isBundled: (asset: Asset) => boolean,
  siteUrl: string,
): void {
  if (texts.length === 0) return;
  const find = referenceFinder(assets, siteUrl);
  for (const { file, absolute } of texts) {
    for (const { target, exact } of find(textOfFile(absolute), posix.dirname(file))) {
      // Many posts have a cover.png, and a draft's may not be there yet.
      if ((!exact && isBundled(target)) || isAskedForByName(target.path.slice(1))) continue;
      target.unlessUsed ??= {
        kind: "unused",
        reason: `only ${file} refers to it, and that is not published`,
        fix: `to publish it now, ${listIt(target.file)}`,
      };
    }
  }
}

export function isListedIn(publishFiles: readonly string[], file: string): boolean {
  return publishFiles.some((listed) => file === listed || file.startsWith(`${listed}/`));
}

export function decideVisibility(
  files: Files,
  { language, url, publishFiles }: VisibilitySettings,
  { drafts, now }: { drafts: boolean; now: number },
): Visible {
  const visible: Visible = { documents: [], assets: [], excluded: [] };
  const unpublished: { file: string; absolute: string }[] = [];
  const isListed = (file: string): boolean => isListedIn(publishFiles, file);

  /** Notes an exclusion, and says whether the file is in this build. */
  function admits(found: Omit<Excluded, "exclusion">, absolute: string, exclusion?: Exclusion): boolean {
    if (!exclusion) return true;
    visible.excluded.push({ ...found, exclusion });
    const isShown = drafts && isUnfinished(exclusion);
    if (found.isText && !isShown) unpublished.push({ file: found.file, absolute });
    return isShown;
  }

  const { exclusions, closed } = excludeDocuments(files.markdown, now);
  const bundles = new Map<string, Document>();
  for (const candidate of files.markdown) {
    const { fileName, absolute, document } = candidate;
    const exclusion = exclusions.get(candidate);
    if (!admits({ file: fileOf(fileName.source), isText: true, document }, absolute, exclusion) || !document)
      continue;
    // A preview marks it as a draft, whatever made it one.
    if (exclusion && exclusion.kind !== "scheduled") document.meta = { ...document.meta, draft: true };
    visible.documents.push(document);
    const bundle = bundleOf(fileName);
    // The original owns the files that its translations share.
    if (bundle && (!bundles.has(bundle) || document.lang === language)) bundles.set(bundle, document);
  }

  const texts = files.markdown.map((one) => ({ name: one.fileName.source, exclusion: exclusions.get(one) }));
  for (const [folder, found] of [
    ["content", files.others],
    ["public", files.publicFiles],
  ] as const) {
    for (const { name, absolute } of found) {
      const file = `${folder}/${name}`;
      const unfit = isListed(file) ? undefined : unfitToCopy(file, absolute);
      const closure = folder === "content" ? inClosedFolder(name, closed) : undefined;
      const isText =
        folder === "content" && (unfit?.kind === "format" || /\.(mdx?|markdown|org)\W/i.test(name));
      if (isText && unfit) texts.push({ name, exclusion: unfit });
      if (!admits({ file, isText }, absolute, drafts ? (unfit ?? closure) : (closure ?? unfit))) continue;
      visible.assets.push({
        file,
        absolute,
        path: folder === "content" ? pathOfAsset(name, bundles) : pathOfFile(name),
      });
    }
  }
  for (const { file, absolute } of files.skipped) {
    admits({ file, isText: /\.(mdx?|markdown|org)[~#]?$/i.test(file) }, absolute, SKIPPED);
  }
  if (drafts) return visible;

  const nameOf = ({ file }: Asset): string | undefined => /^content\/(.*)/s.exec(file)?.[1];
  const doubtOf = doubter(texts, closed, new Set(bundles.keys()));
  for (const asset of visible.assets) asset.unlessUsed = doubtOf(nameOf(asset) ?? "");
  const isBundled = (asset: Asset): boolean =>
    foldersAbove(nameOf(asset) ?? "").some((one) => bundles.has(one));
  markReferred(visible.assets, unpublished, isBundled, url);
  for (const asset of visible.assets) if (isListed(asset.file)) asset.unlessUsed = undefined;
  return visible;
}

/** Something that readers get, and the folder from which its relative paths start. */
export type PublicText = { text: string; folder: string };

const READ_BY_BROWSERS = /\.(html?|css|[cm]?js|json|svg|xml|webmanifest)$/i;

/**
 * The assets in doubt that nothing published refers to. Only a finished site can tell, since a theme may use
 * a picture too. `linked` are the site paths that documents link to; `texts` is read only as far as needed.
 */
export function unusedAssets(
  assets: readonly Asset[],
  linked: Iterable<string>,
  texts: Iterable<PublicText>,
  siteUrl: string,
): Asset[] {
  const unused = new Set(assets.filter(({ unlessUsed }) => unlessUsed));
  if (unused.size === 0) return [];
  const paths = new Set(linked);
  for (const asset of unused) {
    if (paths.has(asset.path) || paths.has(asset.path.replace(/index\.html$/, ""))) unused.delete(asset);
  }

  // A set's loop also visits what is added meanwhile: a page that is used may use a picture.
  const used = new Set(assets.filter((asset) => !unused.has(asset)));
  function* allTexts(): Generator<PublicText> {
    yield* texts;
    for (const { file, absolute } of used) {
      if (READ_BY_BROWSERS.test(file)) yield { text: textOfFile(absolute), folder: posix.dirname(file) };
    }
  }
  const find = referenceFinder(assets, siteUrl, unused);
  for (const { text, folder } of unused.size > 0 ? allTexts() : []) {
    for (const { target } of find(text, folder)) if (unused.delete(target)) used.add(target);
    if (unused.size === 0) break;
  }
  return [...unused];
}
