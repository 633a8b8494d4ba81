import { Document, isSeq, Scalar } from "yaml";
import { loosely } from "../../build/content/foreign-keys.ts";
import { FRONT_MATTER_KEYS } from "../../build/content/front-matter.ts";
import { isoInZone } from "../../build/content/time-zone.ts";
import { decodePath } from "../../common/paths.ts";
import type { ImportedDocument } from "../model.ts";

/** Old keys that the build would obey, although the old engine meant something else or the reader has used them. */
const OBEYED = new Set([...FRONT_MATTER_KEYS, "published", "permalink", "url"].map(loosely));

export const isPost = ({ file }: ImportedDocument): boolean => file.startsWith("posts/");

/** `/caf%C3%A9/` is written `/café/`, unless decoding would change its meaning. */
const readable = (path: string): string => (/%(25|2f|3f|23)|\?/i.test(path) ? path : decodePath(path));

const isGiven = (value: unknown): boolean =>
  value !== undefined && value !== "" && !(Array.isArray(value) && value.length === 0);

export function markdownFile(imported: ImportedDocument, timeZone: string): string {
  const { title, date, updated, path, aliases, feedId, ...rest } = imported.front;
  const inZone = (instant: number | undefined): string | undefined =>
    instant === undefined ? undefined : isoInZone(instant, timeZone);
  const ours = Object.entries({
    title,
    date: inZone(date),
    updated: inZone(updated) === inZone(date) ? undefined : inZone(updated),
    ...rest,
    draft: rest.draft || undefined,
    path: path && readable(path),
    aliases: aliases?.map(readable),
    feedId,
    announce: isPost(imported) ? false : undefined,
  });
  const theirs = Object.entries(imported.extra ?? {}).map(
    ([key, value]) => [OBEYED.has(loosely(key)) ? `old_${key}` : key, value] as const,
  );
  const front = new Document(new Map([...ours, ...theirs].filter(([, value]) => isGiven(value))), {
    aliasDuplicateObjects: false,
  });
  for (const key of ["tags", "authors"]) {
    const list = front.get(key);
    if (isSeq(list)) list.flow = true;
  }
  // No block scalars: a line of dashes in one would end the front matter.
  const yaml = front.toString({
    lineWidth: 0,
    flowCollectionPadding: false,
    blockQuote: false,
    doubleQuotedAsJSON: true,
    defaultKeyType: Scalar.PLAIN,
  });
  const body = imported.body.replace(/^\s*\n/, "").trimEnd();
  return `---\n${yaml === "{}\n" ? "" : yaml}---\n${body && `\n${body}\n`}`;
}
