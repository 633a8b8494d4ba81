// Old URLs that belong to no document, such as those of feeds and categories, in files named `*.redirects`.
import { readFileSync, statSync } from "node:fs";
import { type Diagnostic, FILE_START, type Position, reporterFor } from "../../common/diagnostic.ts";
import { aliasPath, aliasProblem, filePath, pathProblem } from "../../common/paths.ts";
import { decodeFile } from "./decode-file.ts";

export const REDIRECTS_ENDING = ".redirects";

const MAX_BYTES = 5 * 1024 * 1024;

export type ListedRedirect = { from: string; to: string; file: string; at: Position };

export function readRedirectList(
  file: string,
  absolute: string,
  diagnostics: Diagnostic[],
): ListedRedirect[] {
  const report = reporterFor(file, diagnostics);
  if (statSync(absolute).size > MAX_BYTES) {
    report.error(FILE_START, "the file is larger than 5 MB", "split it");
    return [];
  }
  return decodeFile(readFileSync(absolute), report)
    .split("\n")
    .flatMap((line, index) => {
      const words = line
        .replace(/(^|\s)#.*/, "")
        .split(/\s+/)
        .filter(Boolean);
      if (words.length === 0) return [];
      const [from = "", to = ""] = words;
      const at = { line: index + 1, column: 1 };
      const problem =
        words.length === 2
          ? (aliasProblem(from) ?? pathProblem(to))
          : "must be two, the old and the new, with %20 for a space";
      if (problem) report.error(at, "the redirect cannot be read", `its paths ${problem}`);
      if (problem) return [];
      const isFeed = /\.(xml|json)$/.test(to);
      return {
        from: isFeed && !from.includes("?") ? filePath(from) : aliasPath(from),
        to: filePath(to),
        file,
        at,
      };
    });
}
