import { basename } from "node:path";
import { plural, printable } from "../common/terminal.ts";
import type { BuildReport } from "./build.ts";

/** The lines that end a build. */
export function summarize(
  { ok, output, counts, diagnostics, nextDue, hasSnapshot, leftOut, needsCacheSetting }: BuildReport,
  seconds: number,
  verbose = false,
): string[] {
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  const warnings = diagnostics.length - errors;
  const folder = `${basename(output)}/`;
  if (!ok) {
    const problems = errors > 0 ? plural(errors, "error") : `${plural(warnings, "warning")}, with --strict`;
    return [`The build failed: ${problems}. ${folder} is as it was.`];
  }
  const made = [
    plural(counts.posts, "post"),
    plural(counts.pages, "page"),
    plural(counts.redirects, "redirect"),
  ];
  const others = leftOut.length - counts.drafts - counts.scheduled;
  return [
    ...(verbose ? leftOut : []).map(
      ({ file, reason, fix }) => `${printable(`Left out ${file}, because ${reason}`)}\n  ${printable(fix)}`,
    ),
    `Built ${made.join(", ")} into ${folder} in ${seconds.toFixed(1)} s${warnings > 0 ? `, with ${plural(warnings, "warning")}` : ""}.`,
    counts.drafts > 0 && `Left out: ${plural(counts.drafts, "draft")}.`,
    nextDue && `Left out: ${plural(counts.scheduled, "scheduled post")}; the next is due at ${nextDue}.`,
    others > 0 &&
      `Left out: ${plural(others, "other file")}${verbose ? "" : "; `postrider build --verbose` says which, and why"}.`,
    needsCacheSetting &&
      "Posts were rendered again, since plugins and components may read anything. To render only what changed, add `cache: { inputs: [], env: [] }` to the config, and list there the files and variables that they read.",
    !hasSnapshot &&
      "No snapshot, so pages lack their replies and the former URLs of renamed posts; `postrider pull` saves one.",
  ].filter((line) => typeof line === "string");
}
