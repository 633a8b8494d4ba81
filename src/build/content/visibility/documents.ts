// Which markdown files are published.
import { posix } from "node:path";
import { bundleOf, type Document, type FileName, fileOf, withoutEnding } from "../document.ts";
import type { Exclusion } from "./exclusion.ts";
import { copyOfAnother, excludedByName, isNamedAsCopy, originalsOf } from "./names.ts";

/** A markdown file as it was read. `mark` is what its own text says. There is no document after an error. */
export type Candidate = { fileName: FileName; document?: Document; mark?: Exclusion };

/** Folders under `content/` that belong to something unpublished. */
export type ClosedFolders = {
  /** Those of an `index.md`: nothing in them is published. */
  whole: Map<string, Exclusion>;
  /** Those that only seem to belong to it, by their names. */
  likely: Map<string, Exclusion>;
};

const COPY_FIX = "merge it into the original and delete it; if it is a post of its own, rename it";

const UNREADABLE: Exclusion = {
  kind: "doubt",
  reason: "it cannot be read",
  fix: "correct the error",
  isUnread: true,
};

/** Innermost first, without `content/` itself. */
export function foldersAbove(name: string): string[] {
  const folder = posix.dirname(name);
  return folder === "." ? [] : [folder, ...foldersAbove(folder)];
}

export function firstAbove<Value>(name: string, byFolder: ReadonlyMap<string, Value>): Value | undefined {
  return byFolder.get(foldersAbove(name).find((folder) => byFolder.has(folder)) ?? "");
}

function isCopy({ fileName, document }: Candidate, bySource: ReadonlyMap<string, Candidate>): boolean {
  const shares = (other: Document | undefined, key: "id" | "title" | "date"): boolean =>
    document?.meta[key] !== undefined && document.meta[key] === other?.meta[key];
  return (
    isNamedAsCopy(fileName.source) ||
    originalsOf(fileName.source).some(({ name, isSure }) => {
      const original = bySource.get(name);
      const other = original?.document;
      // `hard-copy.md` beside `hard.md` is a post of its own, so the name must look like a tool's.
      const isToolsName = isSure && /[ (]/.test(fileName.source);
      const isTwin = shares(other, "id") || (shares(other, "title") && shares(other, "date"));
      const isAlike = shares(other, "title") || shares(other, "date") || document?.hash === other?.hash;
      return original && (isToolsName || isTwin || ((isSure || / \d/.test(fileName.source)) && isAlike));
    })
  );
}

/** When a document may be published. Hugo has a key for that beside the date. */
export function dueAt({ date, publishAt }: Document): number {
  return Math.max(...[date, publishAt].map((instant) => (instant ? Date.parse(instant) : -Infinity)));
}

function ownExclusion(candidate: Candidate, isCopied: boolean, now: number): Exclusion | undefined {
  const { fileName, document, mark } = candidate;
  if (isCopied) return copyOfAnother(COPY_FIX);
  const marked = excludedByName(fileName.source) ?? mark;
  if (marked || !document) return marked ?? UNREADABLE;
  if (dueAt(document) <= now) return undefined;
  const reason = `it is scheduled for ${new Date(dueAt(document)).toISOString()}`;
  return { kind: "scheduled", reason, fix: "build again after that, or correct its date" };
}

function inFolderOf({ fileName }: Candidate, { kind }: Exclusion): Exclusion {
  return {
    // The server treats the whole folder as it treats the folder's post.
    kind: kind === "scheduled" || kind === "doubt" ? kind : "inside",
    reason: `it is in the folder of ${fileOf(fileName.source)}, which is not published`,
    fix: "publish that, or move this file",
    isInherited: true,
  };
}

function closedFolders(
  candidates: readonly Candidate[],
  own: ReadonlyMap<Candidate, Exclusion>,
): ClosedFolders {
  const closed: ClosedFolders = { whole: new Map(), likely: new Map() };
  const texts = candidates.filter((one) => own.get(one)?.kind !== "copy");
  for (const [folder, indexes] of Map.groupBy(texts, ({ fileName }) => bundleOf(fileName))) {
    const original = indexes.find(({ fileName }) => !fileName.language);
    const holder = original ?? indexes.find((one) => !own.has(one)) ?? indexes[0];
    const exclusion = holder && own.get(holder);
    // A translation goes ahead of its original only if it says so.
    const goesAhead = indexes.some((one) => !own.has(one) && one.document?.meta.draft === false);
    if (folder && holder && exclusion && !goesAhead) closed.whole.set(folder, inFolderOf(holder, exclusion));
  }
  for (const one of texts) {
    const exclusion = own.get(one);
    const { dir, name } = posix.parse(one.fileName.source);
    if (!exclusion || one.fileName.language) continue;
    const stem = withoutEnding(one.fileName.source);
    const isFolderNote = [posix.basename(dir).toLowerCase(), "readme", "post"].includes(name.toLowerCase());
    // Hugo and Zola make a draft of a section in this file.
    if (name === "_index" && one.mark && dir) closed.whole.set(dir, inFolderOf(one, one.mark));
    for (const folder of [stem, `${stem}.assets`, `${stem}_files`, ...(isFolderNote ? [dir] : [])]) {
      if (!["", "posts", "notes"].includes(folder)) closed.likely.set(folder, inFolderOf(one, exclusion));
    }
  }
  return closed;
}

/** A date of its own shows a post that merely lies near a draft. */
function isDated({ fileName, document }: Candidate): boolean {
  return document?.meta.date !== undefined || /^\d{4}-\d/.test(posix.basename(fileName.source));
}

export function excludeDocuments(
  candidates: readonly Candidate[],
  now: number,
): { exclusions: Map<Candidate, Exclusion>; closed: ClosedFolders } {
  const bySource = new Map(candidates.map((one) => [one.fileName.source, one]));
  const exclusions = new Map<Candidate, Exclusion>();
  for (const one of candidates) {
    const exclusion = ownExclusion(one, isCopy(one, bySource), now);
    if (exclusion) exclusions.set(one, exclusion);
  }
  const closed = closedFolders(candidates, exclusions);
  for (const one of candidates) {
    const { source } = one.fileName;
    const inherited =
      firstAbove(source, closed.whole) ?? (isDated(one) ? undefined : firstAbove(source, closed.likely));
    if (inherited && !exclusions.has(one)) exclusions.set(one, inherited);
  }
  return { exclusions, closed };
}
