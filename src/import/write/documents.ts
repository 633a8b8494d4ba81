import { COMMENTS_ENDING } from "../../build/content/archived-comments.ts";
import {
  type Document,
  type DocumentSettings,
  fileOf,
  MAX_DOCUMENT_BYTES,
  withoutEnding,
} from "../../build/content/document.ts";
import { readDocument } from "../../build/content/read-document.ts";
import { excludedByName } from "../../build/content/visibility/names.ts";
import { messageOf } from "../../common/errors.ts";
import { aliasPath, aliasProblem, decodePath, pagePath, pathProblem } from "../../common/paths.ts";
import type { ImportedDocument, Report } from "../model.ts";
import type { Disk } from "./disk.ts";
import { isPost, markdownFile } from "./markdown-file.ts";
import { THE_BUILD, type Urls } from "./urls.ts";

export type DocumentCounts = Record<
  "posts" | "pages" | "drafts" | "scheduled" | "comments" | "present",
  number
>;

type Tools = {
  disk: Disk;
  urls: Urls;
  report: Report;
  settings: DocumentSettings;
  existing: readonly Document[];
};

/** Makes a draft of what cannot have its URL, and takes away the aliases that it cannot have. */
function withFreeUrls(imported: ImportedDocument, { urls, report }: Tools): ImportedDocument {
  const { from, file } = imported;
  const front = { ...imported.front };
  const owner = fileOf(file);
  const problem = front.path && pathProblem(front.path);
  if (problem) {
    report(from, `its URL ${front.path} ${problem}, so ${owner} has another`, "give it a `path` if you like");
    front.path = undefined;
  }
  front.path &&= pagePath(front.path);
  const isBuiltIn = !isPost(imported) && front.path === "/search/";
  const rival = front.path && !front.draft && (isBuiltIn ? THE_BUILD : urls.ownerOf(front.path));
  if (rival) {
    const cause = `its URL ${decodePath(front.path ?? "")} belongs to ${rival}, so ${owner} is a draft`;
    report(from, cause, "keep the one that you want there, and give the other another `path`");
    front.draft = true;
  }
  if (front.path && !front.draft) urls.claim(front.path, owner);
  return { ...imported, front };
}

function withFreeAliases(imported: ImportedDocument, { urls, report }: Tools): ImportedDocument {
  const { from, file, front } = imported;
  const aliases = (front.aliases ?? []).flatMap((written) => {
    const alias = aliasPath(written);
    const problem = aliasProblem(written);
    const rival = problem ? undefined : urls.ownerOf(alias);
    if (alias === front.path || rival === fileOf(file)) return [];
    if (problem || rival) {
      const why = problem ?? `belongs to ${rival}`;
      report(
        from,
        `its old URL ${written} ${why}, and was left out`,
        "redirect it at your host if it matters",
      );
      return [];
    }
    if (!front.draft) urls.claim(alias, fileOf(file));
    return alias;
  });
  return { ...imported, front: { ...front, aliases } };
}

/** Reads the file as a build will, so that a mistake is named now and with its place in the old blog. */
function check(imported: ImportedDocument, text: string, { settings, report }: Tools): void {
  const { file, from } = imported;
  const { diagnostics, mark } = readDocument(
    { source: file, stem: withoutEnding(file) },
    Buffer.from(text),
    settings,
  );
  for (const { severity, line, cause, fix } of diagnostics) {
    if (severity === "error" || !imported.front.draft) report(from, `${fileOf(file)}:${line}: ${cause}`, fix);
  }
  const exclusion = !imported.front.draft && (excludedByName(file) ?? mark);
  if (exclusion) report(from, `${fileOf(file)} will be left out, because ${exclusion.reason}`, exclusion.fix);
  if (Buffer.byteLength(text) > MAX_DOCUMENT_BYTES) {
    report(from, `${fileOf(file)} is larger than the 5 MB that a build takes`, "split it");
  }
}

/** Gives a function that tells what an earlier run brought, even if it has been edited or renamed since. */
function recognizer(existing: readonly Document[]): (imported: ImportedDocument) => boolean {
  const feedIds = new Set(existing.map(({ meta }) => meta.feedId));
  const places = new Set(existing.map(({ source, meta }) => `${source} ${meta.path && pagePath(meta.path)}`));
  const statedPaths = new Set(
    existing.flatMap(({ kind, meta }) => (kind !== "post" && meta.path ? pagePath(meta.path) : [])),
  );
  return (imported) => {
    const { feedId, path } = imported.front;
    if (feedId && feedIds.has(feedId)) return true;
    if (!path) return false;
    return (
      places.has(`${imported.file} ${pagePath(path)}`) ||
      (!isPost(imported) && statedPaths.has(pagePath(path)))
    );
  };
}

/** Writes each document that the blog lacks. `leftOut` has those that are not at their `file` afterwards. */
export function writeDocuments(
  documents: readonly ImportedDocument[],
  tools: Tools,
): { counts: DocumentCounts; written: string[]; leftOut: Set<string> } {
  const { disk, report, settings } = tools;
  const counts = { posts: 0, pages: 0, drafts: 0, scheduled: 0, comments: 0, present: 0 };
  const written: string[] = [];
  const leftOut = new Set<string>();
  const isKnown = recognizer(tools.existing);
  const names = new Set<string>();

  const fresh = documents.filter((imported) => {
    const name = fileOf(imported.file);
    if (!disk.isInside(name)) {
      report(
        imported.from,
        `${name} would lie outside the blog, and was not written`,
        "replace the link with a folder",
      );
    } else if (isKnown(imported) || disk.holds(name, { data: markdownFile(imported, settings.timezone) })) {
      counts.present++;
      if (disk.has(name)) return false;
    } else if (disk.has(name) || names.has(name.toLowerCase())) {
      report(
        imported.from,
        `${name} exists, so this was not written`,
        "rename or remove that file, and import again",
      );
    } else return names.add(name.toLowerCase());
    leftOut.add(imported.file);
    return false;
  });

  // Every path is settled before any alias, so that no redirect takes a page's place.
  for (const placed of fresh.map((imported) => withFreeUrls(imported, tools))) {
    const imported = withFreeAliases(placed, tools);
    const { file, from, front, comments = [] } = imported;
    const text = markdownFile(imported, settings.timezone);
    check(imported, text, tools);
    const commentsFile = fileOf(withoutEnding(file) + COMMENTS_ENDING);
    try {
      // The post comes last: once it is there, another run leaves both alone.
      if (comments.length > 0 && !disk.has(commentsFile)) {
        disk.create(commentsFile, { data: `${JSON.stringify(comments, null, 2)}\n` });
        written.push(commentsFile);
      }
      disk.create(fileOf(file), { data: text });
    } catch (error) {
      report(
        from,
        `${fileOf(file)} could not be written: ${messageOf(error)}`,
        "mend that, and import again",
      );
      leftOut.add(file);
      continue;
    }
    written.push(fileOf(file));
    const isLater = (front.date ?? 0) > Date.now();
    counts[front.draft ? "drafts" : isLater ? "scheduled" : isPost(imported) ? "posts" : "pages"]++;
    counts.comments += comments.length;
  }
  return { counts, written, leftOut };
}
