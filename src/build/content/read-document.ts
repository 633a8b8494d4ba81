import { type Diagnostic, FILE_START, type Reporter, reporterFor } from "../../common/diagnostic.ts";
import { aliasPath, aliasProblem, pagePath, slugify, termSlug } from "../../common/paths.ts";
import { homeOf } from "../../words/language.ts";
import { dateInPath, parseDate } from "./dates.ts";
import { decodeFile } from "./decode-file.ts";
import { type Document, type DocumentSettings, type FileName, fileOf, isOrg } from "./document.ts";
import { loosely } from "./foreign-keys.ts";
import { type CheckedFrontMatter, checkFrontMatter } from "./front-matter.ts";
import { type Field, splitFile } from "./front-matter-block.ts";
import { splitOrg } from "./org-header.ts";
import { isoInZone } from "./time-zone.ts";
import { UNDATED } from "./undated.ts";
import { draftMarkIn } from "./visibility/draft-marks.ts";
import type { Exclusion } from "./visibility/exclusion.ts";
import { damagedDraft, strayFrontMatterIn } from "./visibility/stray-front-matter.ts";

const EMPTY: Exclusion = { kind: "doubt", reason: "it is empty", fix: "write the post, or remove the file" };

/** Such an Org file is likely a notebook, and such an MDX file a part of another. */
const NAMELESS: Exclusion = {
  kind: "doubt",
  reason: "it has neither a title nor a date",
  fix: "to publish it, give it a title or a date",
};

function placeOf(stem: string): Pick<Document, "kind" | "name"> & { folders: string[] } {
  const folders = stem.split("/");
  if (folders.at(-1)?.toLowerCase() === "index") folders.pop();
  const name = folders.pop();
  if (name === undefined) return { kind: "home", name: "", folders };
  // A note keeps the date in its name, which may be all the name that it has.
  if (folders[0] === "notes") return { kind: "post", name, folders };
  if (folders[0] !== "posts") return { kind: "page", name, folders };
  return { kind: "post", name: name.replace(/^\d{4}-\d\d?-\d\d?[-_ ]+(?=.)/, ""), folders };
}

function readDate(
  key: "date" | "updated",
  front: CheckedFrontMatter,
  timeZone: string,
  report: Reporter,
): number | undefined {
  const written = front.meta[key];
  if (written === undefined) return undefined;
  const result = parseDate(written, timeZone);
  if ("instant" in result) return result.instant;
  report.error(front.positions[key] ?? FILE_START, result.cause, result.fix);
  return undefined;
}

function fillPermalink(pattern: string, slug: string, date: string | undefined): string {
  const [year = "", month = "", day = ""] = date?.slice(0, 10).split("-") ?? [];
  const parts: Record<string, string> = { slug, year, month, day };
  return pattern.replace(/:(slug|year|month|day)/g, (_, part: string) => parts[part] ?? "");
}

/** Obsidian's aliases are other names for wiki links, and may be any words. */
function isAddress(alias: string, obsidian = false): boolean {
  return (
    alias.startsWith("/") || (!obsidian && !aliasProblem(alias) && !(/\s/.test(alias) && alias.includes("?")))
  );
}

function publishDateIn(fields: readonly Field[], timeZone: string): number | undefined {
  const written = fields.find(({ key }) => loosely(key) === "publishdate")?.literal;
  const result = typeof written === "string" ? parseDate(written, timeZone) : undefined;
  return result && "instant" in result ? result.instant : undefined;
}

/**
 * A pure function of its arguments. There is no document when the file cannot be understood at all.
 * `mark` is what in its text keeps it from being published.
 */
export function readDocument(
  { source, stem, language: suffix }: FileName,
  bytes: Uint8Array,
  { timezone, permalink, language, frontMatter, markdown }: DocumentSettings,
): { document?: Omit<Document, "hash">; mark?: Exclusion; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const report = reporterFor(fileOf(source), diagnostics);
  const text = decodeFile(bytes, report);
  const split =
    isOrg(source) && !/^\s*(---|\+\+\+)[ \t]*\n/.test(text) ? splitOrg(text) : splitFile(text, report);
  if (!split) return { diagnostics, mark: damagedDraft(text, diagnostics.at(-1)) };

  const front = checkFrontMatter(split.fields, report, frontMatter);
  const { meta } = front;
  const { kind, name, folders } = placeOf(stem);
  const isNote = folders[0] === "notes";
  if (meta.inReplyTo && !isNote) {
    report.warning(
      front.positions.inReplyTo ?? FILE_START,
      "only a note can be a reply",
      "move the file to content/notes/",
    );
  }
  const [date, updated, publishAt] = [
    readDate("date", front, timezone, report) ??
      dateInPath(source, timezone, { withTime: isNote }) ??
      dateInPath(meta.path ?? "", timezone),
    readDate("updated", front, timezone, report),
    publishDateIn(split.fields, timezone),
  ].map((instant) => (instant === undefined ? undefined : isoInZone(instant, timezone)));
  if (kind === "post" && !date && !meta.date) {
    report.warning(
      FILE_START,
      UNDATED,
      "add a date to its front matter, or start its file's name with one: 2024-09-04-tea.md",
    );
  }

  const slug = meta.slug ?? (slugify(name) || termSlug(name));
  const usualPath =
    kind === "post"
      ? fillPermalink(isNote ? "/notes/:slug/" : permalink, slug, date)
      : [...folders.map(slugify), slug].join("/");
  const lang = meta.lang ?? suffix ?? language;
  const home = homeOf(suffix ? lang : language, language);
  const path = kind === "home" ? home : pagePath(meta.path ?? home + usualPath);
  return {
    diagnostics,
    mark:
      kind === "post" && !text.trim()
        ? EMPTY
        : (draftMarkIn(split.fields, meta.draft) ??
          (/\.(org|mdx)$/i.test(source) && !meta.title && !date
            ? NAMELESS
            : strayFrontMatterIn(split, meta.draft))),
    document: {
      ...front,
      kind: path === "/" && kind === "page" ? "home" : kind,
      isNote,
      source,
      key: meta.id ?? source,
      path,
      aliases: [
        ...new Set(meta.aliases?.filter((alias) => isAddress(alias, markdown?.obsidian)).map(aliasPath)),
      ].filter((alias) => alias !== path),
      name,
      lang,
      group: stem,
      date,
      updated,
      publishAt,
      body: split.body,
      linesAbove: split.linesAbove,
    },
  };
}
