import { formatDiagnostic } from "../common/diagnostic.ts";
import { progressOn } from "../common/progress.ts";
import { plural } from "../common/terminal.ts";
import { foldersOf } from "../config/folders.ts";
import { figuresOf, lossesOf } from "../import/compare/summary.ts";
import { type ImportOptions, type ImportReport, importBlog } from "../import/import.ts";
import { settingLines } from "../import/write/settings.ts";
import { printReport, type ReportOptions } from "./report.ts";

type Options = ReportOptions & Partial<ImportOptions>;

function linesOf(report: ImportReport): string[] {
  const { dryRun, counts, written, settingsToChange, componentsToAdd, problems } = report;
  const { buildErrors, comparison, oldSite } = report;
  const amounts = [
    [counts.posts, "post"],
    [counts.pages, "page"],
    [counts.drafts, "draft"],
    [counts.scheduled, "scheduled post"],
    [counts.comments, "comment"],
    [counts.files, "file"],
    [counts.redirects, "redirect"],
  ] as const;
  const brought = amounts.filter(([count]) => count > 0).map(([count, name]) => plural(count, name));
  const changes = [...settingLines(settingsToChange), ...componentsToAdd.settings];
  return [
    dryRun && written.map((file) => `Would write ${file}`),
    problems.flatMap(({ file, line, cause, fix }) => [`${file}:${line}: ${cause}`, `  fix: ${fix}`]),
    buildErrors.flatMap((error) => formatDiagnostic(error).split("\n")),
    comparison ? lossesOf(comparison, oldSite) : [],
    `${dryRun ? "Would bring" : "Brought"} over ${brought.join(", ") || "nothing new"}.`,
    counts.present > 0 && `Here already, and left alone: ${counts.present}.`,
    problems.length > 0 && `To look at, above: ${problems.length}.`,
    buildErrors.length > 0 && `The blog does not build yet: ${plural(buildErrors.length, "error")}, above.`,
    comparison ? figuresOf(comparison, oldSite) : [],
    changes.length > 0 && ["Your config was left as it is. Set these in it:", ...changes],
    componentsToAdd.above.length > 0 && ["And put this at its top:", ...componentsToAdd.above],
    dryRun ? "Nothing was written." : "Next: `postrider check`, then `postrider dev`.",
  ]
    .flat()
    .filter((line) => line !== false);
}

export async function run(kind: ImportOptions["kind"], source: string, options: Options): Promise<void> {
  const { root, url, timezone, uploads, oldSite, dryRun = false, download = false } = options;
  const report = await importBlog(foldersOf(root), {
    kind,
    source,
    url,
    timezone,
    uploads,
    dryRun,
    download,
    oldSite,
    progress: progressOn(process.stderr),
  });
  printReport(options, report, linesOf(report));
}
