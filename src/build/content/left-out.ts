import { compareText } from "../../common/text.ts";
import { dueAt } from "./visibility/documents.ts";
import { isUnfinished } from "./visibility/exclusion.ts";
import type { Excluded } from "./visibility/visibility.ts";

export type LeftOut = { file: string; reason: string; fix: string };

type Account = { leftOut: LeftOut[]; drafts: number; scheduled: number; nextDue: string | null };

/** What a build reports of the files that it kept out. A preview keeps out no drafts. */
export function accountFor(all: readonly Excluded[], isPreview: boolean): Account {
  const excluded = all.filter(({ exclusion }) => !(isPreview && isUnfinished(exclusion)));
  const documents = excluded.flatMap(({ document, exclusion }) =>
    document ? { document, ...exclusion } : [],
  );
  const due = documents
    .filter(({ kind, isInherited }) => kind === "scheduled" && !isInherited)
    .map(({ document }) => dueAt(document));
  return {
    leftOut: excluded
      .map(({ file, exclusion: { reason, fix } }) => ({ file, reason, fix }))
      .sort((a, b) => compareText(a.file, b.file)),
    drafts: documents.filter(({ kind }) => kind === "draft" || kind === "marked").length,
    scheduled: due.length,
    nextDue: due.length > 0 ? new Date(Math.min(...due)).toISOString() : null,
  };
}
