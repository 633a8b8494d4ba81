import type { Diagnostic } from "../../common/diagnostic.ts";
import { FILE_START, reporterFor } from "../../common/diagnostic.ts";
import { plural } from "../../common/terminal.ts";
import { parseDate } from "./dates.ts";
import type { Document } from "./document.ts";
import { fileOf } from "./document.ts";

export const UNDATED = "the post has no date, so it is listed last and never announced";

/** Where posts have their dates under a key of the blog's own, one warning offers `frontMatter` in place of one for each. */
export function foldUndated(documents: readonly Document[], diagnostics: Diagnostic[]): void {
  const uses = documents
    .filter(({ kind, date }) => kind === "post" && !date)
    .flatMap((document) =>
      Object.entries(document.extra).flatMap(([key, value]) =>
        typeof value === "string" && "instant" in parseDate(value, "UTC") ? { key, document } : [],
      ),
    );
  const [key, found = []] =
    [...Map.groupBy(uses, (use) => use.key)].sort(([, a], [, b]) => b.length - a.length)[0] ?? [];
  const first = found[0]?.document;
  if (!key || !first) return;
  const files = new Set(found.map(({ document }) => fileOf(document.source)));
  const others = diagnostics.splice(0).filter(({ file, cause }) => cause !== UNDATED || !files.has(file));
  for (const other of others) diagnostics.push(other);
  reporterFor(fileOf(first.source), diagnostics).warning(
    first.positions[key] ?? FILE_START,
    `${plural(found.length, "post has", "posts have")} no date but "${key}", which is not read as one`,
    `add frontMatter: { ${/^\w+$/.test(key) ? key : JSON.stringify(key)}: "date" } to the config`,
  );
}
